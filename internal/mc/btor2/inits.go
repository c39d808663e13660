package btor2

import (
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// orderInits sorts the states so that their first values can be computed one
// after another. That rules out a value that depends on itself or on an input.
func (r *reader) orderInits() error {
	const (
		unseen = iota
		entered
		finished
	)
	m := r.model
	var marks table.Table[term.ID, uint8]
	for i, root := range m.States {
		fault := func(format string, t term.ID) error {
			return &Error{r.initLines[i], fmt.Errorf(format, r.Name(t))}
		}
		for todo := []term.ID{root.Term}; len(todo) > 0; {
			t := todo[len(todo)-1]
			index, isState := r.stateIndex[t]
			if mark := marks.Get(t); mark != unseen {
				if mark == entered && isState {
					m.initOrder = append(m.initOrder, index)
				}
				marks.Set(t, finished)
				todo = todo[:len(todo)-1]
				continue
			}
			marks.Set(t, entered)
			needs := r.Args(t)
			if isState && m.States[index].Init != term.None {
				needs = []term.ID{m.States[index].Init}
			} else if !isState && r.Op(t) == term.Var {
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
