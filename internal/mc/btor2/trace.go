package btor2

import (
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Trace is a run of a Model from an initial state to a bad one, or a lasso, within the constraints.
type Trace struct {
	Bad    int // the property that fails: in the last frame, unless it is one of justice
	Loop   int // for justice, the frame that follows the last
	Frames []Frame

	model *Model
	cells map[choicePoint][]term.ID // the addresses that a witness lists
}

// A Frame holds the values at one time, in the order of the model's lists. That of an array is the zero Value.
type Frame struct {
	States, Inputs, Outputs, Bads []term.Value

	// constants holds the values of arrays that are signals, and of the addresses and conditions of array terms.
	constants map[term.ID]term.ID
}

// A Choice gives the constant for an input, or for a state that the model leaves open, in a frame.
type Choice func(frame int, symbol term.ID) term.ID

// Replay simulates m for at most so many frames, until one of the given bad properties holds.
// It fails if a constraint breaks first, or if no property holds.
// Cells of chosen arrays that do not matter are 0 in the result.
func (m *Model) Replay(ctx context.Context, properties []int, frames int, choice Choice) (*Trace, error) {
	if len(properties) == 0 {
		return nil, errNotBad
	}
	trace, err := m.run(ctx, properties, frames, choice)
	if err != nil || m.Store.OnlyWords() {
		return trace, err
	}
	return trace.trimmed(ctx), ctx.Err()
}

var errNotBad = errors.New("no bad state is reached")

// With returns the same run with other values of an input, which no state or constraint may read.
func (t *Trace) With(ctx context.Context, input term.ID, change func(term.Value) term.Value) (*Trace, error) {
	choice := t.keeping(t.distinctCells(t.model.cone(t.model.roots())))
	return t.model.run(ctx, nil, len(t.Frames), func(k int, symbol term.ID) term.ID {
		if symbol == input {
			return t.model.Store.Const(change(t.model.Store.Value(choice(k, symbol))))
		}
		return choice(k, symbol)
	})
}

// run is Replay with all cells. Without properties it goes through all frames.
func (m *Model) run(ctx context.Context, properties []int, frames int, choice Choice) (*Trace, error) {
	trace, recorded := &Trace{model: m}, m.arrayParts()
	var now *term.Model
	for k := range frames {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		now = m.simulate(now, k, choice)
		trace.Frames = append(trace.Frames, m.record(now, recorded))
		for i, constraint := range m.Constraints {
			if !now.Holds(constraint) {
				return nil, fmt.Errorf("constraint %d breaks in frame %d", i, k)
			}
		}
		for _, trace.Bad = range properties {
			if now.Holds(m.Bads[trace.Bad].Term) {
				return trace, nil
			}
		}
	}
	if len(properties) == 0 {
		return trace, nil
	}
	return nil, errNotBad
}

// simulate returns the values of frame k, given those of the frame before unless k is 0.
func (m *Model) simulate(before *term.Model, k int, choice Choice) *term.Model {
	values := make(map[term.ID]term.ID, len(m.States)+len(m.Inputs))
	now := term.NewModel(m.Store, func(symbol term.ID) term.ID { return values[symbol] })
	for _, i := range m.initOrder {
		switch state := m.States[i]; {
		case state.isOpen(k):
			values[state.Term] = choice(k, state.Term)
		case k == 0:
			values[state.Term] = now.Value(state.Init)
		default:
			values[state.Term] = before.Value(state.Next)
		}
	}
	for _, input := range m.Inputs {
		values[input.Term] = choice(k, input.Term)
	}
	return now
}

// isOpen reports whether the state may have any value in frame k.
func (s State) isOpen(k int) bool {
	return k == 0 && s.Init == term.None || k > 0 && s.Next == term.None
}

func (m *Model) record(now *term.Model, parts []term.ID) Frame {
	evaluate := func(signals []Signal) []term.Value {
		return table.Map(signals, func(signal Signal) term.Value { return now.Word(signal.Term) })
	}
	constants := make(map[term.ID]term.ID, len(parts))
	for _, t := range parts {
		constants[t] = now.Value(t)
	}
	return Frame{evaluate(m.stateSignals()), evaluate(m.Inputs), evaluate(m.Outputs), evaluate(m.Bads), constants}
}

func (m *Model) stateSignals() []Signal {
	return table.Map(m.States, func(state State) Signal { return state.Signal })
}

// digits returns the bits of v, highest first.
func digits(v term.Value) string { return v.Resize(max(v.Width(), 1)).String()[len("#b"):] }
