// Package stats keeps the figures of a run, and what it is doing now.
package stats

import (
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"time"
)

// A Stat is one line of a report.
type Stat struct{ Name, Value string }

type counter struct {
	name   string
	value  int64
	isTime bool
}

// maxListed bounds the lines for single answers, so that a long run does not grow.
const maxListed = 1000

// A Log holds counters in the order of their first use, and a line for each answer. The zero Log is empty.
type Log struct {
	counters []counter
	listed   []Stat
	progress atomic.Pointer[string]
}

func (l *Log) counter(name string, isTime bool) *int64 {
	i := slices.IndexFunc(l.counters, func(c counter) bool { return c.name == name && c.isTime == isTime })
	if i < 0 {
		i, l.counters = len(l.counters), append(l.counters, counter{name: name, isTime: isTime})
	}
	return &l.counters[i].value
}

// Add adds n to a counter.
func (l *Log) Add(name string, n int64) { *l.counter(name, false) += n }

// Count returns the value of a counter.
func (l *Log) Count(name string) int64 { return *l.counter(name, false) }

// Peak raises a counter to n.
func (l *Log) Peak(name string, n int) {
	c := l.counter(name, false)
	*c = max(*c, int64(n))
}

// AddTime adds d to a clock.
func (l *Log) AddTime(name string, d time.Duration) { *l.counter(name, true) += int64(d) }

// Time starts a clock, which the returned function stops.
func (l *Log) Time(name string) func() {
	start := time.Now()
	return func() { l.AddTime(name, time.Since(start)) }
}

// List adds a numbered line for one answer.
func (l *Log) List(kind, format string, args ...any) {
	if n := len(l.listed); n < maxListed {
		l.listed = append(l.listed, Stat{fmt.Sprint(kind, " ", n+1), fmt.Sprintf(format, args...)})
	}
}

// Stats returns the counters and clocks, and then the listed answers.
func (l *Log) Stats() []Stat {
	var stats []Stat
	for _, c := range l.counters {
		if c.isTime {
			stats = append(stats, Stat{c.name + " time", fmt.Sprintf("%.3f s", time.Duration(c.value).Seconds())})
		} else {
			stats = append(stats, Stat{c.name, strconv.FormatInt(c.value, 10)})
		}
	}
	return append(stats, l.listed...)
}

// Report says what the run is doing.
func (l *Log) Report(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	l.progress.Store(&text)
}

// Progress returns the last report. It alone may be called from another goroutine.
func (l *Log) Progress() string {
	if text := l.progress.Load(); text != nil {
		return *text
	}
	return ""
}
