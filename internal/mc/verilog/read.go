package verilog

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// read has Yosys's own front end read the design, and then read_slang, if that is there and the first fell short.
// The first goes first because it knows what formal benches use, such as $anyconst and s_eventually.
func (t *Translation) read(ctx context.Context) error {
	own, err := t.readVerilog(ctx)
	if _, isRefusal := errors.AsType[refusal](err); err != nil && !isRefusal || err == nil && !own.needsSlang() {
		t.reading = own
		return err
	}
	other, otherErr := t.readSlang(ctx)
	switch {
	case otherErr == nil:
		t.reading = other
		t.note("read by read_slang")
		return nil
	case ctx.Err() != nil:
		return otherErr
	case err == nil:
		t.reading = own
		t.note("%v", otherErr)
		return nil
	}
	return fmt.Errorf("%w%s\n%w", err, t.hint(err.Error()), otherErr)
}

func (r reading) hasBind() bool {
	for i := range r.text.Tokens {
		if r.text.Is(i, "bind") && r.text.Name(i+1) != "" {
			return true
		}
	}
	return false
}

func (r reading) needsSlang() bool {
	return r.hasBind() || slices.ContainsFunc(r.warnings, func(line string) bool {
		_, text, _ := strings.Cut(line, "Warning: ")
		name := implicit().FindStringSubmatch(text)
		return name != nil && strings.Contains(name[1], ".")
	})
}

// readVerilog uses Yosys's own front end.
func (t *Translation) readVerilog(ctx context.Context) (r reading, err error) {
	if t.design.Top == "" {
		if t.design.Top, err = t.findTop(ctx); err != nil {
			return r, err
		}
	}
	instance, err := instantiate(t.design.Top, t.design.Parameters)
	if err != nil {
		return r, err
	}
	if err := t.addSource("wrapper.v", "--top", fmt.Appendf(nil, "module %s; %s top (); endmodule\n", wrapper, instance)); err != nil {
		return r, err
	}
	const script = `hierarchy -check -top ` + wrapper + `; delete ` + wrapper + `; hierarchy -check -auto-top`
	r.warnings, err = t.readSources(ctx, "-defer -ppdump -dump_ast1 -no_dump_ptr", "-l", t.path("read.log"), "-p", script, "-o", t.path("read.il"))
	if t.sources = t.sources[:len(t.sources)-1]; err != nil {
		return r, err
	}
	log, logErr := os.ReadFile(t.path("read.log"))
	rtlil, err := os.ReadFile(t.path("read.il"))
	r.rtlil, r.text, r.trees = string(rtlil), t.preprocessed(string(log)), usedModules(string(log))
	r.leaveOut(func(name string) bool { return name == wrapper || !isUsed(string(log), name) })
	return r, errors.Join(logErr, err)
}

func (r *reading) leaveOut(isUnused func(module string) bool) {
	for _, m := range r.text.Modules {
		if isUnused(m.Name) {
			r.unused = append(r.unused, m.Span)
		}
	}
}

// preprocessed returns the sources that the option -ppdump has put into a log.
func (y *yosys) preprocessed(log string) *source.Text {
	files := strings.Split(log, "-- Verilog code after preprocessor --\n")[1:]
	for i := range files {
		files[i], _, _ = strings.Cut(files[i], "-- END OF DUMP --")
	}
	text, names := source.Read(files...), map[string]string{}
	for i, token := range text.Tokens {
		if names[token.File] == "" {
			names[token.File] = y.rename(token.File)
		}
		text.Tokens[i].File = names[token.File]
	}
	return text
}

// errSeveralTops is an error, since Yosys would pick one in silence, and miss the others' assertions.
func errSeveralTops(modules []string) error {
	return fmt.Errorf("the top module may be any of %s; choose one with --top", strings.Join(modules, ", "))
}

// findTop returns the one module that no other uses.
func (y *yosys) findTop(ctx context.Context) (string, error) {
	if _, err := y.readSources(ctx, "-ppdump", "-l", y.path("modules.log"), "-o", y.path("modules.il")); err != nil {
		return "", err
	}
	log, logErr := os.ReadFile(y.path("modules.log"))
	text, err := os.ReadFile(y.path("modules.il"))
	if err := errors.Join(logErr, err); err != nil {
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
	for sources, i := y.preprocessed(string(log)), 0; i < len(sources.Tokens); i++ {
		if !sources.Is(i, "bind") {
			continue
		} else if end := sources.Find(i, "#", "(", ";"); sources.Is(end, "#") {
			used[sources.Name(end-1)] = true
		} else {
			used[sources.Name(end-2)] = true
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
	return "", errSeveralTops(modules)
}

// hints say what to write in place of what a front end cannot read, by a pattern for the line at fault.
var hints = []struct{ pattern, advice string }{
	{`\|[-=]>|##`, "sequences are not read; write a |=> b as always @(posedge clk) if ($past(a)) assert (b), and a |-> b as if (a) assert (b)"},
	{`property\s*\(\s*@|disable\s+iff`, "a clocked property needs read_slang; or write always @(posedge clk) if (!reset) assert (condition)"},
	{`\b(property|sequence)\s+\w|default\s+(clocking|disable)`, "declarations of properties and their defaults are not read; use assert in an always block"},
	{`\belse\b`, "assert ... else needs read_slang; or leave out the action, since a failure is reported anyway"},
	{`\w\s*:\s*(assert|assume|cover)`, "a label in a loop needs read_slang; or leave it out, since the turns are numbered"},
	{`\b(import|inside|interface|modport|return|break|continue|struct|union)\b|'\{`, "this SystemVerilog may need read_slang; a converter such as sv2v also helps"},
}

var errorPlace = pattern(`^yosys: (.*?):(\d+)`)

// hint returns a further line for an error of the front end, or "".
func (y *yosys) hint(message string) string {
	parts := errorPlace().FindStringSubmatch(message)
	if parts == nil {
		return ""
	}
	path := parts[1]
	if i := slices.IndexFunc(y.sources, func(s staged) bool { return s.Name == path }); i >= 0 {
		path = y.sources[i].path
	}
	if lines, n := y.lines(path), number(parts[2]); 0 < n && n <= len(lines) {
		for _, h := range hints {
			if pattern(h.pattern)().MatchString(lines[n-1]) {
				return "\nhint: " + h.advice
			}
		}
	}
	if strings.Contains(message, "syntax error") {
		return "\nhint: Yosys reads only the Verilog that can be synthesised; put the rest under `ifndef FORMAL"
	}
	return ""
}
