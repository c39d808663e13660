package decide

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Wish is a value that the next model should give a word, if the assertions allow it.
type Wish struct {
	Word  term.ID
	Value term.Value
}

// Prefer steers the next Check towards the wishes. Each is passed down to one symbol, while
// the other operands on the way keep the values that they have in the model now.
func (s *Solver) Prefer(ctx context.Context, wishes []Wish, now func(term.ID) term.Value) error {
	if s.encoding == nil { // the model is a racer's
		if err := s.load(ctx); err != nil {
			return err
		}
	}
	var passed table.Table[term.ID, bool]
	s.preferred = s.preferred[:0]
	for _, w := range wishes {
		for w.Word != term.None && !passed.Get(w.Word) {
			passed.Set(w.Word, true)
			if body := s.encoding.of.Get(w.Word).body; body != term.None {
				w.Word = body
			} else if s.circuit.Store.Op(w.Word) != term.Var {
				w = passDown(s.circuit.Store, w, passed.Get, now)
			} else if bits, err := s.circuit.Bits(ctx, w.Word); err != nil {
				return err
			} else {
				for i, bit := range bits {
					s.preferred = append(s.preferred, bit.NotIf(!w.Value.Bit(i)))
				}
			}
		}
	}
	return nil
}

// passDown returns a wish for one operand that no other wish has taken, or one without a word.
// Only sums are solved. Other operators get the value as it is, which mostly keeps different wishes different.
func passDown(s *term.Store, w Wish, isTaken func(term.ID) bool, now func(term.ID) term.Value) Wish {
	args, chosen := s.Args(w.Word), term.None
	if s.Op(w.Word) == term.Ite {
		return Wish{s.Branch(w.Word, func(t term.ID) bool { return now(t).Bit(0) }), w.Value}
	}
	for _, arg := range args {
		if s.Op(arg) != term.Const && !isTaken(arg) {
			chosen = max(chosen, arg) // a later term is less likely to be shared
		}
	}
	switch op := s.Op(w.Word); {
	case chosen == term.None || s.Width(w.Word) == 0:
		return Wish{}
	case op == term.Add:
		return Wish{chosen, w.Value.Sub(now(w.Word)).Add(now(chosen))}
	case op == term.Sub && chosen == args[0]:
		return Wish{chosen, w.Value.Add(now(args[1]))}
	}
	return Wish{chosen, w.Value.Resize(s.Width(chosen))}
}
