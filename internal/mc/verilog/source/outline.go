package source

import "strings"

// A Module is a module, an interface or a program.
type Module struct {
	Span
	Name       string
	Parameters map[string]bool
}

// A Process is a procedural block, a continuous assignment, a property outside any block, a function or a task.
type Process struct {
	Span
	Kind   string  // its keyword; assign also for a net that is declared with its value, and property for assert and the like
	Name   string  // of a function or a task
	Module *Module // or nil
	Events Span    // of the block's own @, with that sign
	Body   int

	Reads, Writes []Access
	Properties    []Property
	Calls         []Span          // the statements that call a system task
	Locals        map[string]bool // what it declares
}

// An Access is a use of a name, which need not be that of a variable.
type Access struct {
	Span // with its selects
	Name string
	// Blocking says of a write that it takes effect at once.
	Blocking bool
	// Statement is, for a write, the token that ends the assignment.
	Statement int
	// Stale says of a read that the process may get there without a blocking write of the name.
	Stale bool

	arm  *arm
	loop int // the first token of the outermost loop around it, or 0
}

// An arm is a branch of an if or a case.
type arm struct {
	end     int  // of its statement
	forkEnd *int // of the last branch
	outer   *arm
}

// MayPrecede reports whether one execution of a process may get to b after a.
func (a Access) MayPrecede(b Access) bool {
	if a.loop != 0 && a.loop == b.loop {
		return true
	}
	for arm := a.arm; arm != nil; arm = arm.outer {
		if arm.end <= b.First && b.First < *arm.forkEnd {
			return false
		}
	}
	return a.First < b.First
}

// Encloses reports whether a is in a branch, and b in that branch or in one inside it.
func (a Access) Encloses(b Access) bool {
	for arm := b.arm; arm != nil; arm = arm.outer {
		if arm == a.arm {
			return true
		}
	}
	return false
}

// A Property is a statement such as assert, with its label and its actions.
type Property struct {
	Span
	Keyword   int
	Condition Span // without the parentheses
}

// HasEdge reports whether p waits for an edge.
func (t *Text) HasEdge(p *Process) bool {
	for i := p.Events.First; i < p.Events.End; i++ {
		if t.Is(i, "posedge", "negedge", "edge", "$global_clock") {
			return true
		}
	}
	return false
}

// PropertyKeywords start a Property.
var PropertyKeywords = []string{"assert", "assume", "cover", "restrict"}

// outline finds the items of modules. Generate blocks are looked through, as if all their branches were taken.
func (t *Text) outline() {
	var module *Module
	declares := "" // what the declaration at hand does
	for i := 0; i < len(t.Tokens); {
		p := &parser{Text: t, Process: &Process{Span: Span{i, i + 1}, Kind: t.At(i), Module: module, Locals: map[string]bool{}}, at: i + 1}
		switch word := t.At(i); word {
		case "module", "macromodule", "interface", "program":
			if module == nil {
				if t.Is(p.at, "automatic", "static") {
					p.at++
				}
				module = &Module{Span{i, len(t.Tokens)}, t.Name(p.at), map[string]bool{}}
				t.Modules = append(t.Modules, module)
			}
		case "endmodule", "endinterface", "endprogram":
			if module != nil {
				module.End, module = i+1, nil
			}
		case "always", "always_comb", "always_ff", "always_latch", "initial", "final":
			if t.Is(p.at, "@") {
				p.Events = Span{p.at, t.After(p.at + 1)}
				p.at = p.Events.End
			}
			p.Body = p.at
			p.statement()
			p.finish()
		case "assert", "assume", "cover", "restrict":
			if p.Kind, p.at = "property", i; t.Is(i-1, ":") && t.Name(i-2) != "" && !t.Is(i-3, "begin", "end") {
				p.First = i - 2
			}
			p.Body = p.First
			p.property(p.First)
			p.finish()
		case "function", "task":
			p.subroutine("end" + word)
			p.finish()
		case "property", "sequence", "specify", "class", "covergroup", "clocking":
			if end := t.Find(i, "end"+word, "endmodule"); t.Is(end, "end"+word) {
				p.at = end
			}
		case "for":
			p.at = t.After(i + 1)
		case "parameter", "localparam", "specparam", "defparam", "typedef", "enum", "genvar", "let":
			declares = "constant"
		case "assign", "wire", "tri", "tri0", "tri1", "triand", "trior", "wand", "wor", "uwire":
			declares = "net"
		case ";", "input", "output", "inout":
			declares = ""
		case "=":
			p.declaration(declares)
		}
		i = max(p.at, i+1)
	}
}

