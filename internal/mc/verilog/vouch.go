package verilog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/icarus"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Vouch returns an ErrDoubt unless a proof for the model is one for the design. No doubt may have been found
// in the source, the assumptions must allow runs that go on, and Icarus Verilog must agree with the model if it can.
// It returns what Icarus did as a note.
func (t *Translation) Vouch(ctx context.Context, config mc.Config) (note string, err error) {
	if err := t.withheld(); err != nil {
		return "", err
	}
	if !t.accepts(doubtAssumptions) {
		for _, check := range []func(context.Context, system.Options) error{t.checkAssumptions, t.checkTicks, t.checkEnables, t.checkFairness} {
			if err := check(ctx, config.Options); err != nil {
				return "", err
			}
		}
	}
	// What the user has accepted would show as a difference again. The bench starts as the model does.
	if slices.ContainsFunc([]string{doubtSimulator, doubtParallelCase, doubtCollision, doubtWrap}, t.accepts) ||
		slices.ContainsFunc(t.doubts, func(d doubt) bool { return d.kind != doubtTimeZero }) {
		return icarus.ErrNoOpinion.Error() + ", since a difference from a simulator is accepted", nil
	}
	opinion, err := icarus.Compare(ctx, t.forIcarus(), config.Options)
	switch {
	case errors.Is(err, icarus.ErrNoOpinion):
		return err.Error(), nil
	case err != nil:
		return "", err
	case opinion.Difference != nil:
		t.doubt(doubtSimulator, opinion.Difference.Place, "%s", opinion.Difference.Reason)
		return "", t.withheld()
	}
	return fmt.Sprintf("second opinion: Icarus Verilog agrees with the model on %d signals in %d random steps", opinion.Signals, opinion.Steps), nil
}

// forIcarus relates the source to the model.
func (t *Translation) forIcarus() *icarus.Design {
	m := t.elaborated
	d := &icarus.Design{Text: t.text, Model: t.Model, Keyword: map[bool]string{false: kindAssert, true: kindCover}[t.design.Cover]}
	used := mentioned(t.text, t.design.Top)
	for _, module := range t.text.Modules {
		if !used[module.Name] {
			d.Unused = append(d.Unused, module.Span)
		}
	}
	d.Top, _ = instantiate(t.design.Top, t.design.Parameters) // which has worked before
	for _, p := range t.Properties {
		d.Places = append(d.Places, p.Place)
	}
	drivers := m.drivers()
	compared, controls, holders := m.influence(drivers), map[bit]bool{}, map[bit]string{}
	for _, c := range m.Cells {
		nets := c.clocks()
		if slices.Contains(latches, c.Type) {
			nets = c.Connections["EN"]
		}
		for _, net := range nets {
			if !controls[net] && t.clocks.isMultiple() {
				for _, b := range m.fanIn(net, drivers) {
					controls[b] = true
				}
			}
		}
		for _, b := range c.Connections["Q"] {
			holders[b] = c.Type
		}
	}
	mask := func(bits []bit, has map[bit]bool) term.Value {
		return term.FromBits(len(bits), func(i int) bool { return has[bits[i]] })
	}
	for name, port := range sorted(m.Ports) {
		if !slices.ContainsFunc(t.Model.Inputs, func(s btor2.Signal) bool { return s.Name == name }) {
			continue
		}
		if e := t.clocks.only; e != nil && slices.Contains(t.tidied.Ports[name].Bits, e.clock) {
			d.Clock = &icarus.Clock{Input: len(d.Inputs), Bit: slices.Index(t.tidied.Ports[name].Bits, e.clock), Rising: e.rising}
			for b := range m.fanOut(port.Bits[d.Clock.Bit:][:1], false) {
				delete(compared, b)
			}
		}
		d.Inputs = append(d.Inputs, icarus.Input{Name: name, Controls: mask(port.Bits, controls)})
	}
	first := map[string]string{} // read_slang gives a net no place
	for i := range slices.Backward(t.text.Tokens) {
		if t.bySlang {
			first[t.text.Name(i)] = t.text.Where(i)
		}
	}
	for name, net := range sorted(m.Netnames) {
		s := icarus.Signal{Name: name, Place: cmp.Or(t.place(net.Attributes["src"], ""), first[icarus.Variable(name)]), Compared: mask(net.Bits, compared)}
		for _, b := range net.Bits {
			s.Register = s.Register || holders[b] != "" || net.Attributes["anyconst"] != ""
			s.Reset = s.Reset || slices.Contains(asynchronousResets, holders[b])
			s.Unknown = s.Unknown || holders[b] == "$ff"
		}
		if name[0] != '$' && len(net.Bits) > 0 {
			d.Signals = append(d.Signals, s)
		}
	}
	return d
}

// RestsOnLateAssumption returns a clocked assumption that the last step of a failing run
// must break, or nil. With Design.EarlyAssumptions, that run would not be one.
func (t *Translation) RestsOnLateAssumption(ctx context.Context, trace *btor2.Trace, options system.Options) *Property {
	if t.clocks.only == nil || t.design.EarlyAssumptions || trace.Bad >= len(t.Model.Bads) {
		return nil
	}
	s, last := t.Model.System([]int{trace.Bad}), trace.Frames[len(trace.Frames)-1]
	solver, later := session.New(s.Terms, options), bv.NewSubstitution(s.Symbols(), s.Nexts())
	solver.Assert(s.Constraint, s.Bad)
	for i, state := range t.Model.States {
		if store := t.Model.Store; state.Next != term.None && store.Sort(state.Term).IsWord() {
			solver.Assert(s.Term(state.Term).Eq(s.Term(store.Const(last.States[i]))))
		}
	}
	clocked := map[string]bool{}
	for _, p := range t.text.Processes {
		for _, property := range p.Properties {
			clocked[t.text.Where(property.Keyword)] = t.text.HasEdge(p) || t.text.Is(property.Condition.First, "@")
		}
	}
	var early []bv.Term
	for i, constraint := range t.Model.Constraints {
		if early = append(early, s.Terms.Bool(true)); clocked[t.Assumptions[i].Place] {
			early[i] = s.Term(constraint).Substitute(later)
		}
	}
	if !solver.Sat(ctx, early...) {
		failed := solver.Failed()
		if i := slices.IndexFunc(early, func(a bv.Term) bool { return slices.Contains(failed, a) }); i >= 0 {
			return &t.Assumptions[i]
		}
	}
	return nil
}
