// Package verilog has Yosys translate a design into a BTOR2 model, so that every
// run of the design is a run of the model: whatever its clocks do, and whatever
// its undefined values, black boxes and registers without a first value are.
// Wherever that may not be so there is a doubt, which withholds a proof: see [Translation.Vouch].
//
// Yosys runs several times, since what it finds decides what it is asked next.
// No name of the user's enters a script. Files are arguments, and the top module,
// its parameters and the defines are Verilog that is written beside them.
package verilog

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// A Design is source files and how to elaborate them.
type Design struct {
	Files      []File
	Top        string   // or empty for the one module that no other uses
	Parameters []string // of the top module, as NAME=VALUE
	Defines    []string // as NAME or NAME=TEXT
	Includes   []string // folders
	Accept     []string // the Doubts that are not to withhold a proof
	// Cover makes the cover statements the properties, each of which fails where it is reached.
	Cover bool
	// EarlyAssumptions makes a clocked assumption hold of the values that it samples, and not a step after them.
	EarlyAssumptions bool
	// SynchronousResets supposes that asynchronous resets change only with the clock.
	SynchronousResets bool
	// AlignedClocks supposes that a clock which a register makes ticks with that register's own, and not after it.
	AlignedClocks bool
}

// A File is Verilog or SystemVerilog text, with its path or another name for messages.
type File struct {
	Name string
	Text []byte
}

// A Translation is a design as a model.
type Translation struct {
	Top         string
	BTOR2       []byte
	Model       *btor2.Model
	Properties  []Property // one for each of the model's
	Assumptions []Property // one for each constraint
	Notes       []string   // what was read, what the model takes for granted, and the doubts

	reading
	*yosys
	design             Design
	elaborated, tidied *module // the flat design with a buffer for each assignment, and what the model is made from
	clocks             clocking
	fairness           []Property
	enables            []string // the ids of the lines of the model that say when each assertion is checked
	lateResets         *lateResets
	doubts             []doubt
}

// A reading is what a front end made of the sources.
type reading struct {
	rtlil    string
	warnings []string
	text     *source.Text
	unused   []source.Span // the modules that are not part of the design
	trees    []*node       // of the others, unless bySlang
	bySlang  bool
}

// The scripts. None of their passes may choose a value for an undefined one,
// so there is little optimisation, and all of it is told to keep those.
const (
	// Flattening mixes a property's place with those of the instances around it, so that is put aside.
	elaborate = `read_rtlil read.il; proc -norom -noopt; attrmap -rename src place t:$assert t:$assume t:$cover t:$live t:$fair t:$check;
		setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; flatten -wb; log -stderr ` + ownWarnings
	// A buffer for each assignment shows all drivers of a net. Signals that nothing reads are kept for the waveform.
	// A first value keeps its whole address, or one that is out of range would land in a cell.
	tidy = `design -save flat; insbuf; write_json elaborated.json; design -load flat;
		delete t:* t:$* %%d t:$paramod* t:$print t:$specify* t:$specrule; chformal %s -remove;
		setattr -set keep 1 w:* w:$* %%d; opt_expr -keepdc; opt_clean;
		%s; wreduce -keepdc t:$meminit* %%n; memory_collect; techmap -max_iter 1 -map undefined.v;
		setundef -undriven -anyseq; opt_clean; write_json tidy.json; write_rtlil tidy.il`
	mapMemories = `memory_map a:` + asRegisters + `; opt_expr -keepdc; setundef -undriven -anyseq`
	// A loop among words need not be one among bits.
	write = `chformal -assume2assert; techmap -max_iter 1 -map properties.v; dffunmap; scc -select; simplemap; select -clear; write_btor model.btor2`

	ownWarnings = "Warning: the rest is about our passes"
	asRegisters = "as_registers"
)

var (
	//go:embed undefined.v
	undefinedCells []byte
	//go:embed properties.v
	propertyCells []byte
)

// Translate runs the program yosys on d.
func Translate(ctx context.Context, d Design) (*Translation, error) {
	folder, err := os.MkdirTemp("", "bitcraig-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if d.AlignedClocks {
		d.Accept = append(slices.Clip(d.Accept), doubtDerivedClock)
	}
	t := &Translation{design: d, yosys: &yosys{folder: folder, texts: map[string][]string{}}}
	if err := t.stage(d); err != nil {
		return nil, err
	}
	if err := t.read(ctx); err != nil {
		return nil, err
	}
	if err := t.elaborate(ctx); err != nil {
		return nil, err
	}
	t.Top = t.design.Top
	t.review()
	late := *t
	if err := t.write(ctx); err != nil {
		return nil, err
	}
	t.lateResets, err = late.delayResets(ctx)
	return t, err
}

func (t *Translation) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

