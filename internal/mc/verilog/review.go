package verilog

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/icarus"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// This file finds where the source means another thing to a simulator than to Yosys, which reads it as synthesis does.

// A review has the source beside its netlist.
type review struct {
	*Translation
	*source.Text
	variables   map[string][]string // the paths of all nets and memories, by their own names
	subroutines map[string][]*source.Process
	drivers     map[bit][]string // of the elaborated design
	influence   map[bit]bool
	overridden  map[string]bool
	modules     map[string][]*source.Module // by each of their places
	timeUnits   map[string]float64          // by file
	values      map[string][]string         // of parameters
}

func (t *Translation) reviewSource() {
	r := &review{Translation: t, Text: t.text, variables: map[string][]string{}, subroutines: map[string][]*source.Process{}}
	r.drivers, r.timeUnits, r.values = t.elaborated.drivers(), map[string]float64{}, map[string][]string{}
	r.influence = t.elaborated.influence(r.drivers)
	if t.tidied.version > keepsLastWrites && !t.bySlang {
		r.overridden = overridden(t.rtlil)
	}
	for _, path := range slices.Concat(slices.Sorted(maps.Keys(t.elaborated.Netnames)), slices.Collect(maps.Keys(t.elaborated.Memories))) {
		name := icarus.Variable(path)
		r.variables[name] = append(r.variables[name], path)
	}
	r.modules = map[string][]*source.Module{}
	for _, m := range r.Modules {
		for i := m.First; i < m.End; i++ {
			if i == m.First || r.Tokens[i].Place != r.Tokens[i-1].Place {
				r.modules[r.Where(i)] = append(r.modules[r.Where(i)], m)
			}
		}
	}
	for _, p := range r.Processes {
		if p.Name != "" {
			r.subroutines[p.Name] = append(r.subroutines[p.Name], p)
		}
	}
	if r.TooDeep > 0 {
		r.doubtAt(doubtUnmodelled, r.TooDeep, "the statements nest too deeply to be reviewed")
	}
	inBlock := make([]bool, len(r.Tokens))
	for _, p := range r.Processes {
		for i := p.First; i < p.End; i++ {
			inBlock[i] = p.Kind != "assign"
		}
		if r.isRead(p.First) {
			r.reviewProcess(p)
		}
	}
	for _, p := range r.Initializers {
		if i := slices.IndexFunc(p.Reads, func(a source.Access) bool { return r.isVariable(p, a.Name) }); i >= 0 && r.isRead(p.First) {
			r.doubtAt(doubtInitializer, p.First, "%s only starts with a value made of %s, but is read as following it; use assign", r.At(p.First), p.Reads[i].Name)
		}
	}
	for name, net := range sorted(t.tidied.Netnames) {
		if net.Attributes["anyconst"]+net.Attributes["anyseq"] != "" && slices.ContainsFunc(net.Bits, bit.isConstant) {
			r.doubt(doubtInitializer, t.place(net.Attributes["src"], ""), "%s is meant to have any value, but is read as having only the one that it is given", name)
		}
	}
	used := mentioned(r.Text, t.design.Top)
	for _, p := range r.Processes {
		if m := p.Module; m != nil && len(p.Properties) > 0 && used[m.Name] && r.isBlackBox(m) {
			r.doubtAt(doubtUnmodelled, p.Properties[0].First, "%s is a black box, so this property is dropped", m.Name)
		}
	}
	for i := range r.Tokens {
		r.reviewToken(i, inBlock[i])
	}
	r.reviewSelectors()
}

func (r *review) isBlackBox(m *source.Module) bool {
	for i := m.First - 1; strings.HasPrefix(r.At(i), "(*"); i-- {
		if strings.Contains(r.At(i), "blackbox") {
			return true
		}
	}
	return false
}

func (r *review) doubtAt(kind string, token int, format string, args ...any) {
	r.doubt(kind, r.Where(token), format, args...)
}

func (r *review) isUsed(token int) bool {
	i, _ := slices.BinarySearchFunc(r.unused, token+1, func(s source.Span, token int) int { return s.End - token })
	return i == len(r.unused) || token < r.unused[i].First
}

func (r *review) isRead(token int) bool { return r.isUsed(token) && !r.Tokens[token].Skipped }

func (r *review) isVariable(p *source.Process, name string) bool {
	return r.variables[name] != nil && (p.Module == nil || !p.Module.Parameters[name])
}

