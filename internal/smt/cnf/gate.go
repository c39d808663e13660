package cnf

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A wire is a literal of the netlist, which holds what is left of the graph once
// definitions and constants are propagated. The netlist only grows, so what the
// SAT solver has learned about a gate holds whenever the gate comes back.
type wire uint32

const (
	low  wire = netlist.False
	high wire = netlist.True
)

func output(gate uint32) wire { return wire(gate << 1) }

func (w wire) gate() uint32   { return uint32(w >> 1) }
func (w wire) inverted() bool { return w&1 != 0 }

// A gate is what the encoder knows of a node of the netlist.
type gate struct {
	origin   aig.Lit   // the literal that made the gate, or False if that was undone
	variable proof.Var // only if encoded
	parent   uint32    // the wide AND that took this gate in, if any
	fanOut   uint8     // counted up to two
	encoded  bool
}

// noted returns w, which the netlist has just given, and makes its gate known if it is new.
func (e *Encoder) noted(w wire) wire {
	if int(w.gate()) == e.gates.Len() {
		e.gates.Add(gate{})
		for _, arg := range e.net.Args(w) {
			g := e.gates.At(arg.gate())
			g.fanOut = min(g.fanOut+1, 2)
		}
	}
	return w
}

// inputWire returns the wire for an input of the graph that has no definition.
func (e *Encoder) inputWire(n aig.Node) wire { return e.noted(e.net.Input(netlist.Label{uint32(n)})) }

// inputOf is the inverse of inputWire.
func (e *Encoder) inputOf(w wire) aig.Lit { return aig.Node(e.net.Label(w)[0]).Lit() }

// asIte reads the gate of w as an if-then-else.
func (e *Encoder) asIte(w wire) (cond, yes, no wire) {
	switch args := e.net.Args(w); e.net.Kind(w) {
	case netlist.And:
		return args[0], args[1], low
	case netlist.Xor:
		return args[0], args[1] ^ 1, args[1]
	default:
		return args[0], args[1], args[2]
	}
}
