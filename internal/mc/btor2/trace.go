package btor2

import (
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Trace is a run of a Model from an initial state to a bad one, within the constraints.
type Trace struct {
	Bad    int // index of the property that fails in the last frame
	Frames []Frame

	model *Model
}

// A Frame holds the values at one time, in the order of the model's lists.
type Frame struct {
	States, Inputs, Outputs, Bads []term.Value
}

// Replay simulates m for at most so many frames, until one of the given bad
// properties holds. It asks choice for each input, and for each state that m
// leaves open. It fails if a constraint breaks first, or if no property holds.
func (m *Model) Replay(ctx context.Context, properties []int, frames int, choice func(frame int, symbol term.ID) term.Value) (*Trace, error) {
	trace := &Trace{model: m}
	var before *term.Evaluator
	for k := range frames {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		frame, now := m.simulate(before, func(symbol term.ID) term.Value { return choice(k, symbol) })
		trace.Frames, before = append(trace.Frames, frame), now
		for i, constraint := range m.Constraints {
			if !now.Value(constraint).Bit(0) {
				return nil, fmt.Errorf("constraint %d breaks in frame %d", i, k)
			}
		}
		for _, trace.Bad = range properties {
			if frame.Bads[trace.Bad].Bit(0) {
				return trace, nil
			}
		}
	}
	return nil, errors.New("no bad state is reached")
}

// simulate computes the frame after the one that before evaluates, or the first one if that is nil.
func (m *Model) simulate(before *term.Evaluator, choice func(term.ID) term.Value) (Frame, *term.Evaluator) {
	values := make(map[term.ID]term.Value, len(m.States)+len(m.Inputs))
	now := term.NewEvaluator(m.Store, func(symbol term.ID) term.Value { return values[symbol] })
	states := make([]term.Value, len(m.States))
	for _, i := range m.initOrder {
		state := m.States[i]
		switch {
		case before == nil && state.Init != term.None:
			states[i] = now.Value(state.Init)
		case before != nil && state.Next != term.None:
			states[i] = before.Value(state.Next)
		default:
			states[i] = choice(state.Term)
		}
		values[state.Term] = states[i]
	}
	for _, input := range m.Inputs {
		values[input.Term] = choice(input.Term)
	}
	evaluate := func(signals []Signal) (list []term.Value) {
		for _, signal := range signals {
			list = append(list, now.Value(signal.Term))
		}
		return list
	}
	return Frame{states, evaluate(m.Inputs), evaluate(m.Outputs), evaluate(m.Bads)}, now
}

// digits returns the bits of v, highest first.
func digits(v term.Value) string { return v.Resize(max(v.Width(), 1)).String()[len("#b"):] }
