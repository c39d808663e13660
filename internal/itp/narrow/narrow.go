// Package narrow maps a problem over very wide words to a like one over narrow
// words, and an answer to that back. Neither way keeps the meaning, so what comes back must be proved.
//
// This is the bit-width reduction of Jonáš and Strejček (SAT 2020), and of Gurfinkel,
// Belov and Marques-Silva for invariants (TACAS 2014). Here the bit positions that the problem
// mentions keep their order: its widths, the ends of its extracts, its shifts and its powers of two.
package narrow

import (
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Scaling is a one-to-one map between some wide bit positions and narrow ones.
type Scaling struct {
	store     *term.Store
	positions [2][]int // sorted, by direction
	images    [2]table.Table[term.ID, term.ID]
}

// The directions, by what they start from.
const (
	down = iota
	up
)

// New returns a scaling of the terms under roots to at most width bits, or nil if they mention too many positions.
func New(s *term.Store, roots []term.ID, width int) *Scaling {
	wide := []int{0, 1, 2} // formulas, bits and words stay apart
	for t := range s.Walk(roots...) {
		wide = append(wide, s.Width(t))
		switch op := s.Op(t); {
		case op == term.Extract:
			high, low := s.Range(t)
			wide = append(wide, low, high+1)
		case isShift(op) && s.Op(s.Arg(t, 1)) == term.Const:
			wide = append(wide, s.Value(s.Arg(t, 1)).Distance())
		case op == term.Const && s.Width(t) > 1:
			wide = append(wide, magnitude(s.Value(t)).BitLen()-1)
			if position, _, ok := nearPowerOfTwo(s.Value(t)); ok {
				wide[len(wide)-1] = position
			}
		}
	}
	slices.Sort(wide)
	wide = slices.DeleteFunc(slices.Compact(wide), func(position int) bool { return position < 0 })
	// Small gaps stay as they are, and the others become alike.
	for gap := width; gap > 0; gap-- {
		narrow := []int{0}
		for i, position := range wide[1:] {
			narrow = append(narrow, narrow[i]+min(position-wide[i], gap))
		}
		if narrow[len(narrow)-1] <= width {
			return &Scaling{store: s, positions: [2][]int{wide, narrow}}
		}
	}
	return nil
}

// Down returns t over narrow words.
func (c *Scaling) Down(t term.ID) term.ID { return c.translate(down, t) }

// Up returns a term over the narrow words as one over the wide.
func (c *Scaling) Up(t term.ID) term.ID { return c.translate(up, t) }

// position keeps the distance to the nearest position of the scaling.
func (c *Scaling) position(direction, p int) int {
	from, to := c.positions[direction], c.positions[1-direction]
	i, found := slices.BinarySearch(from, p)
	if !found && (i == len(from) || p-from[i-1] <= from[i]-p) {
		i--
	}
	return min(max(to[i]+p-from[i], min(p, 2)), term.MaxWidth/2)
}

func (c *Scaling) translate(direction int, root term.ID) term.ID {
	s, images := c.store, &c.images[direction]
	for t := range s.Walk(root) {
		if images.Get(t) != term.None {
			continue
		}
		image := c.rebuild(direction, t)
		if images.Set(t, image); s.Op(t).Arity() == 0 && c.images[1-direction].Get(image) == term.None {
			c.images[1-direction].Set(image, t)
		}
	}
	return images.Get(root)
}

func (c *Scaling) rebuild(direction int, t term.ID) term.ID {
	s, width := c.store, c.position(direction, c.store.Width(t))
	args := table.Map(s.Args(t), c.images[direction].Get)
	switch op := s.Op(t); {
	case op == term.Var:
		return s.Var(s.Name(t), width)
	case op == term.Const:
		return s.Const(c.constant(direction, s.Value(t), width))
	case op == term.Extract:
		_, low := s.Range(t)
		low = max(min(c.position(direction, low), s.Width(args[0])-width), 0)
		return s.Resize(term.ZeroExtend, s.Extract(args[0], min(low+width, s.Width(args[0]))-1, low), width)
	case op == term.ZeroExtend || op == term.SignExtend:
		return s.Resize(op, args[0], width)
	case op == term.Concat:
		return s.Make(op, s.Resize(term.ZeroExtend, args[0], max(width-s.Width(args[1]), 1)), s.Resize(term.ZeroExtend, args[1], min(s.Width(args[1]), width-1)))
	case isShift(op) && s.Op(args[1]) == term.Const:
		args[1] = s.Uint(uint64(c.position(direction, s.Value(s.Arg(t, 1)).Distance())), width)
	}
	return s.Make(s.Op(t), args...)
}

// constant keeps a number's sign, and its distance from a power of two or else its leading digits.
func (c *Scaling) constant(direction int, v term.Value, width int) term.Value {
	if v.Width() <= 1 {
		return v
	}
	n := magnitude(v)
	top := max(n.BitLen()-1, 0)
	if position, offset, ok := nearPowerOfTwo(v); ok {
		n.Add(n.Lsh(big.NewInt(1), uint(c.position(direction, position))), big.NewInt(offset))
	} else if shift := c.position(direction, top) - top; shift >= 0 {
		n.Lsh(n, uint(shift))
	} else {
		n.Rsh(n, uint(-shift))
	}
	if v.Negative() {
		n.Neg(n)
	}
	return term.Big(n, width)
}

func magnitude(v term.Value) *big.Int {
	if v.Negative() {
		v = v.Neg()
	}
	return new(big.Int).Set(v.Big())
}

// nearPowerOfTwo reports whether the magnitude of v is 2^position + offset, for an offset of at most one.
func nearPowerOfTwo(v term.Value) (position int, offset int64, ok bool) {
	for _, offset = range []int64{0, -1, 1} {
		if n := new(big.Int).Sub(magnitude(v), big.NewInt(offset)); n.Sign() > 0 && int(n.TrailingZeroBits()) == n.BitLen()-1 {
			return n.BitLen() - 1, offset, true
		}
	}
	return 0, 0, false
}

func isShift(op term.Op) bool { return op == term.Shl || op == term.LShr || op == term.AShr }
