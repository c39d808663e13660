// Package interval widens a model of a formula to a box of models, by simulating the formula on
// ranges of unsigned numbers. It is to words what ternary simulation is to bits.
package interval

import (
	"context"
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
)

// A Range is the numbers from Low to High. A formula is 1 if true. The numbers are shared and never change.
type Range struct{ Low, High *big.Int }

var zero, one = big.NewInt(0), big.NewInt(1)

// Full returns the range of all values of a width.
func Full(width int) Range {
	return Range{zero, sub(new(big.Int).Lsh(one, uint(max(width, 1))), one)}
}

func (r Range) isPoint() bool { return r.Low.Cmp(r.High) == 0 }

// Equal reports whether r and s have the same numbers.
func (r Range) Equal(s Range) bool { return r.Low.Cmp(s.Low) == 0 && r.High.Cmp(s.High) == 0 }

// A Box has a range for each symbol of a formula over words, such that the formula holds throughout.
type Box struct {
	nodes []node // arguments first, and the formula last
	index map[bv.Term]int
	stale []bool
}

type node struct {
	Range
	term        bv.Term
	value       *big.Int // in the model, which the range always includes
	args, users []int
}

// NewBox returns the box that has only the model, which gives the value of any term.
func NewBox(formula bv.Term, model func(bv.Term) *big.Int) *Box {
	b := &Box{index: map[bv.Term]int{}}
	for t := range formula.Subterms() {
		value := model(t)
		n := node{Range: Range{value, value}, term: t, value: value}
		for _, arg := range t.Args() {
			i := b.index[arg]
			n.args, b.nodes[i].users = append(n.args, i), append(b.nodes[i].users, len(b.nodes))
		}
		b.index[t], b.nodes = len(b.nodes), append(b.nodes, n)
	}
	b.stale = make([]bool, len(b.nodes))
	return b
}

// Free lets a symbol take any value, and reports whether the formula allows that.
func (b *Box) Free(symbol bv.Term) bool {
	i, occurs := b.index[symbol]
	return !occurs || b.try(i, Full(symbol.Width()))
}

// Widen moves the bounds of a symbol of the formula outward by binary search, and returns them.
func (b *Box) Widen(ctx context.Context, symbol bv.Term) Range {
	i := b.index[symbol]
	n := &b.nodes[i]
	low, high := n.Low, n.High
	Furthest(low, func(d *big.Int) bool { return ctx.Err() == nil && b.try(i, Range{sub(low, d), high}) })
	Furthest(sub(Full(symbol.Width()).High, high), func(d *big.Int) bool {
		return ctx.Err() == nil && b.try(i, Range{n.Low, add(high, d)})
	})
	return n.Range
}

// Furthest searches the distances from 1 to limit for the greatest that is accepted, which is also the last. Most
// bounds can either not move or move all the way, so it tries those first, then gallops, and then bisects.
func Furthest(limit *big.Int, accept func(distance *big.Int) bool) {
	if limit.Sign() <= 0 || !accept(one) || limit.Cmp(one) == 0 || accept(limit) {
		return
	}
	for good, bad := one, limit; sub(bad, good).Cmp(one) > 0; {
		middle := add(good, bad)
		if middle.Rsh(middle, 1); middle.BitLen() > 2*good.BitLen()+1 {
			middle.Lsh(good, uint(good.BitLen()))
		}
		if accept(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
}

// try gives a node a range, unless the formula might then be false.
func (b *Box) try(first int, r Range) bool {
	type change struct {
		node int
		old  Range
	}
	var changes []change
	set := func(i int, r Range) {
		if n := &b.nodes[i]; !n.Equal(r) {
			changes, n.Range = append(changes, change{i, n.Range}), r
			for _, user := range n.users {
				b.stale[user] = true
			}
		}
	}
	set(first, r)
	for i := first + 1; i < len(b.nodes); i++ {
		if b.stale[i] {
			b.stale[i] = false
			set(i, b.simulate(&b.nodes[i]))
		}
	}
	if b.nodes[len(b.nodes)-1].Low.Sign() > 0 {
		return true
	}
	for _, c := range changes {
		b.nodes[c.node].Range = c.old
	}
	return false
}

func (b *Box) simulate(n *node) Range {
	var room [3]Range
	args := room[:len(n.args)]
	for i, arg := range n.args {
		args[i] = b.nodes[arg].Range
	}
	if !slices.ContainsFunc(args, func(r Range) bool { return !r.isPoint() }) {
		return Range{n.value, n.value}
	}
	return apply(n.term, b.nodes[n.args[len(args)-1]].term.Width(), args)
}