// elaborate leaves in tidy.il the flat design, with an input for each undefined value.
func (t *Translation) elaborate(ctx context.Context) error {
	unchecked := "-cover"
	if t.design.Cover {
		unchecked = "-assert -live -fair"
	}
	outOfRange := "memory_memx"
	if t.accepts(doubtWrap) {
		outOfRange = "" // so wreduce cuts the addresses
	}
	err := errors.Join(t.save("read.il", []byte(t.edit(t.rtlil))), t.save("undefined.v", undefinedCells), t.save("properties.v", propertyCells))
	if err != nil {
		return err
	}
	warnings, err := t.runScript(ctx, elaborate+"; "+fmt.Sprintf(tidy, unchecked, outOfRange))
	if err != nil {
		return err
	}
	t.warnings = append(t.warnings, warnings[:max(slices.Index(warnings, ownWarnings), 0)]...)
	if t.elaborated, err = readModule(t.path("elaborated.json")); err != nil {
		return err
	}
	if t.tidied, err = readModule(t.path("tidy.json")); err != nil {
		return err
	}
	t.clocks = t.tidied.clocking(t.design.SynchronousResets)
	return t.elaborated.refuse(t.place)
}

// review notes what was read, and finds the doubts that need no run.
func (t *Translation) review() {
	t.note("%s: %s", t.design.Top, count(t.properties(t.elaborated)))
	t.note("%s: %s", t.design.Top, t.clocks.explanation)
	for _, box := range t.elaborated.blackBoxes() {
		t.note("%s is a black box, so its outputs may have any value", box)
	}
	t.reviewWarnings(t.warnings, t.place(t.elaborated.Attributes["src"], ""))
	t.reviewSource()
	t.reviewClocks()
	t.reviewAssignments()
	instances := t.instances()
	t.reviewIndices(instances)
	for _, in := range instances {
		t.reviewSigns(in)
		t.reviewSelects(in)
		t.reviewSubroutines(in)
	}
	if t.bySlang {
		t.reviewCollisions()
	}
}

// From this minor version on, if not before, clk2fflogic puts a register in the place of the latch of a clock gate unless it is told not to.
const rewritesGates = 62

// write makes the model, after any further passes.
func (t *Translation) write(ctx context.Context, passes ...string) error {
	script := append([]string{"read_rtlil tidy.il"}, passes...)
	if marked, err := t.mark(asRegisters, func(c cell) bool { return c.Type == "$mem_v2" && c.needsRegisters(t.tidied.version) }); err != nil {
		return err
	} else if marked != nil {
		script = append(script, mapMemories)
	}
	if script = append(script, t.clocks.pass); t.clocks.isMultiple() && t.tidied.version >= rewritesGates {
		script[len(script)-1] += " -nopeepopt"
	}
	if t.design.EarlyAssumptions {
		script = append(script, "chformal -assume -early")
	}
	if _, err := t.runScript(ctx, strings.Join(append(script, write), "; ")); err != nil {
		return err
	}
	text, err := os.ReadFile(t.path("model.btor2"))
	if err != nil {
		return err
	}
	if err := t.assemble(string(text), t.properties(t.tidied)); err != nil {
		return err
	}
	for i, p := range t.Properties {
		if p.Kind == kindLive && t.clocks.isMultiple() {
			t.Properties[i].Unchecked = fmt.Errorf("%w: %s: s_eventually needs the one-clock model", ErrDoubt, p.Place)
		}
	}
	if len(t.Properties) == 0 {
		missing := map[bool]string{false: "assertion", true: "cover statement"}[t.design.Cover]
		if doubt := t.withheld(); doubt != nil {
			missing += " that Yosys reads (" + t.doubts[0].place + ": " + t.doubts[0].reason + ")"
		}
		return fmt.Errorf("module %s has no %s, so there is nothing to check", t.design.Top, missing)
	}
	if t.Model, err = btor2.Read(ctx, bytes.NewReader(t.BTOR2)); err != nil {
		return fmt.Errorf("the model that Yosys wrote: %w", err)
	}
	return nil
}

// mark gives an attribute to some cells of tidy.il, and returns them.
func (t *Translation) mark(attribute string, isChosen func(cell) bool) (marked []cell, err error) {
	text, err := os.ReadFile(t.path("tidy.il"))
	lines := map[string]bool{}
	for name, c := range sorted(t.tidied.Cells) {
		if isChosen(c) {
			if name[0] != '$' {
				name = `\` + name
			}
			lines["  cell "+c.Type+" "+name+"\n"], marked = true, append(marked, c)
		}
	}
	var edited []byte
	for line := range bytes.Lines(text) {
		if lines[string(line)] {
			edited = fmt.Appendf(edited, "  attribute \\%s 1\n", attribute)
		}
		edited = append(edited, line...)
	}
	return marked, errors.Join(err, t.save("tidy.il", edited))
}
