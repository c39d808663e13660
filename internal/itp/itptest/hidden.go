package itptest

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Hidden returns a problem of two parts whose known answer is a short formula drawn from the whole
// grammar. A implies it and B contradicts it, but each says so through local symbols and in
// other operators, and says more. Both are satisfiable. The width must be at least four.
func Hidden(width int, seed uint64) Instance {
	rng := rand.New(rand.NewPCG(seed, uint64(width)))
	for {
		h := &hider{Store: term.NewStore(), rng: rng, width: width}
		for i := range 2 + rng.IntN(3) {
			h.shared = append(h.shared, h.Var(fmt.Sprint("x", i), width))
		}
		known := h.formula(1+rng.IntN(3)*rng.IntN(2), 1+rng.IntN(4))
		in := Instance{Store: h.Store, Known: []term.ID{known}, Parts: [][]term.ID{h.side("a", known, true), h.side("b", known, false)}}
		if isSatisfiable(h.Store, in.Parts[0]) && isSatisfiable(h.Store, in.Parts[1]) {
			return in
		}
	}
}

func isSatisfiable(s *term.Store, conjuncts []term.ID) bool {
	const budget = 20_000_000
	result, _ := decide.NewCircuit(s, option.Default()).NewSolver(decide.Config{}).Check(context.Background(), conjuncts, budget)
	return result == sat.Sat
}

type hider struct {
	*term.Store
	rng    *rand.Rand
	width  int
	shared []term.ID

	// Of the side in hand:
	prefix    string
	locals    int
	conjuncts []term.ID
	disguises map[term.ID]term.ID
}

func oneOf[T any](h *hider, choices ...T) T { return choices[h.rng.IntN(len(choices))] }

// formula draws so many atoms, with so many operators on words among them.
func (h *hider) formula(atoms, operators int) term.ID {
	left := h.rng.IntN(operators + 1)
	if atoms == 1 {
		x := h.word(max(left, operators-left))
		atom := h.Make(oneOf(h, term.Eq, term.Eq, term.ULt, term.ULe, term.SLt, term.SLe), x, h.operand(min(left, operators-left), x))
		return oneOf(h, atom, atom, h.Not(atom))
	}
	op := oneOf(h, term.And, term.And, term.And, term.Or, term.Or, term.Or, term.Xor, term.Ite)
	if op == term.Ite {
		return h.Make(op, h.formula(1, 0), h.formula(1, left), h.formula(1, operators-left))
	}
	return h.Make(op, h.formula(1, left), h.formula(atoms-1, operators-left))
}

func (h *hider) constant() term.ID {
	bit := uint64(1) << h.rng.IntN(min(h.width, 64))
	return h.Uint(oneOf(h, 1+h.rng.Uint64N(15), 1+h.rng.Uint64N(255), bit, bit-1, h.rng.Uint64()), h.width)
}

// operand draws a word to go with another, which it differs from.
func (h *hider) operand(operators int, other term.ID) term.ID {
	if x := h.word(operators); x != other && (operators > 0 || h.rng.IntN(3) > 0) {
		return x
	}
	return h.constant()
}

func (h *hider) word(operators int) term.ID {
	if operators <= 0 {
		return oneOf(h, h.shared...)
	}
	left, cut := h.rng.IntN(operators), 1+h.rng.IntN(h.width-1)
	switch kind := h.rng.IntN(20); {
	case kind == 0:
		return h.Make(oneOf(h, term.Neg, term.BVNot), h.word(operators-1))
	case kind == 1:
		return h.Extend(oneOf(h, term.ZeroExtend, term.SignExtend), h.Extract(h.word(operators-2), cut-1, 0), h.width-cut)
	case kind == 2:
		return h.Make(term.Concat, h.Extract(h.word(operators-3), cut-1, 0), h.Extract(h.word(0), h.width-1, cut))
	case kind == 3:
		x := h.word(operators - 2)
		return h.Make(term.Ite, h.formula(1, 0), x, h.operand(0, x))
	case kind < 7:
		x := h.word(operators - 1)
		return h.Make(oneOf(h, term.Shl, term.LShr, term.AShr), x, oneOf(h, h.Uint(uint64(cut), h.width), h.Uint(uint64(cut), h.width), h.word(0)))
	}
	x := h.word(left)
	op := oneOf(h, term.Add, term.Add, term.Sub, term.Sub, term.BVAnd, term.BVAnd, term.BVOr, term.BVXor, term.Mul, term.UDiv, term.URem, oneOf(h, term.SDiv, term.SRem))
	return h.Make(op, x, h.operand(operators-1-left, x))
}

// side returns conjuncts that make a formula true, or false.
func (h *hider) side(prefix string, formula term.ID, holds bool) []term.ID {
	h.prefix, h.locals, h.conjuncts, h.disguises = prefix, 0, nil, map[term.ID]term.ID{}
	h.require(h.hide(formula, holds))
	// More is said than is needed, so that the exact projection is no short answer.
	for range 1 + h.rng.IntN(2) {
		l := h.local()
		h.require(h.Make(oneOf(h, term.ULe, term.SLe), h.Make(oneOf(h, term.Add, term.BVXor, term.BVOr), l, h.word(0)), h.word(1)))
		h.require(h.Make(oneOf(h, term.ULt, term.SLt), h.Make(oneOf(h, term.Sub, term.BVAnd), h.word(0), l), h.word(0)))
	}
	h.rng.Shuffle(len(h.conjuncts), func(i, j int) { h.conjuncts[i], h.conjuncts[j] = h.conjuncts[j], h.conjuncts[i] })
	return h.conjuncts
}

