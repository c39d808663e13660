package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ticksPerGate is charged for gates that are turned into a term only for comparison.
const ticksPerGate = 200

// A study builds the report of one query.
type study struct {
	answer
	*query
	sides  engine.Sides
	budget int64
}

func (r *Report) study(ctx context.Context, a answer, index int, budget int64, isStudied bool) (*query, error) {
	sides, err := engine.Divide(a.Store, a.Formulas, a.Query)
	if err != nil {
		return nil, err
	}
	s := study{a, &query{Line: a.Line, isStudied: isStudied}, sides, budget + 2*a.Ticks}
	s.describeCuts(ctx)
	s.describeLoop()
	switch {
	case budget == 0:
		s.Notes = append(s.Notes, "The bit-level proof and the samples are left out, as --budget is 0.")
	case !isStudied:
		s.Notes = append(s.Notes, fmt.Sprintf("The bit-level proof and the samples are left out; --query %d finds them.", index+1))
	default:
		s.retrace(ctx, r.circuit)
		s.sample(ctx)
	}
	s.describeParts()
	return s.query, nil
}

func (s *study) describeCuts(ctx context.Context) {
	var printer term.Printer
	for v, interpolant := range s.Interpolants {
		t := interpolant.Term
		c := &cut{
			First: s.sides.First[v], Last: v, Method: interpolant.Method, Size: s.Store.Size(t),
			SMTLIB: string(printer.Append(nil, s.Store, t)), Stages: stagesOf(interpolant.Stages...),
			Shared: []symbol{}, SampleA: sample{Result: "unknown"}, SampleB: sample{Result: "unknown"},
			term: t, formula: infix.New(s.Store, t),
		}
		// The last stage has the final size, though most methods count a read or an application as a symbol.
		if n := len(c.Stages); n == 0 {
			c.Stages = append(c.Stages, stage{Name: c.Method, Size: c.Size})
		} else if c.Stages[n-1].Size != c.Size {
			c.Stages = append(c.Stages, stage{Name: "restore", Size: c.Size})
		}
		c.Infix, c.Definitions = c.formula.Lines()
		read := bitsOfTerm(ctx, s.Store, t)
		for _, u := range s.sides.Shared[v] {
			shared := symbol{Name: infix.BareName(s.Store, u), Infix: infix.Symbol(s.Store, u), Width: s.Store.Width(u), Reads: read.of(u), term: u}
			if sort := s.Store.Sort(u); !sort.IsWord() {
				shared.Width, shared.Sort = -1, printable(s.Store.FormatSort(sort))
			}
			c.Shared = append(c.Shared, shared)
		}
		s.Cuts = append(s.Cuts, c)
	}
}

// retrace adds the bit-level interpolants, and what the later stages make of those that the run did not take.
func (s *study) retrace(ctx context.Context, into *circuit) {
	left := s.budget / ticksPerGate
	trace, err := engine.Retrace(ctx, s.Store, s.Options, s.Formulas, s.Query, s.budget, func(v, gates int) bool {
		c := s.Cuts[v]
		switch {
		case c.Method == engine.ByProof: // the run has been through these stages
			return false
		case int64(gates) > left:
			c.Notes = append(c.Notes, "The proof's stages after the bit level are left out: they exceed the budget, which --budget raises.")
			return false
		}
		left -= int64(gates)
		return true
	})
	if err != nil {
		s.Notes = append(s.Notes, "The bit-level proof is left out: "+reason(ctx, err))
		return
	}
	s.Proof = &stagesOf(trace.Proof)[0]
	if s.Core == nil {
		s.Core = trace.Core
	}
	if s.Core == nil { // the query has arrays or functions, and has just proved easy enough
		s.Core, _ = engine.CoreAnew(ctx, s.Store, s.Options, s.Formulas) // describeParts says so if a limit comes first
	}
	for v, c := range s.Cuts {
		c.ProofStages, c.gates = stagesOf(trace.Stages[v]...), new(into.add(trace, trace.Gates[v]))
		read := bitsOfGates(trace.Circuit, trace.Gates[v], trace.Restore)
		for i, shared := range c.Shared {
			c.Shared[i].BitLevelReads = read.of(shared.term)
		}
	}
}

// reason ends a sentence on why a search failed.
func reason(ctx context.Context, err error) string {
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case errors.Is(err, engine.ErrBudget):
		return "none was found within the budget, which --budget raises."
	}
	return printable(err.Error()) + "."
}

func (s *study) describeParts() {
	shared, used := map[term.ID]bool{}, map[int]bool{}
	for _, u := range slices.Concat(s.sides.Shared...) {
		shared[u] = true
	}
	for _, position := range s.Core {
		used[position] = true
	}
	if s.Core == nil {
		s.Notes = append(s.Notes, "Without a proof, it is not known which assertions are needed.")
	}
	for v, positions := range s.sides.Parts {
		p := &part{Name: s.partName(v), Parent: s.sides.Parent[v], Assertions: []assertion{}}
		for _, position := range positions {
			a := assertion{Position: position, Name: printable(s.Names[position]), Preview: infix.NewPreview(s.Store, s.Formulas[position])}
			if s.Core != nil {
				a.Used = new(used[position])
			}
			p.Assertions = append(p.Assertions, a)
		}
		for _, u := range s.Store.Symbols(s.formulasOf(v, v+1)...) {
			if shared[u] {
				p.symbols = append(p.symbols, infix.Symbol(s.Store, u))
			}
		}
		s.Parts = append(s.Parts, p)
	}
}

// partName prefers the name of a part's only assertion to the command's spelling, which the root lacks.
func (s *study) partName(v int) string {
	const longest = 40
	switch positions := s.sides.Parts[v]; {
	case len(positions) == 1 && s.Names[positions[0]] != "":
		return clip(printable(s.Names[positions[0]]), longest)
	case v < len(s.Interpolation.Parts):
		return clip(printable(s.Interpolation.Parts[v]), longest)
	}
	return "the rest"
}

// formulasOf returns the formulas of the parts from first up to end.
func (s *study) formulasOf(first, end int) (formulas []term.ID) {
	for _, position := range slices.Concat(s.sides.Parts[first:end]...) {
		formulas = append(formulas, s.Formulas[position])
	}
	return formulas
}
