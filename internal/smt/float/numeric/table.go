package numeric

import (
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Table evaluates the same formulas again and again, on values or on ranges.
type Table struct {
	*graph
	formulas []term.ID
}

// NewTable returns a table of formulas.
func NewTable(work *meter.Meter, s *term.Store, formulas []term.ID) *Table {
	return &Table{newGraph(work, s, formulas), formulas}
}

// At returns which formulas hold, given the values of their symbols, reads and applications.
func (t *Table) At(value func(term.ID) term.Value) []bool {
	values := make([]term.Value, len(t.nodes))
	for i := range t.nodes {
		switch n := &t.nodes[i]; n.op {
		case term.Const:
			values[i] = t.store.Value(n.term)
		case term.Var, term.FMin, term.FMax, term.FToSigned, term.FToUnsigned, term.FToBits: // which may be unspecified
			values[i] = value(n.term)
		default:
			values[i] = t.computeFrom(n, values)
		}
	}
	holds := make([]bool, len(t.formulas))
	for i, f := range t.formulas {
		holds[i] = values[t.index(f)].Bit(0)
	}
	return holds
}

// Over returns which formulas surely hold, and which surely fail, while terms are in their ranges.
func (t *Table) Over(ranges map[term.ID]Range) (hold, fail []bool) {
	b := make(box, len(t.nodes))
	for i := range t.nodes {
		n := &t.nodes[i]
		if b[i] = n.all(); n.op == term.Const {
			b[i] = n.only(t.store.Value(n.term))
		} else if n.args != nil {
			b[i] = t.image(n, b)
		}
		if r, isGiven := ranges[n.term]; isGiven {
			x := nothing
			if r.Low != term.None {
				x = n.only(t.store.Value(r.Low)).join(n.only(t.store.Value(r.High)))
			}
			if x.nan = r.NaN; x.meets(b[i]) {
				b[i] = b[i].meet(x)
			}
		}
	}
	for _, f := range t.formulas {
		hold, fail = append(hold, b[t.index(f)].low == 1), append(fail, b[t.index(f)].high == 0)
	}
	return hold, fail
}
