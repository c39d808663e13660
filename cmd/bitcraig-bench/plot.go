package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The plot has no background, and only middle tones, which read on white and on black.
const (
	plotWidth, plotHeight    = 720.0, 400.0
	left, right, top, bottom = 64.0, 700.0, 36.0, 350.0
	ink                      = "#7d8590"
)

var colours = []string{"#14a085", "#e0752d", "#4c8dea", "#b868d8", "#b59a10"}

// cactus plots, for each solver, the times of its answers in rising order.
func (b *benchmark) cactus() string {
	times, fastest := make([][]float64, len(b.solvers)), b.limit.Seconds()/10
	for _, outcomes := range b.outcomes {
		for k, o := range outcomes {
			if o.status == answered {
				times[k], fastest = append(times[k], o.seconds), min(fastest, o.seconds)
			}
		}
	}
	lowest, highest := math.Floor(math.Log10(max(fastest, 1e-4))), math.Log10(b.limit.Seconds())
	x := func(scripts int) float64 { return left + (right-left)*float64(scripts)/float64(len(b.scripts)) }
	y := func(seconds float64) float64 {
		return bottom - (bottom-top)*max(0, math.Log10(seconds)-lowest)/(highest-lowest)
	}

	var svg strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	text := func(x, y float64, anchor, content string) {
		add(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(content))
	}
	rule := func(seconds float64, style string) {
		add(`<path d="M%g %.1fH%g" stroke="%s" %s/>`, left, y(seconds), right, ink, style)
		text(left-8, y(seconds)+4, "end", fmt.Sprintf("%g s", seconds))
	}
	add(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" role="img" font-family="system-ui, sans-serif" font-size="13" fill="%s">`,
		plotWidth, plotHeight, ink)
	add(`<title>The time that each solver needs to answer so many scripts</title>`)
	for power := int(lowest); y(math.Pow10(power)) > top+16; power++ {
		rule(math.Pow10(power), `stroke-opacity=".3"`)
	}
	rule(b.limit.Seconds(), `stroke-dasharray="4 4"`)
	for n := 0; n <= len(b.scripts); n += tickStep(len(b.scripts)) {
		text(x(n), bottom+19, "middle", fmt.Sprint(n))
	}
	text((left+right)/2, plotHeight-8, "middle", fmt.Sprintf("Scripts answered within that time each, of %d (lower is better)", len(b.scripts)))

	for k, s := range b.solvers {
		slices.Sort(times[k])
		var points []string
		for i, seconds := range times[k] {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(i+1), y(seconds)))
		}
		colour, column := colours[k%len(colours)], left+min(180, (right-left)/float64(len(b.solvers)))*float64(k)
		add(`<marker id="dot%d" viewBox="-1 -1 2 2" markerWidth="2.5" markerHeight="2.5"><circle r="1" fill="%s"/></marker>`, k, colour)
		add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2" marker-start="url(#dot%d)" marker-mid="url(#dot%[3]d)" marker-end="url(#dot%[3]d)"/>`,
			strings.Join(points, " "), colour, k)
		add(`<path d="M%.1f %gh18" stroke="%s" stroke-width="3"/>`, column, top-20, colour)
		add(`<text x="%.1f" y="%g" fill="%s" font-weight="bold">%s: %d</text>`, column+24, top-16, colour, html.EscapeString(s.name), len(points))
	}
	add("</svg>")
	return svg.String()
}

// tickStep returns a round step that cuts n into ten pieces at most.
func tickStep(n int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if n <= 10*step {
				return step
			}
		}
	}
}
