package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// The shifts keep tiny values from ruling a ratio.
const (
	secondsShift   = 0.05
	megabytesShift = 16
	sizeShift      = 1
)

// A mean is a geometric mean of ratios.
type mean struct{ logs, count float64 }

func (m *mean) add(ours, theirs, shift float64) {
	m.logs, m.count = m.logs+math.Log((ours+shift)/(theirs+shift)), m.count+1
}

func (m mean) String() string { return figure("%.3f", math.Exp(m.logs/m.count)) }

func figure(format string, x float64) string {
	if math.IsNaN(x) {
		return "–"
	}
	return fmt.Sprintf(format, x)
}

// charged is the time of a run, where no answer is as bad as running out of time.
func (b *benchmark) charged(o outcome) float64 {
	if o.status != answered {
		return b.limit.Seconds()
	}
	return o.seconds
}

type table struct{ strings.Builder }

func (t *table) header(cells ...string) {
	t.row(cells...)
	t.row(append([]string{":--"}, slices.Repeat([]string{"--:"}, len(cells)-1)...)...)
}

func (t *table) row(cells ...string) {
	escape := strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "[", `\[`, "*", `\*`, "`", "\\`", "\n", " ")
	for _, cell := range cells {
		t.WriteString("| " + escape.Replace(cell) + " ")
	}
	t.WriteString("|\n")
}

func (b *benchmark) markdown() string {
	return fmt.Sprintf(`%s
The limit is %g s, and a script without an answer counts as that long. A ratio is %s's figure over the
row's, as a geometric mean after adding %g s, %d MB and %d. Memory and size are compared where both answered.

%s`, b.summary(), b.limit.Seconds(), b.solvers[0].name, secondsShift, megabytesShift, sizeShift, b.details())
}

func (b *benchmark) summary() string {
	var t table
	t.header("Solver", "Answered", "Wrong", "Total time (s)", "Time ratio", "Memory ratio", "Size ratio")
	for k, s := range b.solvers {
		var seconds, megabytes, size mean
		statuses, total := map[status]int{}, 0.0
		for _, outcomes := range b.outcomes {
			ours, theirs := outcomes[0], outcomes[k]
			statuses[theirs.status]++
			if total += b.charged(theirs); k == 0 {
				continue
			}
			seconds.add(b.charged(ours), b.charged(theirs), secondsShift)
			if ours.status == answered && theirs.status == answered {
				megabytes.add(ours.megabytes, theirs.megabytes, megabytesShift)
				size.add(float64(ours.size), float64(theirs.size), sizeShift)
			}
		}
		t.row(s.name, fmt.Sprint(statuses[answered], " of ", len(b.scripts)), fmt.Sprint(statuses[wrong]), figure("%.1f", total),
			seconds.String(), megabytes.String(), size.String())
	}
	return t.String()
}

func (b *benchmark) details() string {
	var t table
	header := []string{"Script"}
	for _, s := range b.solvers {
		header = append(header, s.name+" (s)", "MB", "Size")
	}
	t.header(header...)
	for i, script := range b.scripts {
		cells := []string{strings.TrimSuffix(filepath.Base(script), ".smt2")}
		for _, o := range b.outcomes[i] {
			if o.status == answered {
				cells = append(cells, figure("%.3f", o.seconds), figure("%.0f", o.megabytes), fmt.Sprint(o.size))
			} else {
				cells = append(cells, string(o.status), "–", "–")
			}
		}
		t.row(cells...)
	}
	return t.String()
}
