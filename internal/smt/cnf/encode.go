package cnf

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// maxFanIn bounds a wide AND, and with it the cost of deriving its clauses.
const maxFanIn = 32

// lit returns the solver's literal for a wire whose gate is encoded.
func (e *Encoder) lit(w wire) proof.Lit {
	return e.gates.At(w.gate()).variable.Lit() ^ proof.Lit(w&1)
}

// encode gives the solver the gates under root that it lacks, arguments first.
func (e *Encoder) encode(ctx context.Context, root uint32) error {
	e.pending = append(e.pending[:0], root)
	for len(e.pending) > 0 {
		if err := e.spend(ctx); err != nil {
			return err
		}
		top := len(e.pending) - 1
		index := e.pending[top]
		if !e.gates.At(index).encoded {
			args := e.fanIn(index)
			for _, arg := range args {
				if !e.gates.At(arg.gate()).encoded {
					e.pending = append(e.pending, arg.gate())
				}
			}
			if len(e.pending) > top+1 {
				continue
			}
			e.emit(index, args)
		}
		e.pending = e.pending[:top]
	}
	return nil
}

// fanIn returns the arguments of a gate. An AND takes in the ANDs below it that nothing else uses.
func (e *Encoder) fanIn(index uint32) []wire {
	args := append(e.leaves[:0], e.net.Args(output(index))...)
	for i := 0; e.net.Kind(output(index)) == netlist.And && i < len(args); {
		inner := e.gates.At(args[i].gate())
		free := inner.parent == 0 && inner.fanOut == 1 && !inner.encoded && e.net.Kind(args[i]) == netlist.And && len(args) < maxFanIn
		if args[i].inverted() || !free && inner.parent != index {
			i++
			continue
		}
		inner.parent = index
		below := e.net.Args(args[i])
		args[i] = below[0]
		args = append(args, below[1])
	}
	e.leaves = args
	return args
}

func (e *Encoder) emit(index uint32, args []wire) {
	g := e.gates.At(index)
	g.variable, g.encoded = e.backend.NewVar(), true
	e.encodedAll++
	e.encodedLive++
	e.lits = e.lits[:0]
	for _, arg := range args {
		e.lits = append(e.lits, e.lit(arg))
	}
	var first proof.ID
	e.tseitin.Define(e.net.Kind(output(index)), g.variable.Lit(), e.lits, func(clause []proof.Lit) {
		if id := e.backend.AddClause(clause...); first == 0 {
			first = id
		}
	})
	if e.traced && len(args) > 0 {
		e.sources = append(e.sources, source{first: first, index: index})
	}
}
