package decide

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/refine"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// What it takes to write, evaluate and bit-blast lemmas.
const (
	ticksPerTerm = 16
	ticksPerGate = 2
)

// refine adds lemmas against the model, and reports whether there were any.
func (e *encoding) refine(ctx context.Context) (bool, error) {
	if e.standIns.Len() == 0 {
		return false, nil
	}
	model := &satModel{encoding: e, ctx: ctx}
	var roots []aig.Lit
	for _, f := range e.facts {
		if !f.Valid {
			roots = append(roots, f.Lit)
		}
	}
	model.justify(append(roots, e.roots...)) // these first, so that Support takes the same way
	terms, gates := e.Store.Len(), e.Graph.Len()
	lemmas, err := e.standIns.Refine(ctx, e.Public(), model)
	e.encoder.Charge(int64(ticksPerTerm*(e.Store.Len()-terms) + ticksPerGate*(e.Graph.Len()-gates)))
	if err == nil {
		err = model.err
	}
	for i := 0; i < len(lemmas) && err == nil; i++ {
		known := e.standIns.Len()
		err = e.add(ctx, cnf.Fact{Lit: lemmas[i].Lit, Owner: lemmas[i].Owner, Valid: true})
		e.standIns.Attach(known, lemmas[i])
	}
	return len(lemmas) > 0, err
}

// A satModel shows the last model to the refinement.
type satModel struct {
	*encoding
	ctx      context.Context
	relevant table.Table[term.ID, bool]
	err      error
}

// justify returns the bits of symbols that give the roots their values. It goes on through the operands
// of the stand-ins on its way, and marks those as relevant. The others lie on branches that the model does not take.
func (m *satModel) justify(roots []aig.Lit) (support []aig.Lit) {
	m.encoder.Justify(roots, func(input aig.Lit) (operands []aig.Lit) {
		switch t, _ := m.Blaster.Source(input.Node()); {
		case m.Store.Op(t) == term.Var:
			support = append(support, input)
		case !m.relevant.Get(t):
			m.relevant.Set(t, true)
			operands = slices.Concat(m.Blaster.Blasted(m.Store.Arg(t, 0)), m.Blaster.Blasted(m.Store.Arg(t, 1)))
			for _, l := range operands {
				m.Holds(l, m.standIns.Owner(t)) // which reduces it
			}
		}
		return operands
	})
	return support
}

func (m *satModel) Relevant(t term.ID) bool { return m.relevant.Get(t) }

func (m *satModel) Holds(l aig.Lit, owner int32) bool {
	value, err := m.encoder.Value(m.ctx, cnf.Fact{Lit: l, Owner: owner})
	if err != nil {
		m.err = err
	}
	return value
}

func (m *satModel) Part(owner int32) int {
	if m.config.Part == nil {
		return 0
	}
	return m.config.Part(m.conjuncts[owner].Position)
}

func (m *satModel) Multiples() []refine.Owned {
	if m.multiples.known {
		return m.multiples.list
	}
	m.multiples = multiples{known: true}
	var walker term.Walker
	scan := func(formula term.ID, owner int32) {
		for t := range walker.Unseen(m.Store, m.Rewriter.Rewrite(formula)) {
			if m.Store.Op(t) == term.Mul && m.Store.Op(m.Store.Arg(t, 1)) == term.Const && m.Blaster.Blasted(t) != nil {
				m.multiples.list = append(m.multiples.list, refine.Owned{Term: t, Owner: owner})
			}
		}
	}
	for owner, c := range m.conjuncts {
		scan(c.Term, int32(owner))
	}
	if !m.config.Proof && m.config.Part == nil { // or else they are conjuncts, or have no part
		for i, t := range m.assumed {
			scan(t, m.firstAssumption+int32(i))
		}
	}
	return m.multiples.list
}

// multiples holds the products with a constant in the formulas of one check, once they are asked for.
type multiples struct {
	list  []refine.Owned
	known bool
}
