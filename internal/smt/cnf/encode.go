package cnf

import (
	"context"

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
	g := e.gates.At(index)
	args := append(e.leaves[:0], g.args()...)
	for i := 0; g.kind == andGate && i < len(args); {
		inner := e.gates.At(args[i].gate())
		free := inner.parent == 0 && inner.kind == andGate && inner.uses == 1 && !inner.encoded && len(args) < maxFanIn
		if args[i].inverted() || !free && inner.parent != index {
			i++
			continue
		}
		inner.parent = index
		args[i] = inner.in[0]
		args = append(args, inner.in[1])
	}
	e.leaves = args
	return args
}

func (e *Encoder) emit(index uint32, args []wire) {
	g := e.gates.At(index)
	g.variable, g.encoded = e.backend.NewVar(), true
	e.encodedAll++
	e.encodedLive++
	out := g.variable.Lit()
	var first proof.ID
	add := func(lits ...proof.Lit) {
		e.lits = append(e.lits[:0], lits...) // a copy, so that lits stays on the stack
		if id := e.backend.AddClause(e.lits...); first == 0 {
			first = id
		}
	}
	switch g.kind {
	case inputGate:
		return
	case andGate:
		var room [maxFanIn + 1]proof.Lit
		long := append(room[:0], out)
		for _, arg := range args {
			add(out.Not(), e.lit(arg))
			long = append(long, e.lit(arg).Not())
		}
		add(long...)
	default:
		var room [4]smallClause
		for _, c := range appendDefinition(room[:0], g.kind, out, [3]proof.Lit{e.lit(g.in[0]), e.lit(g.in[1]), e.lit(g.in[2])}) {
			add(c.slice()...)
		}
	}
	if e.traced {
		e.sources = append(e.sources, source{first: first, index: index})
	}
}
