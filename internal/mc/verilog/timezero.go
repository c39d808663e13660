package verilog

import (
	"context"
	_ "embed"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// This file finds blocks that take effect from the start in hardware and in the model, while a simulator waits for an event.

// reviewConstantBlock finds an always @* with nothing to wait for. That ties off a variable in many a generate
// branch which is not taken, so the variable must be a constant in the netlist, and able to influence a property.
func (r *review) reviewConstantBlock(p *source.Process) {
	if slices.ContainsFunc(p.Reads, func(read source.Access) bool {
		return r.readsModule(p, read) && !slices.ContainsFunc(p.Writes, func(write source.Access) bool { return write.Name == read.Name })
	}) {
		return
	}
	matters := func(path string) bool {
		return slices.ContainsFunc(r.tidied.Netnames[path].Bits, bit.isConstant) &&
			slices.ContainsFunc(r.elaborated.Netnames[path].Bits, func(b bit) bool { return r.influence[b] })
	}
	for _, write := range p.Writes {
		if slices.ContainsFunc(r.paths(p.Module, write.Name), matters) && !r.startsAs(p, write) {
			r.doubtAt(doubtTimeZero, p.First, "this block waits for nothing, so a simulator never sets %s; use assign or always_comb", write.Name)
			return
		}
	}
}

// startsAs reports whether a write only repeats the first value of its variable.
func (r *review) startsAs(p *source.Process, write source.Access) bool {
	text := func(a source.Access) string { return r.Join(source.Span{First: a.First, End: a.Statement}) }
	return slices.ContainsFunc(slices.Concat(r.Initializers, r.Processes), func(other *source.Process) bool {
		return other.Module == p.Module && (other.Kind == "initial" || slices.Contains(r.Initializers, other)) &&
			slices.ContainsFunc(other.Writes, func(first source.Access) bool { return text(first) == text(write) })
	})
}

// lateResets is the model in which an asynchronous reset that is active from the start waits for the clock.
type lateResets struct {
	*btor2.Model
	place, register string // of the first such reset
}

//go:embed resets.v
var lateResetCells []byte

// delayResets makes that model with a copy of the translation, or returns nil if it would be the same.
// An input changes from x at the start, which is an edge. So a register without a first value is late only if the design makes its reset.
func (t *Translation) delayResets(ctx context.Context) (*lateResets, error) {
	if t.accepts(doubtTimeZero) {
		return nil, nil
	}
	m, first := t.tidied, map[bit]bit{}
	for _, net := range m.Netnames {
		for i, digit := range slices.Backward([]byte(net.Attributes["init"])) {
			if at := len(net.Attributes["init"]) - 1 - i; at < len(net.Bits) && strings.Contains("01", string(digit)) {
				first[net.Bits[at]] = constant(digit)
			}
		}
	}
	drivers := m.drivers()
	influence := m.influence(drivers)
	late, err := t.mark("late_reset", func(c cell) bool {
		reset := slices.Concat(c.Connections["ARST"], c.Connections["ALOAD"])
		if len(reset) == 0 || !slices.Contains(asynchronousResets, c.Type) {
			return false
		}
		isOwn := reset[0].isConstant() || slices.ContainsFunc(m.fanIn(reset[0], drivers), func(b bit) bool { return first[b] != "" })
		for i, q := range c.Connections["Q"] {
			if influence[q] && (isOwn || first[q] != "") && first[q] != c.resetValue(i) {
				return true
			}
		}
		return false
	})
	if late == nil || err != nil {
		return nil, err
	}
	if err := t.save("resets.v", lateResetCells); err != nil {
		return nil, err
	}
	if err := t.write(ctx, "techmap -max_iter 1 -map resets.v a:late_reset"); err != nil {
		return nil, err
	}
	return &lateResets{t.Model, t.place(late[0].Attributes["src"], "always"), m.name(late[0].Connections["Q"][0])}, nil
}

func (c cell) resetValue(i int) bit {
	if digits := c.Parameters["ARST_VALUE"]; i < len(digits) {
		return constant(digits[len(digits)-1-i])
	}
	return c.Connections["AD"][i]
}

// CheckLateResets takes properties that the model has been proved to have.
// It returns an ErrDoubt if that rests on an asynchronous reset which acts at the start, without an edge.
func (t *Translation) CheckLateResets(ctx context.Context, properties []int, config mc.Config) error {
	late := t.lateResets
	if late == nil {
		return nil
	}
	result, err := mc.Check(ctx, late.System(properties), config)
	if result.Trace == nil {
		return err
	}
	return doubted([]doubt{{doubtTimeZero, late.place, "the proof needs a reset such as that of " + late.register +
		" to act from the start, but a simulator waits for an edge; make the reset value the first value too"}})
}
