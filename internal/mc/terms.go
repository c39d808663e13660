package mc

import (
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func idOf(t bv.Term) term.ID { return handle.Term(t).ID() }

func storeOf(m *bv.Manager) *term.Store { return (*handle.Manager)(m).Store() }

func termOf(m *bv.Manager, t term.ID) bv.Term { return bv.Term((*handle.Manager)(m).Term(t)) }

// mapped returns s with each of its terms replaced by its image, which belongs to terms.
func mapped(s *system.System, terms *bv.Manager, image func(bv.Term) bv.Term) *system.System {
	t := &system.System{Terms: terms}
	for _, state := range s.States {
		t.States = append(t.States, system.State{Symbol: image(state.Symbol)})
	}
	for _, input := range s.Inputs {
		t.Inputs = append(t.Inputs, image(input))
	}
	for i, state := range s.States {
		t.States[i].Init, t.States[i].Next = image(state.Init), image(state.Next)
	}
	t.Constraint, t.Bad = image(s.Constraint), image(s.Bad)
	return t
}

// A copier moves terms into a manager of their own, for another goroutine.
type copier struct {
	terms  *bv.Manager
	mapper *term.Mapper
}

func newCopier(from *bv.Manager) copier {
	terms := bv.NewManager()
	return copier{terms, term.NewMapper(storeOf(from), storeOf(terms))}
}

func (c copier) copy(t bv.Term) bv.Term { return termOf(c.terms, c.mapper.Map(idOf(t))) }

// isolate copies s into a manager of its own, so that an engine can run beside others.
// It also returns the way back for a verdict.
func isolate(s *system.System) (*system.System, func(system.Verdict) system.Verdict) {
	forth := newCopier(s.Terms)
	back := copier{s.Terms, term.NewMapper(storeOf(forth.terms), storeOf(s.Terms))}
	for _, v := range s.Variables() {
		back.mapper.Replace(idOf(forth.copy(v)), idOf(v))
	}
	return mapped(s, forth.terms, forth.copy), func(verdict system.Verdict) system.Verdict {
		switch v := verdict.(type) {
		case system.Invariant:
			return system.Invariant{Formula: back.copy(v.Formula)}
		case system.Trace:
			trace := make(system.Trace, len(v))
			for k, frame := range v {
				trace[k] = map[bv.Term]bv.Term{}
				for symbol, value := range frame {
					trace[k][back.copy(symbol)] = back.copy(value)
				}
			}
			return trace
		}
		return verdict
	}
}
