package invariant

import (
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/linear"
	"github.com/bitcraig/bitcraig/internal/program/pdr"
	"github.com/bitcraig/bitcraig/internal/program/simplify"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// A pdrSearch is IC3 on the transition system of a graph, in which words with few values are codes of a few bits.
type pdrSearch struct {
	*pdr.Search
	narrowed simplify.Step
	system   *linear.System
	unpaid   int64 // ticks that the first turn takes to set up
}

// ic3 solves a graph whose rules have at most one use.
func (g *graph) ic3() (solution program.Solution, isOpen bool) {
	if !g.words.IsLinear() {
		return nil, false
	}
	e := g.pdrSearch()
	if e.unpaid > g.Left()/2 {
		return nil, true
	}
	g.Ticks, e.unpaid = g.Ticks+e.unpaid, 0
	budget := g.Left()
	verdict, err := e.Run(g.Context, budget)
	g.Ticks += budget
	invariant, isProved := verdict.(system.Invariant)
	if !isProved {
		g.hasFailed = verdict != nil
		return nil, verdict == nil && err == nil
	}
	solution, _ = e.narrowed.Solution(e.system.Solution(system.ID(invariant.Formula)), nil) // only interpolation can fail
	return table.Map(solution, g.rewriter.Rewrite), false
}

// stateMachine is ic3 for a large program that is mostly control, as a handshake is: codes save over half the bits of its parameters.
func (g *graph) stateMachine() (solution program.Solution, isOpen bool) {
	if !g.words.IsLinear() || !g.isLarge || 2*stateBits(g.pdrSearch().narrowed.Program) > g.givenBits {
		return nil, false
	}
	return g.ic3()
}

// stateBits returns the most bits that the parameters of one relation have.
func stateBits(p *program.Program) (most int) {
	for _, r := range p.Relations {
		bits := 0
		for _, x := range r.Params {
			bits += p.Store.Width(x)
		}
		most = max(most, bits)
	}
	return most
}

func (g *graph) pdrSearch() *pdrSearch {
	if g.pdr == nil {
		terms := g.Store.Len()
		step := simplify.Functions(g.Context, g.words)
		if narrow, found := simplify.Narrow(g.Context, step.Program); found {
			step = step.Then(narrow)
		}
		l := linear.New(step.Program)
		g.Ticks += int64(g.Store.Len()-terms) * ticksToSimplify
		g.pdr = &pdrSearch{pdr.NewSearch(l.System), step, l, l.SetupTicks()}
	}
	return g.pdr
}
