package verilog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The kinds of Property.
const (
	kindAssert = "assert"
	kindAssume = "assume"
	kindCover  = "cover"
	kindLive   = "live" // assert property (s_eventually ...)
	kindFair   = "fair" // assume property (s_eventually ...)
)

// propertyKinds are by type of cell. A $check has its kind as a parameter.
var propertyKinds = map[string]string{
	"$assert": kindAssert, "$assume": kindAssume, "$cover": kindCover, "$live": kindLive, "$fair": kindFair, "$check": "check",
}

// A Property is a statement such as assert, in one instance and one turn of any generate loop.
type Property struct {
	Kind     string
	Place    string // FILE:LINE
	Label    string // or empty
	Instance string // its path from the top module, or empty
	// Copy counts from 1 among properties that nothing else tells apart, such as the turns of a loop. Otherwise it is 0.
	Copy int
	// Unchecked, if set, is an ErrDoubt that says why the model cannot decide it.
	Unchecked error

	cell  string
	order int
}

func (p Property) String() string {
	text := p.Place + ": " + map[string]string{kindAssume: "assumption", kindFair: "assumption", kindCover: "cover", kindAssert: "assertion", kindLive: "assertion"}[p.Kind]
	if p.Label != "" {
		text += " " + p.Label
	}
	if p.Instance != "" {
		text += " in " + p.Instance
	}
	if p.Copy > 0 {
		text += fmt.Sprint(" #", p.Copy)
	}
	return text
}

// unlabelled starts the name of a property without a label.
const unlabelled = "property$"

