package integer

import (
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A formula is a bound on a variable, or else all or one of its parts.
type formula struct {
	variable *variable
	isUpper  bool
	limit    *big.Int

	isChoice bool
	parts    []*formula

	visited int // the last round in which it was
}

// A skeleton is the Boolean structure of formulas. It knows of bounds only which imply others of the same variable.
type skeleton struct {
	*sat.Solver
	work       *meter.Meter
	required   []*formula
	lits       map[*formula]proof.Lit
	thresholds map[*variable][]threshold // in order
	round      int
}

// A threshold has the literal that a variable is at most a limit.
type threshold struct {
	limit *big.Int
	lit   proof.Lit
}

func newSkeleton(work *meter.Meter) *skeleton {
	return &skeleton{Solver: sat.New(sat.Options{Disable: sat.AllTechniques}), work: work, lits: map[*formula]proof.Lit{}, thresholds: map[*variable][]threshold{}}
}

func (k *skeleton) require(f *formula) {
	k.required = append(k.required, f)
	k.AddClause(k.lit(f))
}

func (k *skeleton) forbid(bounds []*formula) {
	k.AddClause(table.Map(bounds, func(f *formula) proof.Lit { return k.lit(f).Not() })...)
}

// choose returns bounds that imply the required formulas, and of which no set is forbidden.
func (k *skeleton) choose() (bounds []*formula, result sat.Result) {
	before := k.Ticks()
	result = k.Solve(k.work.Context, sat.Query{Budget: k.work.Left() + 1})
	if k.work.Ticks += k.Ticks() - before; result != sat.Sat {
		return nil, result
	}
	k.round++
	var justify func(*formula)
	justify = func(f *formula) {
		if f.visited == k.round {
			return
		}
		f.visited, k.work.Ticks = k.round, k.work.Ticks+2*ticksPerEntry
		switch {
		case f.variable != nil:
			bounds = append(bounds, f)
		case f.isChoice:
			justify(f.parts[slices.IndexFunc(f.parts, func(part *formula) bool { return k.Value(k.lits[part]) })])
		default:
			for _, part := range f.parts {
				justify(part)
			}
		}
	}
	justify(all(k.required...))
	return bounds, sat.Sat
}

// lit returns a literal that implies f.
func (k *skeleton) lit(f *formula) proof.Lit {
	lit, isKnown := k.lits[f]
	switch {
	case isKnown:
		return lit
	case f.variable != nil && f.isUpper:
		lit = k.atMost(f.variable, f.limit)
	case f.variable != nil:
		lit = k.atMost(f.variable, new(big.Int).Sub(f.limit, one)).Not()
	case f.isChoice:
		lit = k.NewVar().Lit()
		k.AddClause(append(table.Map(f.parts, k.lit), lit.Not())...)
	default:
		lit = k.NewVar().Lit()
		for _, part := range f.parts {
			k.AddClause(k.lit(part), lit.Not())
		}
	}
	k.lits[f] = lit
	return lit
}

func (k *skeleton) atMost(v *variable, limit *big.Int) proof.Lit {
	known := k.thresholds[v]
	i, isKnown := slices.BinarySearchFunc(known, limit, func(t threshold, limit *big.Int) int { return t.limit.Cmp(limit) })
	if isKnown {
		return known[i].lit
	}
	lit := k.NewVar().Lit()
	if i > 0 {
		k.AddClause(known[i-1].lit.Not(), lit)
	}
	if i < len(known) {
		k.AddClause(lit.Not(), known[i].lit)
	}
	k.thresholds[v] = slices.Insert(known, i, threshold{limit, lit})
	return lit
}
