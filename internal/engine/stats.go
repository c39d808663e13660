package engine

import (
	"fmt"
	"slices"
	"strconv"
	"time"
)

// A Stat is one line of a report.
type Stat struct{ Name, Value string }

type counter struct {
	name   string
	value  int64
	isTime bool
}

// maxListed bounds the lines for single interpolants, so that a long run does not grow.
const maxListed = 1000

// statistics are counters in the order of their first use, and a line for each interpolant.
type statistics struct {
	counters     []counter
	interpolants []Stat
}

func (s *statistics) counter(name string, isTime bool) *int64 {
	i := slices.IndexFunc(s.counters, func(c counter) bool { return c.name == name && c.isTime == isTime })
	if i < 0 {
		i, s.counters = len(s.counters), append(s.counters, counter{name: name, isTime: isTime})
	}
	return &s.counters[i].value
}

func (s *statistics) add(name string, n int64) { *s.counter(name, false) += n }

func (s *statistics) peak(name string, n int) {
	c := s.counter(name, false)
	*c = max(*c, int64(n))
}

func (s *statistics) addTime(name string, d time.Duration) { *s.counter(name, true) += int64(d) }

// time starts a clock, which the returned function stops.
func (s *statistics) time(name string) func() {
	start := time.Now()
	return func() { s.addTime(name, time.Since(start)) }
}

func (s *statistics) list(i Interpolant, size int) {
	s.add("interpolants by "+i.Method, 1)
	s.add("interpolant size", int64(size))
	for _, stage := range i.Stages {
		s.add(stage.Name+" size", int64(stage.Size))
		s.addTime(stage.Name, stage.Time)
	}
	if n := len(s.interpolants); n < maxListed {
		s.interpolants = append(s.interpolants, Stat{fmt.Sprint("interpolant ", n+1), fmt.Sprintf("%s, size %d", i.Method, size)})
	}
}

// Stats returns the time and the size of each stage, summed over all calls, and then the method of each interpolant.
func (e *Engine) Stats() []Stat {
	var stats []Stat
	for _, c := range e.stats.counters {
		if c.isTime {
			stats = append(stats, Stat{c.name + " time", fmt.Sprintf("%.3f s", time.Duration(c.value).Seconds())})
		} else {
			stats = append(stats, Stat{c.name, strconv.FormatInt(c.value, 10)})
		}
	}
	return append(stats, e.stats.interpolants...)
}
