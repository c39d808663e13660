package verilog

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/runs"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// This file finds assumptions under which a proof would be about nothing.

// longRun is enough steps for a counter of 16 bits to come round, also with two steps to a cycle.
const longRun = 1<<17 + 4

// An emptyProof is the ErrDoubt that the assumptions leave too little to prove anything about.
type emptyProof struct {
	reason      string
	assumptions []Property
}

func (e emptyProof) Error() string {
	var names []string
	for _, p := range e.assumptions {
		names = append(names, p.String())
	}
	return fmt.Sprintf("the proof would be empty, since %s: %s; --accept %s gives it anyway", e.reason, strings.Join(names, ", "), doubtAssumptions)
}

func (emptyProof) Unwrap() error { return ErrDoubt }

// checkAssumptions looks for the end of all runs. In the multi-clock model any run could go on
// by stopping a clock, so it looks once for each clock, which then changes in every step.
func (t *Translation) checkAssumptions(ctx context.Context, options system.Options) error {
	var clocks []term.ID
	for _, input := range t.Model.Inputs {
		if bits := t.tidied.Ports[input.Name].Bits; t.clocks.isMultiple() && len(bits) == 1 && t.tidied.isFreeClock(bits[0]) {
			clocks = append(clocks, input.Term)
		}
	}
	if clocks == nil {
		clocks = []term.ID{term.None}
	}
	for _, clock := range clocks {
		if err := t.checkEnd(ctx, clock, options); err != nil {
			return err
		}
	}
	return nil
}

func (t *Translation) checkEnd(ctx context.Context, ticking term.ID, options system.Options) error {
	s := t.Model.System(nil)
	var assumptions []bv.Term
	for _, constraint := range t.Model.Constraints {
		assumptions = append(assumptions, s.Term(constraint))
	}
	if ticking != term.None {
		clock := s.Term(ticking)
		s.Inputs = slices.DeleteFunc(s.Inputs, func(input bv.Term) bool { return input == clock })
		s.States = append(s.States, system.State{Symbol: clock, Init: clock, Next: clock.Not()})
	}
	end, err := runs.FindEnd(ctx, s, assumptions, longRun, options)
	if end == nil {
		return err
	}
	empty := emptyProof{reason: end.String() + " under these"}
	for _, i := range end.Assumptions {
		empty.assumptions = append(empty.assumptions, t.Assumptions[i])
	}
	return empty
}

// checkTicks looks for a proof that the clock of some property never ticks, or that the assumptions stop all clocks that are inputs.
func (t *Translation) checkTicks(ctx context.Context, options system.Options) error {
	if !t.clocks.isMultiple() {
		return nil
	}
	m, drivers := t.tidied, t.tidied.drivers()
	byClock := map[bit][]Property{}
	for _, p := range slices.Concat(t.Assumptions, t.Properties) {
		clocks := m.Cells[p.cell].clocks()
		for _, name := range drivers[m.Cells[p.cell].Connections["EN"][0]] { // as an older Yosys has it
			if register := m.Cells[name]; m.names()[m.Cells[p.cell].Connections["EN"][0]] == "" {
				clocks = append(clocks, register.clocks()...)
			}
		}
		for _, clock := range clocks {
			byClock[clock] = append(byClock[clock], p)
		}
	}
	for _, clock := range slices.Sorted(maps.Keys(byClock)) {
		empty := emptyProof{"the clock of these never ticks", byClock[clock]}
		if clock.isConstant() {
			return empty
		} else if err := empty.unlessReached(ctx, t.ticks(clock), options); err != nil {
			return err
		}
	}
	var inputs []bit
	for _, port := range sorted(m.Ports) {
		inputs = append(inputs, slices.DeleteFunc(slices.Clone(port.Bits), func(b bit) bool { return port.Direction != "input" || !m.isClock(b) })...)
	}
	if len(inputs) == 0 || len(byClock) > 0 {
		return nil
	}
	return emptyProof{"no clock ticks under these", t.Assumptions}.unlessReached(ctx, t.ticks(inputs...), options)
}

