package logic

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// Factoring reads a conjunction as clauses. By duality that covers disjunctions of cubes.

const (
	maxFactorDepth = 48 // keeps a pass near-linear; the next one goes deeper
	maxPairedWidth = 24 // of clauses that are searched for an exclusive or, which is quadratic
)

// A clause is a sorted disjunction.
type clause []lit

type factorer struct {
	*network
	splits bool                    // whether to make an if-then-else of (c or x) and (not c or y)
	counts table.Table[lit, int32] // zero between calls
}

// factor pulls common literals out of clauses, and finds exclusive ors and, if splits is set, if-then-elses.
func (n *network) factor(c *cone, splits bool) lit {
	f := factorer{network: n, splits: splits}
	var clauses []clause
	var room []lit
	return n.rebuild(c, func(v node, args []lit) lit {
		owned := func(i int) bool { return c.uses[n.args(v)[i].Node()] == 1 }
		if n.kind(v) == iteKind && owned(1) && owned(2) {
			return n.factorBranches(args[0], args[1], args[2])
		}
		if n.kind(v) != andKind {
			return n.with(v, args)
		}
		clauses, room = clauses[:0], room[:0]
		for i, arg := range args {
			start := len(room)
			if owned(i) && n.isDisjunction(arg) {
				for _, l := range n.args(arg.Node()) {
					room = append(room, l.Not())
				}
			} else {
				room = append(room, arg)
			}
			clauses = append(clauses, room[start:len(room):len(room)])
		}
		if len(room) == len(args) || !f.overlap(clauses) {
			return n.and(args...)
		}
		return f.conjoin(f.pairUp(clauses), 0)
	})
}

// factorBranches moves what both branches have in common out of an if-then-else.
func (n *network) factorBranches(cond, yes, no lit) lit {
	for _, invert := range []bool{false, true} {
		a, b := n.members(yes.NotIf(invert)), n.members(no.NotIf(invert))
		if common := intersect(slices.Clone(a), b); len(common) > 0 {
			rest := n.ite(cond, n.and(subtract(slices.Clone(a), common)...), n.and(subtract(slices.Clone(b), common)...))
			return n.and(append(common, rest)...).NotIf(invert)
		}
	}
	return n.ite(cond, yes, no)
}

// members returns the sorted literals whose conjunction l is, which the caller must not change.
func (n *network) members(l lit) []lit {
	if n.isConjunction(l) {
		return n.args(l.Node())
	}
	return []lit{l}
}

func contains(sorted []lit, l lit) bool {
	_, found := slices.BinarySearch(sorted, l)
	return found
}

// intersect and subtract overwrite a, and need a sorted b.
func intersect(a, b []lit) []lit {
	return slices.DeleteFunc(a, func(l lit) bool { return !contains(b, l) })
}

func subtract(a, b []lit) []lit {
	return slices.DeleteFunc(a, func(l lit) bool { return contains(b, l) })
}

// overlap reports whether a node occurs in two of the clauses.
func (f *factorer) overlap(clauses []clause) bool {
	found := false
	for _, c := range clauses {
		for _, l := range c {
			count := f.counts.At(l &^ 1)
			found, *count = found || *count > 0, 1
		}
	}
	for _, c := range clauses {
		for _, l := range c {
			f.counts.Set(l&^1, 0)
		}
	}
	return found
}

// pairUp merges (r or a or b) and (r or not a or not b) into (r or a xor b).
func (f *factorer) pairUp(clauses []clause) []clause {
	byNodes := func(a, b clause) int {
		return slices.CompareFunc(a, b, func(x, y lit) int { return cmp.Compare(x.Node(), y.Node()) })
	}
	slices.SortStableFunc(clauses, byNodes)
	for i, a := range clauses {
		for j := i + 1; a != nil && len(a) <= maxPairedWidth && j < min(len(clauses), i+maxPairedWidth); j++ {
			if clauses[j] == nil {
				continue
			}
			if byNodes(a, clauses[j]) != 0 {
				break
			}
			if differ := subtract(slices.Clone(a), clauses[j]); len(differ) == 2 {
				merged := append(subtract(a, differ), f.xor(differ[0], differ[1]))
				slices.Sort(merged)
				clauses[i], clauses[j] = slices.Compact(merged), nil
				break
			}
		}
	}
	return slices.DeleteFunc(clauses, func(c clause) bool { return c == nil })
}

// conjoin returns the conjunction of clauses, which it overwrites.
func (f *factorer) conjoin(clauses []clause, depth int) lit {
	for before := len(clauses) + 1; len(clauses) < before && depth < maxFactorDepth && f.overlap(clauses); depth++ {
		before, clauses = len(clauses), f.gather(clauses, depth)
	}
	members := table.Map(clauses, func(c clause) lit { return f.or(c...) })
	return f.and(members...)
}

// An occurrence is a literal in a clause.
type occurrence struct {
	lit    lit
	clause int32
}

// gather merges the clauses around one node after another, those that save most first.
func (f *factorer) gather(clauses []clause, depth int) []clause {
	var all []occurrence
	for i, c := range clauses {
		for _, l := range c {
			all = append(all, occurrence{l, int32(i)})
		}
	}
	if !f.Spend(ticksPerGate * len(all)) {
		return clauses
	}
	slices.SortFunc(all, func(a, b occurrence) int { return cmp.Or(cmp.Compare(a.lit, b.lit), cmp.Compare(a.clause, b.clause)) })
	var queue gainQueue[[]occurrence]
	for group := range runs(all, func(a, b occurrence) bool { return a.lit == b.lit || f.splits && a.lit == b.lit.Not() }) {
		queue.push(group, saving(group))
	}
	taken := make([]bool, len(clauses))
	var result []clause
	for group, expected := range queue.drain {
		group = slices.DeleteFunc(group, func(o occurrence) bool { return taken[o.clause] })
		if gain := saving(group); gain < expected {
			queue.push(group, gain)
			continue
		}
		var sides [2][]clause
		for _, o := range group {
			if !taken[o.clause] {
				taken[o.clause], sides[o.lit&1] = true, append(sides[o.lit&1], clauses[o.clause])
			}
		}
		result = append(result, f.merge(group[0].lit.Node(), sides, depth))
	}
	for i, c := range clauses {
		if !taken[i] {
			result = append(result, c)
		}
	}
	return result
}

// saving counts the gates saved by merging the clauses in which one node occurs.
func saving(group []occurrence) int {
	if len(group) > 1 && group[0].lit != group[len(group)-1].lit {
		return len(group)
	}
	return len(group) - 1
}

// merge returns one clause for those that hold v, and those that hold its inverse.
func (f *factorer) merge(v node, sides [2][]clause, depth int) clause {
	all := slices.Concat(sides[0], sides[1])
	common := slices.Clone(all[0])
	for _, c := range all[1:] {
		common = intersect(common, c)
	}
	remainder := func(clauses []clause, without lit) lit {
		for i, c := range clauses {
			clauses[i] = slices.DeleteFunc(c, func(l lit) bool { return l == without || contains(common, l) })
		}
		return f.conjoin(clauses, depth+1)
	}
	var rest lit
	if len(sides[0]) == 0 || len(sides[1]) == 0 {
		rest = remainder(all, aig.False)
	} else {
		rest = f.ite(v.Lit(), remainder(sides[1], v.Lit().Not()), remainder(sides[0], v.Lit()))
	}
	merged := append(common, rest)
	slices.Sort(merged)
	return slices.Compact(merged)
}