// paths returns those of a module's variable in all its instances. Since read_slang gives a net no place, there they are all of that name.
func (r *review) paths(module *source.Module, name string) []string {
	return slices.DeleteFunc(slices.Clone(r.variables[name]), func(path string) bool {
		owners := r.modules[r.place(r.elaborated.Netnames[path].Attributes["src"], "")]
		return owners != nil && !slices.Contains(owners, module)
	})
}

var (
	// beforeDelay are the words after which #( starts a delay, and no parameters.
	beforeDelay = strings.Fields("assign wire tri wand wor signed ] ) and or xor nand nor xnor not buf bufif0 bufif1 notif0 notif1")
	// unmodelled are the words that Yosys may take without doing what they say.
	unmodelled    = strings.Fields("force release deassign wait fork tri0 tri1 trireg pullup pulldown alias final $isunknown")
	initAttribute = pattern(`\binit\s*=`)
	longDecimal   = pattern(`^\d[\d_]{9,}$`)
	// undefined matches a number with an x or a z.
	undefined = pattern(`'(?:[sS]?[bBoOdDhH][\s\w?]*)?[xXzZ?]`)
)

func (r *review) reviewToken(i int, inBlock bool) {
	switch word := r.At(i); {
	case word == "bind" && r.Name(i+1) != "" && r.variables[word] == nil && (!r.bySlang || r.Tokens[i].Skipped):
		r.doubtAt(doubtBind, i, "bind is dropped, with the assertions that it brings in; it needs read_slang")
	case r.Tokens[i].Skipped && (r.isUsed(i) || r.Is(i, "module")):
		if r.acts(i) {
			r.doubtAt(doubtTranslateOff, i, "Yosys skips this text after translate_off; use `ifdef instead")
		}
	case !r.isRead(i):
	case word == "#" && r.Is(i-1, "<="):
		r.reviewDelay(i)
	case word == "#" && !r.Is(i-1, source.PropertyKeywords...) && (inBlock || !r.Is(i+1, "(") || r.Is(i-1, beforeDelay...)):
		r.doubtAt(doubtDelay, i, "this delay is dropped")
	case slices.Contains(unmodelled, word) && r.variables[word] == nil && !r.Is(i-1, source.PropertyKeywords...):
		r.doubtAt(doubtUnmodelled, i, "the model does not have %s", word)
	case strings.HasPrefix(word, "(*") && initAttribute().MatchString(word):
		r.doubtAt(doubtInitializer, i, "a simulator ignores the attribute init; use initial")
	case word == "@" && inBlock && !strings.HasPrefix(r.At(i-1), "always") && !r.Is(i-2, "property"):
		r.doubtAt(doubtDelay, i, "the model does not wait for this event")
	case word == "$countones" && (r.Is(i-1, "-") || r.Is(r.After(i+1), "-")):
		r.doubtAt(doubtSign, i, "Yosys takes $countones for unsigned, so a difference with it is never negative")
	case word == "signed" && r.Is(i-1, "parameter", "localparam") && r.Is(i+2, "=") && strings.Contains(r.At(i+3), "'") && !r.bySlang:
		r.doubtAt(doubtSign, i, "Yosys drops the sign of %s, since it has no range", r.At(i+1))
	case word == "#" && !inBlock && r.tidied.version < soundSigns && strings.Contains(r.Join(source.Span{First: i, End: r.After(i + 1)}), "('1)"):
		r.doubtAt(doubtSign, i, "this Yosys gives a parameter only one bit of '1")
	case longDecimal().MatchString(word) && number(strings.ReplaceAll(word, "_", "")) > math.MaxInt32 && !r.bySlang:
		r.doubtAt(doubtSign, i, "%s does not fit an integer, and a simulator may cut it to 32 signed bits; give it a width", word)
	case word == "default" && r.Is(i+1, "clocking", "disable"):
		r.doubtAt(doubtUnmodelled, i, "default %s is ignored; write it in each property", r.At(i+1))
	case r.Is(i, "===", "!==") && (undefined().MatchString(r.At(i-1)) || undefined().MatchString(r.At(i+1))):
		r.doubtAt(doubtUnmodelled, i, "the model has no x or z to compare with")
	}
}

// acts reports whether a token is the heart of a property, an assignment, an instance or a failure. Messages alone are harmless.
func (r *review) acts(i int) bool {
	isInstance := r.Name(i) != "" && (r.Is(i+1, "#") && r.Is(i+2, "(") || r.Name(i+1) != "" && r.Is(i+2, "(", "[") && r.Is(i-1, ";", "end", "begin", "generate")) &&
		!r.Is(i, "module", "else", "begin", "end", "initial", "always", "function", "task", "reg", "wire", "logic", "integer")
	isAssignment := r.Is(i, "=", "<=", "++", "--", "+=", "-=", "|=", "&=", "^=") && r.Is(r.Find(i, ";"), ";")
	return isInstance || isAssignment || r.Is(i, source.PropertyKeywords...) || r.Is(i, "$error", "$fatal", "$readmemh", "$readmemb")
}

