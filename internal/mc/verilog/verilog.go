// Package verilog has Yosys translate a design into a BTOR2 model, so that every
// run of the design is a run of the model: whatever its clocks do, and whatever
// its undefined values, black boxes and registers without a first value are.
// Races, and where Yosys reads Verilog as synthesis does, are exceptions that a [Translation] reports.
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
)

// A Design is source files and how to elaborate them.
type Design struct {
	Files      []File
	Top        string   // or empty for the one module that no other uses
	Parameters []string // of the top module, as NAME=VALUE
	Defines    []string // as NAME or NAME=TEXT
	Includes   []string // folders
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
	BTOR2      []byte
	Assertions []Assertion // one for each bad property
	Notes      []string    // Yosys's warnings, and what the model takes for granted
	Doubt      error       // if not nil, an ErrDoubt
}

// ErrDoubt is the reason why a proof for the model is none for the design.
var ErrDoubt = errors.New("no assertion fails in the model, but the design may have other runs")

// The scripts. None of their passes may choose a value for an undefined one,
// so there is little optimisation, and all of it is told to keep those.
const (
	// Flattening mixes an assertion's place with those of the instances around it, so that is put aside.
	elaborate = `hierarchy -check -top ` + wrapper + `; delete ` + wrapper + `; hierarchy -check -auto-top; proc -norom -noopt;
		rename -enumerate -pattern assert_% t:$assert t:$check; attrmap -rename src place t:$assert t:$check;
		setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; flatten -wb`
	// A buffer for each assignment shows all drivers of a net. Signals that nothing reads are kept for the waveform.
	tidy = `read_rtlil elaborated.il; insbuf; write_json elaborated.json; design -reset; read_rtlil elaborated.il;
		delete t:* t:$* %d t:$paramod* t:$print t:$specify* t:$specrule; chformal -cover -fair -remove;
		setattr -set keep 1 w:* w:$* %d; opt_expr -keepdc; opt_clean;
		memory_memx; wreduce -keepdc; memory_collect; techmap -max_iter 1 -map undefined.v;
		setundef -undriven -anyseq; opt_clean; write_json tidy.json; write_rtlil tidy.il`
	// write_btor puts the first values of a memory at address 0, wherever the memory starts.
	mapOffsetMemories = `memory_map t:$mem_v2 r:OFFSET=0 %d; setundef -undriven -anyseq`
	// A loop among words need not be one among bits.
	write = `dffunmap; scc -select; simplemap; select -clear; attrmap -rename place src t:$assert; write_btor model.btor2`
)

//go:embed undefined.v
var undefinedCells []byte

// Translate runs the program yosys on d.
func Translate(ctx context.Context, d Design) (*Translation, error) {
	folder, err := os.MkdirTemp("", "bitcraig-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	y := &yosys{folder: folder, texts: map[string][]string{}}
	if err := y.stage(d); err != nil {
		return nil, err
	}
	if d.Top == "" {
		if d.Top, err = y.findTop(ctx); err != nil {
			return nil, err
		}
	}
	t := new(Translation)
	if t.Notes, err = y.elaborate(ctx, d); err != nil {
		return nil, err
	}
	elaborated, tidied, err := y.tidy(ctx)
	if err != nil {
		return nil, err
	}
	if err := elaborated.refuse(y.place); err != nil {
		return nil, err
	}
	for _, box := range elaborated.blackBoxes() {
		t.Notes = append(t.Notes, fmt.Sprintf("%s is a black box, so its outputs may have any value", box))
	}
	clocks := tidied.clocking(d.SynchronousResets)
	t.Notes = append(t.Notes, d.Top+": "+clocks.explanation)
	t.Doubt = tidied.race(d.AlignedClocks)
	if err := y.review(t, elaborated, tidied); err != nil {
		return nil, err
	}

	script := []string{"read_rtlil tidy.il"}
	if tidied.hasInitialisedOffsetMemory() {
		script = append(script, mapOffsetMemories)
	}
	if err := y.runScript(ctx, strings.Join(append(script, clocks.pass, write), "; ")); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(y.path("model.btor2"))
	if err != nil {
		return nil, err
	}
	if t.BTOR2, t.Assertions = annotate(string(text), y.place); len(t.Assertions) == 0 {
		return nil, fmt.Errorf("module %s has no assertion, so there is nothing to check", d.Top)
	}
	return t, nil
}

// findTop returns the one module that no other uses. Yosys would pick one of several in silence, and miss the others' assertions.
func (y *yosys) findTop(ctx context.Context) (string, error) {
	if _, err := y.read(ctx, "", "-o", y.path("modules.il")); err != nil {
		return "", err
	}
	text, err := os.ReadFile(y.path("modules.il"))
	if err != nil {
		return "", err
	}
	var modules []string
	used, current, isBox := map[string]bool{}, "", false
	for line := range strings.Lines(string(text)) {
		switch words := strings.Fields(line); {
		case strings.HasPrefix(line, `attribute \blackbox `), strings.HasPrefix(line, `attribute \is_interface `):
			isBox = true
		case strings.HasPrefix(line, `module \`):
			if current = words[1][1:]; !isBox {
				modules = append(modules, current)
			}
			isBox = false
		case strings.HasPrefix(line, "  cell ") && strings.Contains(words[1], `\`):
			_, name, _ := strings.Cut(words[1], `\`) // an array of instances has a prefix
			used[name] = used[name] || name != current
		}
	}
	modules = slices.DeleteFunc(modules, func(name string) bool { return used[name] })
	slices.Sort(modules)
	switch len(modules) {
	case 0:
		return "", errors.New("the design has no top module with a body, so there is nothing to check")
	case 1:
		return modules[0], nil
	}
	return "", fmt.Errorf("the top module may be any of %s; choose one with --top", strings.Join(modules, ", "))
}

// elaborate leaves the flat design in elaborated.il and its sources in elaborated.log, and returns Yosys's warnings.
func (y *yosys) elaborate(ctx context.Context, d Design) (warnings []string, err error) {
	text, err := instantiate(d.Top, d.Parameters)
	if err != nil {
		return nil, err
	}
	if err := y.addSource("wrapper.v", "--top", text); err != nil {
		return nil, err
	}
	return y.read(ctx, "-defer -ppdump -dump_ast1 -no_dump_ptr", "-l", y.path("elaborated.log"), "-p", oneLine(elaborate), "-o", y.path("elaborated.il"))
}

// floating matches a constant with a z. It becomes x, as that is all that setundef replaces in Yosys 0.69.
var floating = pattern(` \d+'s?[01x]*z[01xz]*`)

// tidy leaves in tidy.il the design with an input for each undefined value. It returns the cells before and after.
func (y *yosys) tidy(ctx context.Context) (before, after *module, err error) {
	text, err := os.ReadFile(y.path("elaborated.il"))
	if err != nil {
		return nil, nil, err
	}
	text = floating().ReplaceAllFunc(text, func(constant []byte) []byte { return bytes.ReplaceAll(constant, []byte("z"), []byte("x")) })
	if err := errors.Join(os.WriteFile(y.path("elaborated.il"), text, 0o600), os.WriteFile(y.path("undefined.v"), undefinedCells, 0o600)); err != nil {
		return nil, nil, err
	}
	if err := y.runScript(ctx, tidy); err != nil {
		return nil, nil, err
	}
	if before, err = readModule(y.path("elaborated.json")); err != nil {
		return nil, nil, err
	}
	after, err = readModule(y.path("tidy.json"))
	return before, after, err
}