// instanceOf returns the path before the name of a cell or a net.
func instanceOf(name string) string {
	if path, isInternal := strings.CutPrefix(name, `$flatten`); isInternal {
		path, _, _ = strings.Cut(path, ".$")
		return strings.ReplaceAll(path, `\`, "")
	} else if strings.HasPrefix(name, "$") {
		return ""
	}
	return name[:max(strings.LastIndexByte(name, '.'), 0)]
}

// properties returns those of a netlist, by file and line.
func (t *Translation) properties(m *module) (properties []Property) {
	for name, c := range sorted(m.Cells) {
		p := Property{Kind: cmp.Or(c.Parameters["FLAVOR"], propertyKinds[c.Type]), Instance: instanceOf(name), cell: name}
		if propertyKinds[c.Type] == "" {
			continue
		}
		p.Place = t.place(c.Attributes["place"], cmp.Or(map[string]string{kindLive: kindAssert, kindFair: kindAssume}[p.Kind], p.Kind))
		p.Label = name[strings.LastIndexByte(name, '.')+1:]
		if order, isUnlabelled := strings.CutPrefix(p.Label, unlabelled); isUnlabelled {
			order, _, _ = strings.Cut(order, "$")
			p.Label, p.order = "", number(order)
		}
		properties = append(properties, p)
	}
	file := func(p Property) string { return strings.TrimRight(p.Place, "0123456789") }
	slices.SortStableFunc(properties, func(a, b Property) int { // a shorter number is a smaller one
		return cmp.Or(cmp.Compare(file(a), file(b)), len(a.Place)-len(b.Place), cmp.Compare(a.Place, b.Place),
			cmp.Compare(a.Instance, b.Instance), a.order-b.order)
	})
	copies := map[string][]int{}
	for i, p := range properties {
		copies[p.String()] = append(copies[p.String()], i)
	}
	for _, indices := range copies {
		for n := 0; n < len(indices) && len(indices) > 1; n++ {
			properties[indices[n]].Copy = n + 1
		}
	}
	return properties
}

// count says how many properties of each kind were read.
func count(properties []Property) string {
	amount := func(noun string, kinds ...string) string {
		n := len(slices.DeleteFunc(slices.Clone(properties), func(p Property) bool { return !slices.Contains(kinds, p.Kind) }))
		if n != 1 {
			noun += "s"
		}
		return fmt.Sprint(n, " ", noun)
	}
	return fmt.Sprintf("%s, %s and %s", amount("assertion", kindAssert, kindLive), amount("assumption", kindAssume, kindFair), amount("cover", kindCover))
}

// assemble makes the model of what write_btor wrote, in which each property is a bad line with the name of its cell.
// It gives each its role, in the order of the source, and puts the design's names where a waveform shows them. Yosys names
// a wire on a line that extends it by no bits, which gets an output here, and leaves the state behind an output without a name.
func (t *Translation) assemble(text string, properties []Property) error {
	var lines, outputs [][]string
	nameless, failures := map[string]int{}, map[string]string{} // the line of such a state by its id, and the operands of bad lines
	enables, lastID := map[string]string{}, 0                   // a failure is the conjunction of its enable and the rest
	for line := range strings.Lines(text) {
		content, _, _ := strings.Cut(strings.TrimSpace(line), " ; ") // which may hold a temporary path
		words := strings.Fields(content)
		if len(words) < 3 || words[0] == ";" {
			continue
		}
		lastID = number(words[0])
		switch name := words[len(words)-1]; {
		case words[1] == "bad":
			failures[name] = words[2]
			continue
		case words[1] == "and":
			enables[words[0]] = words[3]
		case words[1] == "state" && len(words) == 3:
			nameless[words[0]] = len(lines)
		case words[1] == "uext" && len(words) == 6:
			outputs = append(outputs, []string{words[0], name})
		case words[1] == "output" && len(words) == 4:
			if i, is := nameless[words[2]]; is {
				lines[i] = append(lines[i], name)
				delete(nameless, words[2])
			}
		}
		lines = append(lines, words)
	}
	for _, words := range lines {
		t.BTOR2 = fmt.Appendln(t.BTOR2, strings.Join(words, " "))
	}
	add := func(words ...any) int {
		lastID++
		t.BTOR2 = fmt.Appendln(t.BTOR2, append([]any{lastID}, words...)...)
		return lastID
	}
	for _, output := range outputs {
		add("output", output[0], output[1])
	}
	// owed is true while s_eventually has been asked for and has not come true.
	owed := func(asked, met string) int {
		sort := add("sort bitvec 1")
		zero, before := add("zero", sort), add("state", sort)
		now := add("and", sort, add("or", sort, before, asked), "-"+met)
		add("init", sort, before, zero)
		add("next", sort, before, now)
		return now
	}
	var live []Property
	for _, p := range properties {
		name := printable(p.cell)
		fails, found := failures[name]
		switch delete(failures, name); {
		case !found:
			return fmt.Errorf("%v is not in the model that Yosys wrote", p)
		case p.Kind == kindAssume:
			add("constraint", "-"+fails)
			t.Assumptions = append(t.Assumptions, p)
		case p.Kind == kindFair:
			add("fair", -owed(fails, failures[name+".met"]))
			t.fairness = append(t.fairness, p)
		case p.Kind == kindLive: // it fails if a loop is all owed, which is to say that one stays so from some step on
			owes := owed(fails, failures[name+".met"])
			sort := add("sort bitvec 1")
			zero, since := add("zero", sort), add("state", sort)
			add("init", sort, since, zero)
			add("next", sort, since, add("or", sort, since, add("input", sort)))
			broken := add("state", sort)
			add("init", sort, broken, zero)
			add("next", sort, broken, add("or", sort, broken, add("and", sort, since, -owes)))
			add("justice 1", add("and", sort, since, -broken), name)
			live = append(live, p)
		default:
			add("bad", fails, name)
			t.Properties = append(t.Properties, p)
		}
		if delete(failures, name+".met"); p.Kind == kindAssert || p.Kind == kindLive {
			t.enables = append(t.enables, cmp.Or(enables[fails], fails))
		}
	}
	if t.Properties = append(t.Properties, live...); len(failures) > 0 {
		return fmt.Errorf("the model that Yosys wrote has %d properties that the design lacks", len(failures))
	}
	return nil
}

// printable returns a name as write_btor spells it.
func printable(name string) string {
	spelled := []byte(name)
	for i, c := range spelled {
		if c <= ' ' || c >= 0x7f {
			spelled[i] = '?'
		}
	}
	return string(spelled)
}