// declaration takes the value after the sign =, at which p starts.
func (p *parser) declaration(declares string) {
	sign := p.First
	for depth := 0; p.First > 0 && (depth > 0 || p.Text.Name(p.First) == "" && !p.Is(p.First, "{") || p.Is(p.First-1, ".")); {
		switch p.First--; p.At(p.First) {
		case "]", "}":
			depth++
		case "[", "{":
			depth--
		}
	}
	p.at = p.Find(sign, ",", ";")
	p.read(Span{sign + 1, p.at})
	p.write(Span{p.First, sign}, true)
	switch p.End, p.Kind = p.at, "assign"; {
	case declares == "net":
		p.finish()
	case declares == "":
		p.Initializers = append(p.Initializers, p.Process)
	case p.Module != nil:
		p.Module.Parameters[p.Text.Name(p.First)] = true
	}
}

// maxDepth bounds the recursion over statements. A chain of else-ifs counts as nested.
const maxDepth = 5000

// A parser walks through the statements of one process.
type parser struct {
	*Text
	*Process
	at, depth int
	written   []string // the names that every path to here writes, in their order
	isWritten map[string]bool
	arm       *arm
	loop      int
}

func (p *parser) finish() {
	p.End = min(p.at, len(p.Tokens))
	p.Processes = append(p.Processes, p.Process)
}

func (p *parser) skip(words ...string) bool {
	found := p.Is(p.at, words...)
	if found {
		p.at++
	}
	return found
}

// until parses statements up to one of the words. The end of the module stops it too, lest one misreading spread.
func (p *parser) until(words ...string) {
	for p.at < len(p.Tokens) && !p.skip(words...) && !p.Is(p.at, "endmodule") {
		p.statement()
	}
	p.label()
}

func (p *parser) label() {
	if p.Is(p.at, ":") {
		p.at += 2
	}
}

// brackets reads what is in the next brackets, and returns that.
func (p *parser) brackets() Span {
	inside := Span{p.at + 1, p.After(p.at) - 1}
	p.read(inside)
	p.at = p.After(p.at)
	return inside
}

func (p *parser) subroutine(end string) {
	p.Body = p.Find(p.at, ";") + 1
	for i := p.at; i < p.Body; i++ {
		if p.Locals[p.Text.Name(i)] = true; p.Process.Name == "" && p.Is(i+1, "(", ";") {
			p.Process.Name = p.Text.Name(i)
		}
	}
	p.at = p.Body
	p.until(end)
}

func (p *parser) statement() {
	start, word := p.at, p.At(p.at)
	p.at++
	if p.depth++; p.depth > maxDepth {
		p.TooDeep, p.at = min(start, len(p.Tokens)-1), len(p.Tokens)
	}
	defer func() { p.depth-- }()
	if p.loop == 0 && p.Is(start, "for", "foreach", "while", "do", "repeat", "forever") {
		p.loop = start
		defer func() { p.loop = 0 }()
	}
	switch {
	case p.depth > maxDepth || word == ";" || word == "":
	case word == "begin" || word == "fork":
		p.label()
		p.until("end", "join", "join_any", "join_none")
	case word == "if":
		p.brackets()
		forkEnd := new(int)
		then := p.branch(forkEnd)
		if p.skip("else") {
			p.join(then, p.branch(forkEnd))
		}
	case word == "case" || word == "casez" || word == "casex":
		p.cases()
	case word == "for":
		for part, end := 0, p.After(p.at)-1; p.at < end; part++ {
			if p.at++; part == 1 { // the condition, in which <= compares
				p.read(Span{p.at, p.Find(p.at, ";")})
				p.at = p.Find(p.at, ";")
			} else {
				p.simple(p.Find(p.at, ";"), true)
			}
		}
		p.at++
		p.statement()
	case p.Is(start, "while", "repeat", "foreach", "wait", "@", "#"):
		if p.brackets(); p.Is(p.at, ".") { // as in #0.5
			p.at += 2
		}
		p.statement()
	case p.Is(start, "unique", "unique0", "priority", "forever", "do") || strings.HasPrefix(word, "(*"):
		p.statement()
	case p.Is(start, PropertyKeywords...):
		p.at = start
		p.property(start)
	case p.Is(p.at, ":") && p.Is(p.at+1, PropertyKeywords...):
		p.at++
		p.property(start)
	case p.skip(":"):
		p.statement()
	default:
		p.at = start
		p.simple(p.Find(start, ";"), p.Process.Name != "")
		if p.at++; word[0] == '$' {
			p.Calls = append(p.Calls, Span{start, min(p.at, len(p.Tokens))})
		}
	}
}

// branch parses a statement that may not run, and returns the names that it is the first to write.
// The branches of one fork share its end.
func (p *parser) branch(forkEnd *int) map[string]bool {
	before, names := len(p.written), map[string]bool{}
	p.arm = &arm{forkEnd: forkEnd, outer: p.arm}
	p.statement()
	p.arm.end, *forkEnd = p.at, p.at
	p.arm = p.arm.outer
	for _, name := range p.written[before:] {
		names[name] = true
		delete(p.isWritten, name)
	}
	p.written = p.written[:before]
	return names
}

