package cnf

import (
	"github.com/bitcraig/bitcraig/aig"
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
		if g := e.gates.At(i); needed[i] || isWanted(g) {
			needed[i] = true
			for _, arg := range g.args() {
				needed[arg.gate()] = true
			}
		}
	}
	built := make([]aig.Lit, e.gates.Len())
	for i := range uint32(e.gates.Len()) {
		if g := e.gates.At(i); needed[i] {
			if built[i] = g.build(e.graph, built); isWanted(g) {
				functions[g.variable] = built[i]
			}
		}
	}
	return functions
}

// build returns g in the graph, given its arguments there.
func (g *gate) build(graph *aig.Graph, built []aig.Lit) aig.Lit {
	arg := func(i int) aig.Lit { return built[g.in[i].gate()].NotIf(g.in[i].inverted()) }
	switch g.kind {
	case inputGate:
		return aig.Node(g.in[0]).Lit()
	case xorGate:
		return graph.Xor(arg(0), arg(1))
	}
	return graph.Ite(arg(0), arg(1), arg(2)) // whose last is false for an AND
}
