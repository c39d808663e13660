package verilog

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An Assertion is where a bad property comes from.
type Assertion struct {
	Place    string // FILE:LINE
	Label    string // or empty
	Instance string // its path from the top module, or empty
}

func (a Assertion) String() string {
	text := a.Place + ": assertion"
	if a.Label != "" {
		text += " " + a.Label
	}
	if a.Instance != "" {
		text += " in " + a.Instance
	}
	return text
}

// unlabelled matches the names that the script elaborate gives.
var unlabelled = pattern(`^assert_\d+$`)

// assertionNamed returns the assertion that Yosys calls name.
func assertionNamed(name, place string) Assertion {
	dot := strings.LastIndexByte(name, '.')
	a := Assertion{Place: place, Instance: name[:max(dot, 0)]}
	if !unlabelled().MatchString(name[dot+1:]) {
		a.Label = name[dot+1:]
	}
	return a
}

// compare orders assertions by file and line. A shorter number is a smaller one.
func (a Assertion) compare(b Assertion) int {
	file := func(a Assertion) string { return strings.TrimRight(a.Place, "0123456789") }
	return cmp.Or(cmp.Compare(file(a), file(b)), len(a.Place)-len(b.Place), cmp.Compare(a.Place, b.Place), cmp.Compare(a.Instance, b.Instance))
}

// annotate puts the bad properties of Yosys's model in the order of the source,
// and the design's names where a waveform shows them. Yosys names a wire on a line that extends
// it by no bits, which gets an output here, and leaves the state behind an output without a name.
func annotate(text string, place func(src, keyword string) string) (model []byte, assertions []Assertion) {
	type bad struct {
		Assertion
		words []string
	}
	var bads []bad
	var lines, added [][]string
	nameless := map[string]int{} // the line of such a state, by its id
	lastID := 0
	for line := range strings.Lines(text) {
		content, src, _ := strings.Cut(strings.TrimSpace(line), " ; ") // which may hold a temporary path
		words := strings.Fields(content)
		if len(words) < 3 || words[0] == ";" {
			continue
		}
		lastID, _ = strconv.Atoi(words[0])
		switch name := words[len(words)-1]; {
		case words[1] == "bad":
			bads = append(bads, bad{assertionNamed(name, place(src, "assert")), words[1:]})
			continue
		case words[1] == "state" && len(words) == 3:
			nameless[words[0]] = len(lines)
		case words[1] == "uext" && len(words) == 6:
			added = append(added, []string{"output", words[0], name})
		case words[1] == "output" && len(words) == 4:
			if i, is := nameless[words[2]]; is {
				lines[i] = append(lines[i], name)
				delete(nameless, words[2])
			}
		}
		lines = append(lines, words)
	}
	slices.SortStableFunc(bads, func(a, b bad) int { return a.compare(b.Assertion) })
	for _, b := range bads {
		added, assertions = append(added, b.words), append(assertions, b.Assertion)
	}
	for _, words := range lines {
		model = fmt.Appendln(model, strings.Join(words, " "))
	}
	for i, words := range added {
		model = fmt.Appendln(model, lastID+1+i, strings.Join(words, " "))
	}
	return model, assertions
}