func (h *hider) require(formulas ...term.ID) { h.conjuncts = append(h.conjuncts, formulas...) }

func (h *hider) local() term.ID {
	h.locals++
	return h.Var(fmt.Sprint(h.prefix, h.locals), h.width)
}

// hide returns a formula that implies that f is true, or false.
func (h *hider) hide(f term.ID, holds bool) term.ID {
	switch op, args := h.Op(f), h.Args(f); op {
	case term.Not:
		return h.hide(args[0], !holds)
	case term.And, term.Or:
		if op == term.And == holds {
			return h.And(h.hide(args[0], holds), h.hide(args[1], holds))
		}
		return h.Or(h.hide(args[0], holds), h.hide(args[1], holds))
	case term.Xor:
		return h.Make(term.Ite, h.disguise(args[0]), h.hide(args[1], !holds), h.hide(args[1], holds))
	case term.Ite:
		return h.Make(term.Ite, h.disguise(args[0]), h.hide(args[1], holds), h.hide(args[2], holds))
	case term.Eq:
		return h.hideEquation(h.disguise(args[0]), h.disguise(args[1]), holds)
	default:
		x, y, strict := h.disguise(args[0]), h.disguise(args[1]), op == term.ULt || op == term.SLt
		if !holds {
			x, y, strict = y, x, !strict
		}
		return h.hideOrder(x, y, strict, op == term.SLt || op == term.SLe)
	}
}

func (h *hider) hideEquation(x, y term.ID, holds bool) term.ID {
	l, equal := h.local(), func(x, y term.ID) term.ID { return h.Make(term.Eq, x, y) }
	if holds {
		return oneOf(h,
			equal(h.Make(term.BVXor, x, l), h.Make(term.BVXor, l, y)),
			h.And(h.Make(term.ULe, x, l), h.Make(term.ULe, l, y), h.Make(term.ULe, y, x)),
			h.And(equal(h.Make(term.Sub, x, y), l), h.Make(term.ULt, l, h.Uint(1, h.width))))
	}
	return oneOf(h,
		h.And(equal(x, h.Make(term.Add, y, l)), h.Not(equal(l, h.Uint(0, h.width)))),
		h.Not(equal(h.Make(term.BVAnd, x, l), h.Make(term.BVAnd, y, l))),
		h.Or(h.hideOrder(x, y, true, false), h.hideOrder(y, x, true, false)))
}

// hideOrder puts a word between x and y: a new one, or what an operator makes of one.
func (h *hider) hideOrder(x, y term.ID, strict, signed bool) term.ID {
	weak, first := term.ULe, term.ULt
	if signed {
		weak, first = term.SLe, term.SLt
	}
	if !strict {
		first = weak
	}
	l := h.local()
	if signed || h.rng.IntN(2) == 0 {
		return h.And(h.Make(first, x, l), h.Make(weak, l, y))
	}
	return oneOf(h,
		h.Make(first, x, h.Make(oneOf(h, term.BVAnd, term.LShr), y, l)),
		h.Make(first, h.Make(term.BVOr, x, l), y),
		h.And(h.Make(first, x, h.Make(term.Sub, y, l)), h.Make(weak, l, y)))
}

// disguise returns a term that equals t, given what it requires: at times in other operators, and at times a local symbol.
func (h *hider) disguise(t term.ID) term.ID {
	if h.Op(t) == term.Const {
		return t
	}
	if image, ok := h.disguises[t]; ok {
		return image
	}
	image := h.Over(t, h.disguise)
	if h.rng.IntN(3) == 0 {
		image = h.restate(image)
	}
	if h.Width(t) == h.width && h.rng.IntN(2) == 0 {
		l, c := h.local(), h.constant()
		h.require(oneOf(h,
			h.Make(term.Eq, l, image),
			h.Make(term.Eq, h.Make(term.Add, l, c), h.Make(term.Add, image, c)),
			h.Make(term.Eq, h.Make(term.BVXor, l, image), h.Uint(0, h.width)),
			h.And(h.Make(term.ULe, l, image), h.Make(term.ULe, image, l))))
		image = l
	}
	h.disguises[t] = image
	return image
}

// restate returns t by an identity, if it knows one.
func (h *hider) restate(t term.ID) term.ID {
	args := h.Args(t)
	both := func(op term.Op) term.ID { return h.Make(op, args[0], args[1]) }
	switch h.Op(t) {
	case term.Add:
		return h.Make(term.Add, both(term.BVOr), both(term.BVAnd))
	case term.Sub:
		return h.Make(term.BVNot, h.Make(term.Add, h.Make(term.BVNot, args[0]), args[1]))
	case term.BVXor:
		return h.Make(term.Sub, both(term.BVOr), both(term.BVAnd))
	case term.BVOr:
		return h.Make(term.BVXor, both(term.BVXor), both(term.BVAnd))
	case term.BVAnd:
		return h.Make(term.Sub, both(term.BVOr), both(term.BVXor))
	case term.Neg:
		return h.Make(term.Add, h.Make(term.BVNot, args[0]), h.Uint(1, h.width))
	}
	return t
}
