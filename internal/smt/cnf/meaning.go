package cnf

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// Owner returns the owner of the fact that the solver is getting clauses for.
func (e *Encoder) Owner() int32 { return e.preparing }

// Functions builds each of the variables in the graph, over the inputs that have no definition.
func (e *Encoder) Functions(variables []proof.Var) map[proof.Var]aig.Lit {
	functions := map[proof.Var]aig.Lit{}
	for _, v := range variables {
		functions[v] = aig.False
	}
	isWanted := func(g *gate) bool {
		_, wanted := functions[g.variable]
		return g.encoded && wanted
	}
	needed := make([]bool, e.gates.Len())
	for i := uint32(e.gates.Len()) - 1; i > 0; i-- {
		if needed[i] || isWanted(e.gates.At(i)) {
			needed[i] = true
			for _, arg := range e.net.Args(output(i)) {
				needed[arg.gate()] = true
			}
		}
	}
	built := make([]aig.Lit, e.gates.Len())
	for i := range uint32(e.gates.Len()) {
		if g := e.gates.At(i); needed[i] {
			if built[i] = e.build(output(i), built); isWanted(g) {
				functions[g.variable] = built[i]
			}
		}
	}
	return functions
}

// build returns the gate of w in the graph, given its arguments there.
func (e *Encoder) build(w wire, built []aig.Lit) aig.Lit {
	if e.net.Kind(w) == netlist.Leaf {
		return e.inputOf(w)
	}
	in := func(arg wire) aig.Lit { return built[arg.gate()].NotIf(arg.inverted()) }
	cond, yes, no := e.asIte(w)
	return e.graph.Ite(in(cond), in(yes), in(no))
}
