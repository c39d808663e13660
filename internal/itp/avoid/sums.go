package avoid

import "github.com/bitcraig/bitcraig/internal/word/term"

// plus is a sum in which None stands for 0.
func (w *Writer) plus(x, y term.ID) term.ID {
	if x == term.None {
		return y
	}
	return w.apply(term.Add, x, y)
}

// product adds up x, 2x, 4x and so on, under the bits of y.
func (w *Writer) product(x, y term.ID) term.ID {
	if w.Op(x) == term.Const {
		x, y = y, x
	}
	bits := w.Width(y)
	if w.Op(y) == term.Const {
		factor := w.Value(y)
		if factor.Negative() && !factor.Neg().Negative() {
			return w.negate(w.product(x, w.Const(factor.Neg())))
		}
		bits = factor.Big().BitLen()
	}
	sum, multiple := term.None, x
	for i := 0; i < bits && !w.failed(); i++ {
		// Doubling by a sum keeps a query of sums within its own operators.
		if i > 0 && w.forbidden[term.Shl] && !w.forbidden[term.Add] {
			multiple = w.Make(term.Add, multiple, multiple)
		} else {
			multiple = w.shifted(term.Shl, x, i)
		}
		if bit := w.bit(y, i); bit != term.False {
			sum = w.plus(sum, w.Choose(bit, multiple, w.zero(x)))
		}
	}
	if sum == term.None {
		return w.zero(x)
	}
	return sum
}

// maxSummands bounds the unfolding of a sum whose parts are shared. Longer equations are no easier to read in balance.
const maxSummands = 64

// balance writes x = y with what is subtracted on the other side, so that x - 2y = 1 becomes x = y + y + 1.
// It returns None if the equation subtracts by no forbidden operator. The subterms must have their images.
func (w *Writer) balance(x, y term.ID) term.ID {
	type summand struct {
		t    term.ID
		side int
	}
	var sides [2][]term.ID
	gains, todo := false, []summand{{y, 1}, {x, 0}}
	for steps := 0; len(todo) > 0; steps++ {
		if steps > 2*maxSummands {
			return term.None
		}
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		op, args, other := w.Op(s.t), w.Args(s.t), 1-s.side
		switch factor, rest := w.negativeFactor(s.t); {
		case op == term.Add:
			todo = append(todo, summand{args[1], s.side}, summand{args[0], s.side})
			continue
		case op == term.Sub:
			todo = append(todo, summand{args[1], other}, summand{args[0], s.side})
		case op == term.Neg:
			todo = append(todo, summand{args[0], other})
		case rest != term.None:
			sides[other] = append(sides[other], w.apply(term.Mul, w.image.Get(rest), w.Const(factor.Neg())))
		default:
			sides[s.side] = append(sides[s.side], w.image.Get(s.t))
			continue
		}
		gains = gains || w.forbidden[op]
	}
	if !gains || w.forbidden[term.Add] {
		return term.None
	}
	return w.Make(term.Eq, w.total(sides[0], x), w.total(sides[1], x))
}

// negativeFactor splits a product with a negative constant. For any other term, rest is None.
func (w *Writer) negativeFactor(t term.ID) (factor term.Value, rest term.ID) {
	if w.Op(t) == term.Mul {
		for i, arg := range w.Args(t) {
			if w.Op(arg) == term.Const && w.Value(arg).Negative() {
				return w.Value(arg), w.Arg(t, 1-i)
			}
		}
	}
	return term.Value{}, term.None
}

func (w *Writer) total(summands []term.ID, like term.ID) term.ID {
	if len(summands) == 0 {
		return w.zero(like)
	}
	sum := term.None
	for _, t := range summands {
		sum = w.plus(sum, t)
	}
	return sum
}
