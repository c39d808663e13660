package verilog

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrDoubt is the reason why a proof for the model is none for the design.
var ErrDoubt = errors.New("no property fails in the model, but the design may have other runs")

// The kinds of doubt, which docs/verilog.md explains.
const (
	doubtAssumptions  = "assumptions"
	doubtBind         = "bind"
	doubtCollision    = "collision"
	doubtDelay        = "delay"
	doubtDerivedClock = "derived-clock"
	doubtImplicit     = "implicit"
	doubtIndex        = "index"
	doubtInitializer  = "initializer"
	doubtOrder        = "order"
	doubtParallelCase = "parallel-case"
	doubtRace         = "race"
	doubtSensitivity  = "sensitivity"
	doubtSign         = "sign"
	doubtSimulator    = "simulator"
	doubtTimeZero     = "time-zero"
	doubtTranslateOff = "translate-off"
	doubtUnmodelled   = "unmodelled"
	doubtWarning      = "warning"
	doubtWrap         = "wrap"
)

// Doubts are the names that Design.Accept may hold.
var Doubts = []string{
	doubtAssumptions, doubtBind, doubtCollision, doubtDelay, doubtDerivedClock, doubtImplicit, doubtIndex, doubtInitializer, doubtOrder,
	doubtParallelCase, doubtRace, doubtSensitivity, doubtSign, doubtSimulator, doubtTimeZero, doubtTranslateOff, doubtUnmodelled,
	doubtWarning, doubtWrap,
}

// A doubt is a place at which the model may lack runs of the design.
type doubt struct{ kind, place, reason string }

// notesPerKind keeps a design with a delay on every line from flooding the terminal.
const notesPerKind = 3

func (t *Translation) accepts(kind string) bool { return slices.Contains(t.design.Accept, kind) }

func (t *Translation) doubt(kind, place, format string, args ...any) {
	d, others := doubt{kind, place, fmt.Sprintf(format, args...)}, 0
	for _, earlier := range t.doubts {
		if earlier.kind == kind {
			others++
		}
	}
	if others < notesPerKind && !slices.Contains(t.doubts, d) {
		t.doubts, t.Notes = append(t.doubts, d), append(t.Notes, fmt.Sprintf("%s: warning: %s [%s]", place, d.reason, kind))
	}
}

// withheld returns the first doubt that is not accepted as an ErrDoubt, or nil.
func (t *Translation) withheld() error {
	return doubted(slices.DeleteFunc(slices.Clone(t.doubts), func(d doubt) bool { return t.accepts(d.kind) }))
}

func doubted(open []doubt) error {
	if len(open) == 0 {
		return nil
	}
	var kinds []string
	for _, d := range open {
		if !slices.Contains(kinds, d.kind) {
			kinds = append(kinds, d.kind)
		}
	}
	return fmt.Errorf("%w: %s: %s; --accept %s gives the model's verdict", ErrDoubt, open[0].place, open[0].reason, strings.Join(kinds, ","))
}

var (
	warning = pattern(`^(?:(.*?:\d+)(?:[.:][\d.-]+)?: )?[Ww]arning: (.*)`)
	// harmless are the front ends' warnings that leave all runs in the model, or whose matter is reviewed by other means.
	harmless = pattern(strings.Join([]string{
		`^Replacing memory .* with list of registers`,
		`^Encountered .(translate_off|full_case|parallel_case). comment`,
		`^System task .* outside initial block is unsupported`,
		`^Yosys has only limited support for tri-state logic`,
		`^(wire .* is assigned in a block|reg .* is assigned in a continuous assignment)`,
		`^Latch inferred for signal`,
		`^Async reset value .* is not constant`,
		`^Literal has a width of`,
		`^Range (select|\[.*\] select) .*out of bounds.* Setting .* to undef`,
		`^non-edge sensitivity on a signal`,
	}, "|"))
	// A port cuts a value that is too wide as an assignment does. But it gets a narrow sum without the carry.
	resized  = pattern(`^Resizing cell port .*\.(.*\..*) from (\d+) bits to (\d+) bits`)
	implicit = pattern("^Identifier .\\\\(.*)' is implicitly declared")
)

// isPlainPort reports whether INSTANCE.PORT is connected by name, and ports of that name only to variables, their slices and numbers.
func (t *Translation) isPlainPort(path string) (connected bool) {
	instance, name, _ := strings.Cut(path, ".")
	for text, i := t.text, 0; i < len(text.Tokens); i++ {
		if text.Name(i) == instance && text.Is(i+1, "(", "[") && !text.Is(i+2, ".") && !text.Is(i-1, "module") {
			return false
		}
		if text.Is(i-1, ".") && text.Name(i) == name && text.Is(i+1, "(") {
			end := text.After(i + 2)
			for text.Is(end, "[") {
				end = text.After(end)
			}
			if connected = true; end < text.After(i+1)-1 || text.Is(i+2, "(") || strings.Contains(strings.ToLower(text.At(i+2)), "'s") {
				return false
			}
		}
	}
	return connected
}

// reviewWarnings makes a doubt of each that is not known to be harmless. One without a place gets that of the top module.
func (t *Translation) reviewWarnings(lines []string, top string) {
	for _, line := range lines {
		parts := warning().FindStringSubmatch(line)
		if parts == nil {
			parts = []string{line, "", line}
		}
		place, text := parts[1], strings.TrimRight(parts[2], ".!")
		if place == "" {
			place = top
		}
		name, widths := implicit().FindStringSubmatch(text), resized().FindStringSubmatch(text)
		switch {
		case harmless().MatchString(text) || widths != nil && (number(widths[2]) > number(widths[3]) || t.isPlainPort(widths[1])):
		case name != nil && strings.Contains(name[1], "."):
			t.doubt(doubtImplicit, place, "%s is read as a new wire of one bit, since a dotted name needs read_slang", name[1])
		case name != nil:
			t.doubt(doubtImplicit, place, "%s is not declared, and is read as a new wire of one bit", name[1])
		default:
			t.doubt(doubtWarning, place, "Yosys says: %s", text)
		}
	}
}