func (r *review) reviewProcess(p *source.Process) {
	isBlock := strings.HasPrefix(p.Kind, "always")
	for _, call := range p.Calls {
		if r.Is(call.First, "$error", "$fatal") && p.Kind != "initial" && r.isRead(call.First) {
			r.doubtAt(doubtUnmodelled, call.First, "%s is not checked; use assert", r.At(call.First))
		} else if r.Is(call.First, "$readmemh", "$readmemb") && !r.bySlang {
			r.reviewLoad(p, call.First)
		}
	}
	r.reviewOverwrites(p)
	r.reviewLostWrites(p)
	for i := p.First; i < p.End; i++ {
		if r.Is(i, "$past", "$stable", "$changed", "$rose", "$fell") || r.Is(i, "property") && r.Is(i+1, "(") && r.HasEdge(p) {
			r.reviewSample(p, i)
		}
	}
	r.reviewEffects(p)
	if p.Kind == "initial" {
		r.reviewInitial(p)
	}
	if !isBlock && p.Kind != "assign" || r.HasEdge(p) {
		return
	}
	if isBlock {
		r.reviewStaleReads(p)
	}
	if p.Kind == "always" || p.Kind == "assign" {
		r.reviewSensitivity(p)
	}
	if p.Kind == "always" {
		r.reviewConstantBlock(p)
	}
}

// reviewInitial finds a first value that is made of a variable, which Yosys reads as a continuous assignment.
func (r *review) reviewInitial(p *source.Process) {
	for _, read := range p.Reads {
		within := func(s source.Span) bool { return s.First <= read.First && read.First < s.End }
		if len(p.Writes) > 0 && r.isVariable(p, read.Name) && !p.Locals[read.Name] && !slices.ContainsFunc(p.Calls, within) &&
			!slices.ContainsFunc(p.Properties, func(property source.Property) bool { return within(property.Span) }) &&
			!slices.ContainsFunc(p.Writes, func(write source.Access) bool { return write.Name == read.Name }) {
			r.doubtAt(doubtInitializer, read.First, "a first value is made of %s, and may be read as following it", read.Name)
		}
	}
}

// withCalled returns p and the functions and tasks that the names among some of its reads lead to.
func (r *review) withCalled(p *source.Process, reads []source.Access) []*source.Process {
	all := []*source.Process{p}
	for i := 0; i < len(all); i++ {
		if i > 0 {
			reads = all[i].Reads
		}
		for _, read := range reads {
			for _, called := range r.subroutines[read.Name] {
				if (called.Module == nil || called.Module == p.Module) && !slices.Contains(all, called) {
					all = append(all, called)
				}
			}
		}
	}
	return all
}

// readsModule reports whether a read is of a variable of the module around p.
func (r *review) readsModule(p *source.Process, read source.Access) bool {
	return p.Module != nil && r.isVariable(p, read.Name) && !p.Locals[read.Name] && r.subroutines[read.Name] == nil
}

// reviewSensitivity finds a variable that p depends on and does not wait for. Even @* waits only for the arguments of a function.
func (r *review) reviewSensitivity(p *source.Process) {
	listed, hasList := map[string]bool{}, p.Events.End > p.Events.First && !r.Is(p.Events.First+1, "*")
	for i := p.Events.First + 1; hasList && i < p.Events.End; i++ {
		if r.Name(i) != "" && !r.Is(i, "or") {
			end := min(r.Find(i, "or", ","), p.Events.End)
			listed[r.Join(source.Span{First: i, End: end})], i = true, end
		}
	}
	for _, read := range p.Reads {
		listed[read.Name] = listed[read.Name] || !hasList
	}
	for _, write := range p.Writes {
		listed[write.Name] = listed[write.Name] || write.Blocking
	}
	for _, each := range r.withCalled(p, p.Reads) {
		for _, read := range each.Reads {
			if r.readsModule(each, read) && !listed[read.Name] && !listed[r.Join(read.Span)] {
				r.doubtAt(doubtSensitivity, p.First, "a simulator does not run this again when %s changes", read.Name)
				return
			}
		}
	}
}