// join marks what all branches write.
func (p *parser) join(branches ...map[string]bool) {
	counts := map[string]int{}
	for _, names := range branches {
		for name := range names {
			if counts[name]++; counts[name] == len(branches) {
				p.mark(name)
			}
		}
	}
}

func (p *parser) mark(name string) {
	if p.isWritten == nil {
		p.isWritten = map[string]bool{}
	}
	if !p.isWritten[name] {
		p.isWritten[name], p.written = true, append(p.written, name)
	}
}

// cases takes the items for complete. If they are not, what they write is a latch, and the netlist shows that.
func (p *parser) cases() {
	p.brackets()
	p.skip("inside")
	var branches []map[string]bool
	forkEnd := new(int)
	for p.at < len(p.Tokens) && !p.skip("endcase") && !p.Is(p.at, "endmodule") {
		if p.skip("default") {
			p.skip(":")
		} else {
			colon := p.Find(p.at, ":", "?", ";")
			for open := 0; p.Is(colon, "?") || open > 0 && p.Is(colon, ":"); colon = p.Find(colon+1, ":", "?", ";") {
				if open--; p.Is(colon, "?") {
					open += 2
				}
			}
			p.read(Span{p.at, colon})
			p.at = colon + 1
		}
		branches = append(branches, p.branch(forkEnd))
	}
	p.join(branches...)
}

func (p *parser) property(start int) {
	property := Property{Span: Span{First: start}, Keyword: p.at}
	p.at = p.Find(p.at, "(", ";")
	property.Condition = p.brackets()
	forkEnd, isBare := new(int), p.Is(p.at, ";")
	if !p.Is(p.at, "else") {
		p.branch(forkEnd)
	}
	if !isBare && p.skip("else") {
		p.branch(forkEnd)
	}
	property.End = min(p.at, len(p.Tokens))
	for len(p.Calls) > 0 && p.Calls[len(p.Calls)-1].First > start {
		p.Calls = p.Calls[:len(p.Calls)-1]
	}
	p.Properties = append(p.Properties, property)
}

var (
	assignments = []string{"=", "<=", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "<<<=", ">>>="}
	types       = []string{
		"reg", "logic", "bit", "byte", "shortint", "int", "longint", "integer", "time", "real", "var",
		"static", "automatic", "input", "output", "inout", "localparam", "parameter",
	}
)

// simple parses an assignment, a call or a declaration. If that is not automatic, its value is given only once.
func (p *parser) simple(end int, automatic bool) {
	start, sign := p.at, min(p.Find(p.at, append(assignments, ";")...), end)
	p.at = end
	declares := p.Is(start, types...) || p.Text.Name(start) != "" && p.Text.Name(start+1) != "" && !p.Is(start, "return", "disable", "assign", "force")
	for i := start; declares && i < end; i = p.After(i) {
		if i < sign || p.Is(i-1, ",") {
			p.Locals[p.Text.Name(i)] = true
		}
	}
	switch reads := len(p.Reads); {
	case sign == end && !declares:
		p.read(Span{start, end})
	case sign == start: // as in ++i
		p.read(Span{start, end})
		p.write(Span{start, end}, true)
	case sign < end:
		if !p.Is(sign, "=", "<=") {
			p.read(Span{start, sign})
		}
		p.read(Span{sign, end})
		if declares && !automatic && !p.Is(start, "automatic", "localparam", "parameter") {
			p.Initializers = append(p.Initializers, &Process{Span: Span{sign - 1, end}, Module: p.Module, Reads: p.Reads[reads:]})
		}
		p.write(Span{start, sign}, !p.Is(sign, "<="))
	}
}

// reference returns the name at token i with its selects and members.
func (p *parser) reference(i int) Access {
	end := i + 1
	for p.Is(end, "[") || p.Is(end, ".") && p.Text.Name(end+1) != "" {
		if p.Is(end, ".") {
			end++
		}
		end = p.After(end)
	}
	return Access{Span: Span{i, end}, Name: p.Text.Name(i), arm: p.arm, loop: p.loop}
}

func (p *parser) read(s Span) {
	for i := s.First; i < s.End; i++ {
		if p.Text.Name(i) != "" && !p.Is(i-1, ".") {
			access := p.reference(i)
			access.Stale = !p.isWritten[access.Name]
			p.Reads = append(p.Reads, access)
		}
	}
}

func (p *parser) write(s Span, blocking bool) {
	for i := s.First; i < s.End; i++ {
		switch {
		case p.Is(i, "["):
			p.read(Span{i, p.After(i)})
			i = p.After(i) - 1
		case p.Text.Name(i) != "" && !p.Is(i-1, ".") && !p.Is(i, types...):
			access := p.reference(i)
			access.Blocking, access.Statement = blocking, p.at
			if p.Writes = append(p.Writes, access); blocking {
				p.mark(access.Name)
			}
		}
	}
}
