package transform

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxComparedCases is the most cases of which each pair is tested for overlap.
	maxComparedCases = 1 << 11
	// maxOverlaps is the most earlier cases that a case is told from one by one.
	maxOverlaps = 8
)

// A branch is a case of a disjunction, as it relates to the others.
type branch struct {
	marks         []term.ID // conditions that tell it from the cases that it excludes
	earlier       []int     // cases that may hold with it, up to one more than maxOverlaps
	overlapsLater bool
}

// selectors returns formulas of which at most one holds. Whenever the conditions of a case hold, so does its selector under
// some choices. A case that excludes all others is selected by the few conditions that show this, such as a program counter.
func (v *inputSolver) selectors(cases []solution) []term.ID {
	s, branches := v.store, v.branches(cases)
	taken, anyEarlier := make([]term.ID, len(cases)), term.False
	for i, b := range branches {
		if taken[i] = cases[i].guard(s); b.earlier == nil && !b.overlapsLater {
			taken[i] = s.And(b.marks...)
		}
		if len(b.earlier) > maxOverlaps {
			taken[i] = s.And(taken[i], s.Not(anyEarlier))
		} else {
			for _, j := range b.earlier {
				taken[i] = s.And(taken[i], s.Not(taken[j]))
			}
		}
		if b.overlapsLater {
			v.choices = append(v.choices, s.Var("choice", 0))
			taken[i] = s.And(taken[i], v.choices[len(v.choices)-1])
		}
		anyEarlier = s.Or(anyEarlier, taken[i])
	}
	return taken
}

func (v *inputSolver) branches(cases []solution) []branch {
	branches := make([]branch, len(cases))
	mark := func(i int, condition term.ID) {
		if !slices.Contains(branches[i].marks, condition) {
			branches[i].marks = append(branches[i].marks, condition)
		}
	}
	for i, c := range cases {
		if len(cases) > maxComparedCases {
			branches[i] = branch{earlier: make([]int, maxOverlaps+1), overlapsLater: true}
			continue
		}
		contradicted := v.contradiction(c)
		for j := i + 1; j < len(cases); j++ {
			others := cases[j].conditions
			if k := slices.IndexFunc(others, func(t term.ID) bool { return contradicted(t) != term.None }); k >= 0 {
				mark(i, contradicted(others[k]))
				mark(j, others[k])
			} else if branches[i].overlapsLater = true; len(branches[j].earlier) <= maxOverlaps {
				branches[j].earlier = append(branches[j].earlier, i)
			}
		}
	}
	return branches
}

// contradiction returns the function that finds a condition of c that a formula plainly contradicts, or None.
func (v *inputSolver) contradiction(c solution) func(term.ID) term.ID {
	s, opposites, equations := v.store, map[term.ID]term.ID{}, map[term.ID]term.ID{}
	fixes := func(formula term.ID) (t, constant term.ID) {
		for i, arg := range s.Args(formula) {
			if s.Op(formula) == term.Eq && s.Op(arg) == term.Const {
				return s.Arg(formula, 1-i), arg
			}
		}
		return term.None, term.None
	}
	for _, condition := range c.conditions {
		opposites[s.Not(condition)] = condition
		if t, _ := fixes(condition); t != term.None {
			equations[t] = condition
		}
	}
	return func(formula term.ID) term.ID {
		if t, constant := fixes(formula); equations[t] != term.None {
			if _, other := fixes(equations[t]); other != constant {
				return equations[t]
			}
		}
		return opposites[formula]
	}
}

// selection returns the value of an input in whichever case is taken. The commonest one needs no test.
func (v *inputSolver) selection(input term.ID, cases []solution, taken []term.ID) term.ID {
	s := v.store
	var values []term.ID
	when := map[term.ID][]term.ID{}
	for i, c := range cases {
		value, defined := c.values[input]
		if !defined {
			value = input
		}
		if when[value] == nil {
			values = append(values, value)
		}
		when[value] = append(when[value], taken[i])
	}
	v.visits -= len(cases)
	slices.SortStableFunc(values, func(a, b term.ID) int { return len(when[b]) - len(when[a]) })
	result := values[0]
	for _, value := range values[1:] {
		result = s.Make(term.Ite, s.Or(when[value]...), value, result)
	}
	return result
}
