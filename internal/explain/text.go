package explain

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/infix"
)

const (
	labelColumns = 16
	// The text lists so many items of a kind, and gives so many lines to a formula.
	maxItems        = 40
	maxFormulaLines = 200
)

// WriteText writes the report for a terminal of the given width.
func (r *Report) WriteText(w io.Writer, width int, colour bool) error {
	t := newTerminal(width, colour)
	t.words(bold, r.Script+":")
	t.words(plain, " "+r.summary())
	for _, message := range r.Errors {
		t.line(0)
		t.words(red, "error: "+message)
	}
	t.notes(0, r.Notes)
	for _, verdict := range r.Horn {
		t.horn(verdict)
	}
	skipped := 0
	for i, q := range r.Queries {
		if !q.isStudied {
			skipped++
			continue
		}
		t.heading(0, fmt.Sprintf("Query %d, line %d", i+1, q.Line))
		t.query(q)
		for v, c := range q.Cuts {
			t.heading(2, fmt.Sprintf("Cut %d of %d", v+1, len(q.Cuts)))
			if c.Relation != nil {
				t.put(plain, ", at "+relationName(*c.Relation))
			}
			t.cut(q, c)
		}
	}
	if skipped > 0 {
		t.line(0)
		t.blank()
		t.notes(0, []string{fmt.Sprintf("This leaves out %d of the %d queries; --query N shows any one, and --json all.", skipped, len(r.Queries))})
	}
	if r.History != nil {
		t.history(r.History)
	}
	t.line(0)
	_, err := t.out.WriteTo(w)
	return err
}

func (r *Report) summary() string {
	results := map[string]int{}
	for _, c := range r.Checks {
		results[c.Result]++
	}
	var facts []string
	for _, result := range []string{"unsat", "sat", "unknown"} {
		if len(r.Checks) == 1 && results[result] == 1 {
			facts = append(facts, result)
		} else if results[result] > 0 {
			facts = append(facts, fmt.Sprint(results[result], " ", result))
		}
	}
	cuts := 0
	for _, q := range r.Queries {
		cuts += len(q.Cuts)
	}
	if cuts > 0 || len(r.Horn) == 0 {
		facts = append(facts, spelling.Count(cuts, "interpolant", "interpolants"))
	}
	return strings.Join(facts, ", ")
}

func (t *terminal) heading(indent int, text string) {
	t.line(0)
	t.blank()
	t.line(indent)
	t.put(bold, text)
}

func (t *terminal) notes(indent int, notes []string) {
	for _, note := range notes {
		t.line(indent)
		t.words(yellow, note)
	}
}

// field starts a labelled line. What follows lines up after the label.
func (t *terminal) field(s style, label string) {
	t.line(4)
	t.put(s, label)
	t.indent = labelColumns
	t.pad(labelColumns)
}

func (t *terminal) list(s style, items []string) {
	if len(items) > maxItems {
		items = append(slices.Clip(items[:maxItems]), fmt.Sprintf("and %d more", len(items)-maxItems))
	} else if len(items) == 0 {
		t.put(faint, "none")
	}
	for i, item := range items {
		if i > 0 {
			item = " " + item
		}
		if i < len(items)-1 {
			item += ","
		}
		t.put(s, item)
	}
}

func (t *terminal) query(q *query) {
	if q.Proof != nil {
		t.field(faint, "proof")
		t.words(plain, spelling.Count(q.Proof.Size, "step", "steps")+", "+spellSeconds(q.Proof.Seconds))
	}
	labels := map[bool][]string{}
	for _, p := range q.Parts {
		for _, a := range p.Assertions {
			if label := a.Name; a.Used != nil {
				if label == "" {
					label = fmt.Sprint("#", a.Position+1)
				}
				labels[*a.Used] = append(labels[*a.Used], label)
			}
		}
	}
	if len(labels) > 0 {
		t.field(faint, "used")
		t.list(plain, labels[true])
		t.field(faint, "not used")
		t.list(plain, labels[false])
	}
	if q.Loop != nil {
		t.loop(q.Loop)
	}
	t.notes(4, q.Notes)
}

func (t *terminal) cut(q *query, c *cut) {
	names := map[bool][]string{}
	for v, p := range q.Parts {
		inA := c.First <= v && v <= c.Last
		names[inA] = append(names[inA], p.Name)
	}
	t.field(sideA, "A")
	t.list(plain, names[true])
	t.field(sideB, "B")
	t.list(plain, names[false])

	var shared, read []string
	var values [2][]string
	for _, s := range c.Shared {
		if shared = append(shared, s.Infix); len(s.Reads) == 0 {
			continue
		}
		if s.Reads[0] == [2]int{max(s.Width, 1) - 1, 0} {
			read = append(read, s.Infix)
		} else {
			read = append(read, fmt.Sprintf("%s[%v]", s.Infix, s.Reads))
		}
		values[0], values[1] = append(values[0], s.Infix+" = "+s.A), append(values[1], s.Infix+" = "+s.B)
	}
	t.field(faint, "shared")
	t.list(variable, shared)
	t.field(faint, "reads")
	t.list(variable, read)
	t.formula("interpolant", c.formula)
	for side, m := range []sample{c.SampleA, c.SampleB} {
		if m.Interpolant != nil && len(read) > 0 {
			t.field([]style{sideA, sideB}[side], fmt.Sprintf("%v on %c", *m.Interpolant, 'A'+side))
			t.list(plain, values[side])
		}
	}
	t.field(faint, "method")
	t.words(plain, fmt.Sprintf("%s, size %d", c.Method, c.Size))
	t.stages("stages", c.Stages)
	if !slices.ContainsFunc(c.Stages, func(s stage) bool { return len(c.ProofStages) == 1 && s.Name == c.ProofStages[0].Name }) {
		t.stages("from proof", c.ProofStages)
	}
	t.notes(4, c.Notes)
}

func (t *terminal) formula(label string, f infix.Formula) {
	t.field(bold, label)
	l := layout{terminal: t, formula: f, lastLine: t.lines + maxFormulaLines}
	l.write(f[0], 0)
	label = "where"
	for _, n := range f {
		if l.stopped = l.stopped || n.Name != "" && t.lines > l.lastLine; n.Name != "" && !l.stopped {
			t.field(faint, label)
			t.put(yellow, n.Name)
			t.put(plain, " = ")
			l.write(n, 0)
			label = ""
		}
	}
	if l.stopped {
		t.notes(labelColumns, []string{ellipsis + " The rest is left out here; --json has all of it."})
	}
}

func (t *terminal) stages(label string, stages []stage) {
	for _, s := range stages {
		t.field(faint, label)
		t.put(plain, fmt.Sprintf("%-13s", s.Name))
		t.put(plain, fmt.Sprintf("%8d", s.Size))
		t.put(faint, fmt.Sprintf("%10s", spellSeconds(s.Seconds)))
		label = ""
	}
}

func spellSeconds(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%.1f ms", 1000*seconds)
	}
	return fmt.Sprintf("%.2f s", seconds)
}
