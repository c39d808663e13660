package btor2

import (
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An InitError says why the first value of a state cannot be computed.
type InitError struct {
	State int
	Err   error
}

func (e *InitError) Error() string { return e.Err.Error() }

// OrderInits sorts the states so that their first values can be computed one after another.
// It fails with an *InitError if one depends on itself or on an input. Read calls it, as must whoever else fills a Model.
func (m *Model) OrderInits() error {
	const (
		unseen = iota
		entered
		finished
	)
	s, stateIndex := m.Store, map[term.ID]int{}
	for i, state := range m.States {
		stateIndex[state.Term] = i
	}
	m.initOrder = nil
	var marks table.Table[term.ID, uint8]
	for i, root := range m.States {
		fault := func(format string, t term.ID) error {
			return &InitError{i, fmt.Errorf(format, s.Name(t))}
		}
		for todo := []term.ID{root.Term}; len(todo) > 0; {
			t := todo[len(todo)-1]
			index, isState := stateIndex[t]
			if mark := marks.Get(t); mark != unseen {
				if mark == entered && isState {
					m.initOrder = append(m.initOrder, index)
				}
				marks.Set(t, finished)
				todo = todo[:len(todo)-1]
				continue
			}
			marks.Set(t, entered)
			needs := s.Args(t)
			if isState && m.States[index].Init != term.None {
				needs = []term.ID{m.States[index].Init}
			} else if !isState && s.Op(t) == term.Var {
				return fault("an initial value cannot depend on the input %.40q; use a state without next", t)
			}
			for _, need := range needs {
				if marks.Get(need) == entered {
					return fault("the initial value of %.40q is defined in a circle", root.Term)
				}
				todo = append(todo, need)
			}
		}
	}
	return nil
}
