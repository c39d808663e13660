// Package rewrite simplifies terms by local rules. A result is equivalent to
// its input and has no new symbols, so it is safe on either side of any cut.
package rewrite

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The levels of rules.
const (
	cheap   = 1 // gives a constant, a subterm or the same operator
	full    = 2
	solving = 3 // may give a longer term
)

// fuelPerTerm bounds the terms that rules simplify for one term of the input.
// That keeps time and output linear, and recursion shallow.
const fuelPerTerm = 48

// wordOps is above every operator on words.
const wordOps = term.SignExtend + 1

// A rule returns a simpler equivalent of a term whose arguments are simplified, or term.None.
type rule struct {
	name  string
	level int
	ops   []term.Op
	apply func(r *Rewriter, n node) term.ID
}

func on(ops ...term.Op) []term.Op { return ops }

// rules lists every rule, in the order in which they are tried.
func rules() [][]rule {
	return [][]rule{logicRules, iteRules, bitRules, compareRules, arithmeticRules, sliceRules, solvingRules, orderRules}
}

// A node is a term taken apart.
type node struct {
	id, x, y, z term.ID
	op          term.Op
	width       int
}

// A Rewriter remembers its results over all calls.
type Rewriter struct {
	store  *term.Store
	level  int
	byOp   [wordOps][]*rule
	walker term.Walker
	result table.Table[term.ID, term.ID]
	fuel   int

	unpolled int // bits
}

// New returns a rewriter. Level 0 changes nothing, 1 applies the cheap rules and 2 all that shorten.
func New(store *term.Store, level int) *Rewriter {
	r := &Rewriter{store: store, level: level}
	for _, group := range rules() {
		for i := range group {
			if group[i].level <= level {
				r.enable(&group[i])
			}
		}
	}
	return r
}

// ForSolving is New for terms that go to a SAT solver. At level 2 it adds rules that do not serve a reader.
func ForSolving(store *term.Store, level int) *Rewriter {
	if level == full {
		level = solving
	}
	return New(store, level)
}

func (r *Rewriter) enable(rule *rule) {
	for _, op := range rule.ops {
		r.byOp[op] = append(r.byOp[op], rule)
	}
}

// Rewrite returns a simpler equivalent of t.
func (r *Rewriter) Rewrite(t term.ID) term.ID {
	t, _ = r.RewriteWithin(context.Background(), t)
	return t
}

// pollBits is how many bits of terms are rewritten between two looks at the context, since folding
// one product of the widest constants takes milliseconds. A narrow term counts as a machine word.
const pollBits, wordBits = 1 << 16, 64

// RewriteWithin is Rewrite that stops when ctx ends. A later call goes on from there.
func (r *Rewriter) RewriteWithin(ctx context.Context, t term.ID) (term.ID, error) {
	if r.level == 0 {
		return t, nil
	}
	for u := range r.walker.Unseen(r.store, t) {
		if r.unpolled += max(r.store.Width(u), wordBits); r.unpolled >= pollBits {
			if r.unpolled = 0; ctx.Err() != nil {
				return term.None, context.Cause(ctx)
			}
		}
		r.fuel = fuelPerTerm
		r.result.Set(u, r.simplify(r.store.Over(u, r.result.Get)))
	}
	return r.result.Get(t), nil
}

// simplify applies the rules at the top of t, whose arguments are simplified.
func (r *Rewriter) simplify(t term.ID) term.ID {
	if known := r.result.Get(t); known != term.None {
		return known
	}
	if r.fuel == 0 {
		return t
	}
	r.fuel--
	result := r.applyRules(t)
	r.result.Set(t, result)
	if r.result.Get(result) == term.None {
		r.result.Set(result, result)
	}
	r.walker.Skip(result)
	return result
}

func (r *Rewriter) applyRules(t term.ID) term.ID {
	if r.foldable(t) {
		return r.store.Const(r.store.Compute(t, r.store.Value))
	}
	n := r.node(t)
	for _, rule := range r.byOp[n.op] {
		if result := rule.apply(r, n); result != term.None {
			return result
		}
	}
	return t
}

func (r *Rewriter) foldable(t term.ID) bool {
	args := r.store.Args(t)
	for _, arg := range args {
		if !r.isConst(arg) {
			return false
		}
	}
	return len(args) > 0
}

func (r *Rewriter) node(t term.ID) node {
	var args [3]term.ID
	copy(args[:], r.store.Args(t))
	return node{id: t, x: args[0], y: args[1], z: args[2], op: r.store.Op(t), width: r.store.Width(t)}
}
