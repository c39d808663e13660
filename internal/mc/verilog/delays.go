package verilog

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// This file tells the delay that stands for a register's own, as in q <= #1 d, from one that may outlast a cycle.

var (
	duration    = pattern(`^(\d+(?:\.\d+)?)([munpf]?s)?$`)
	timescale   = pattern("`timescale\\s*(\\d+)\\s*([munpf]?s)")
	nanoseconds = map[string]float64{"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1, "ps": 1e-3, "fs": 1e-6}
)

// reviewDelay takes the sign # of a non-blocking assignment. A design does not say how long its cycles are,
// but none is as short as a unit of time, and hardly one as a nanosecond.
func (r *review) reviewDelay(sign int) {
	if r.delayAt(sign) > 1 {
		r.doubtAt(doubtDelay, sign, "this delay is dropped, and may be longer than a cycle")
	}
}

// delayAt returns the most that the delay after a sign # may be, in units of time or in nanoseconds, whichever is longer.
func (r *review) delayAt(sign int) float64 {
	value := source.Span{First: sign + 1, End: r.After(sign + 1)}
	if r.Is(value.End, ".") {
		value.End += 2
	}
	return r.longest(value, r.timeUnit(r.Tokens[sign].File))
}

// timeUnit returns that of a file in nanoseconds, or 1 if it is longer or not stated there. The preprocessor has dropped it.
func (r *review) timeUnit(file string) float64 {
	if _, known := r.timeUnits[file]; !known {
		text, units := strings.Join(r.lines(file), "\n"), []float64{}
		if i := slices.IndexFunc(r.sources, func(s staged) bool { return s.Name == file }); i >= 0 {
			text = string(r.sources[i].Text)
		}
		for _, parts := range timescale().FindAllStringSubmatch(text, -1) {
			units = append(units, float64(number(parts[1]))*nanoseconds[parts[2]])
		}
		if r.timeUnits[file] = 1; len(units) > 0 {
			r.timeUnits[file] = min(slices.Max(units), 1)
		}
	}
	return r.timeUnits[file]
}

// longest returns the time in a number, or the longest that any place gives to a parameter of that name. Anything else may be endless.
func (r *review) longest(value source.Span, unit float64) (longest float64) {
	texts, seen := []string{r.Join(value)}, map[string]bool{}
	for ; len(texts) > 0; texts = texts[1:] {
		text := strings.Trim(texts[0], "()")
		if parts := duration().FindStringSubmatch(text); parts != nil {
			n, _ := strconv.ParseFloat(parts[1], 64)
			longest = max(longest, n*cmp.Or(nanoseconds[parts[2]], unit))
		} else if !seen[text] {
			values := r.valuesOf(text)
			if values == nil {
				return math.Inf(1)
			}
			seen[text], texts = true, append(texts, values...)
		}
	}
	return longest
}

// valuesOf returns all that parameters of a name are set to, or nil if there is none, or one may be set by its position.
func (r *review) valuesOf(name string) (values []string) {
	if known, is := r.values[name]; is {
		return known
	}
	defer func() { r.values[name] = values }()
	for _, setting := range r.design.Parameters {
		if value, is := strings.CutPrefix(setting, name+"="); is {
			values = append(values, value)
		}
	}
	for i := range r.Tokens {
		switch {
		case r.Name(i) != name:
		case r.Is(i-1, ".") && r.Is(i+1, "("):
			values = append(values, r.Join(source.Span{First: i + 1, End: r.After(i + 1)}))
		case !r.Is(i+1, "="):
		case r.maySetByPosition(i):
			return nil
		default:
			values = append(values, r.Join(source.Span{First: i + 2, End: r.Find(i, ",", ";")}))
		}
	}
	if r.variables[name] != nil {
		return nil
	}
	return values
}

// maySetByPosition reports whether an instance has a list of values that is long enough to reach the parameter which a token declares.
func (r *review) maySetByPosition(token int) bool {
	m := slices.IndexFunc(r.Modules, func(m *source.Module) bool { return m.First < token && token < m.End })
	if m < 0 {
		return false
	}
	before := -1 // at least so many parameters come first
	for i := r.Modules[m].First; i < token; i++ {
		if r.Is(i, "parameter") {
			before++
		}
	}
	for i := range r.Tokens {
		if r.Name(i) == r.Modules[m].Name && r.Is(i+1, "#") && !r.Is(i+3, ".", ")") && !r.Is(i-1, "module") {
			values := 1
			for comma := r.Find(i+3, ",", ";"); r.Is(i+2, "(") && r.Is(comma, ","); comma = r.Find(comma+1, ",") {
				values++
			}
			if values > before {
				return true
			}
		}
	}
	return false
}