// ticks returns the model as a system that is bad once one of the clocks has both risen and fallen. One without a name counts as ticking.
func (t *Translation) ticks(clocks ...bit) *system.System {
	s := t.Model.System(nil)
	state := func(first bool, next func(self bv.Term) bv.Term) bv.Term {
		symbol := s.Terms.Declare("tick", s.Bad.Sort())
		s.States = append(s.States, system.State{Symbol: symbol, Init: s.Terms.Bool(first), Next: next(symbol)})
		return symbol
	}
	signals := slices.Concat(t.Model.Inputs, t.Model.Outputs)
	for _, clock := range clocks {
		i := slices.IndexFunc(signals, func(s btor2.Signal) bool { return slices.Contains(t.tidied.Netnames[s.Name].Bits, clock) })
		if i < 0 {
			s.Bad = s.Terms.Bool(true)
			break
		}
		high := s.Term(signals[i].Term)
		if at := slices.Index(t.tidied.Netnames[signals[i].Name].Bits, clock); high.Width() > 0 {
			high = high.Extract(at, at).Eq(s.Terms.Int(1, 1))
		}
		edge := func(after bv.Term) bv.Term {
			was := state(true, func(bv.Term) bv.Term { return after })
			return state(false, func(seen bv.Term) bv.Term { return seen.Or(after.And(was.Not())) })
		}
		s.Bad = s.Bad.Or(edge(high).And(edge(high.Not())))
	}
	return s
}

// checkEnables looks for a proof that the assumptions let no run get to any assertion, as when they hold the reset for ever.
// That is just what assert (0) asks for, so a design with one is spared.
func (t *Translation) checkEnables(ctx context.Context, options system.Options) error {
	if len(t.enables) == 0 || len(t.Assumptions) == 0 || slices.ContainsFunc(t.text.Processes, func(p *source.Process) bool {
		return slices.ContainsFunc(p.Properties, func(property source.Property) bool {
			return t.text.Is(property.Keyword, kindAssert) && falsehood().MatchString(t.text.Join(property.Condition))
		})
	}) {
		return nil
	}
	text := slices.Clone(t.BTOR2)
	last, _, _ := strings.Cut(string(text[bytes.LastIndexByte(text[:len(text)-1], '\n')+1:]), " ")
	var enables []int
	for i, enable := range t.enables {
		text, enables = fmt.Appendln(text, number(last)+1+i, "bad", enable), append(enables, len(t.Model.Bads)+i)
	}
	model, err := btor2.Read(ctx, bytes.NewReader(text))
	if err != nil {
		return err
	}
	return emptyProof{"no run gets to an assertion under these", t.Assumptions}.unlessReached(ctx, model.System(enables), options)
}

var falsehood = pattern(`^(\d*'[bdh]?)?0$`)

// longestLasso bounds the search for a fair run. At this depth a small design takes about a second.
const longestLasso = 256

// checkFairness wants an endless run that meets the assumptions with s_eventually.
// They can conflict at any depth, so it does not suffice that no conflict is found.
func (t *Translation) checkFairness(ctx context.Context, options system.Options) error {
	if len(t.Model.Justice) == 0 || len(t.fairness) == 0 {
		return nil
	}
	model := *t.Model
	model.Bads, model.Justice = nil, []btor2.Justice{{}}
	search := func(engine string, bound int) (mc.Result, error) {
		return mc.Check(ctx, model.System([]int{0}), mc.Config{Engines: []string{engine}, Bound: bound, NoGuess: true, Options: options})
	}
	result, err := search("pdr", shallow)
	if errors.Is(err, mc.ErrBound) {
		result, err = search("bmc", longestLasso)
	}
	if result.Certificate != nil {
		return emptyProof{"no endless run keeps to these", t.fairness}
	} else if errors.Is(err, mc.ErrBound) {
		return emptyProof{fmt.Sprintf("no run that repeats within %d steps keeps to these", longestLasso), t.fairness}
	}
	return err
}

// shallow is how far the search for a tick or an assertion goes. A contradiction among assumptions is a shallow one.
const shallow = 16

// unlessReached returns e if it blames any assumption, and a short search proves that s has no bad run.
func (e emptyProof) unlessReached(ctx context.Context, s *system.System, options system.Options) error {
	if len(e.assumptions) == 0 {
		return nil
	}
	result, err := mc.Check(ctx, s, mc.Config{Engines: []string{"pdr"}, Bound: shallow, NoGuess: true, Options: options})
	if result.Certificate != nil {
		return e
	} else if errors.Is(err, mc.ErrBound) {
		return nil
	}
	return err
}
