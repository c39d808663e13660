// Package linear writes linear Horn clauses as a transition system, and maps its evidence back.
//
// A program counter tells which relation the other states belong to, and an input chooses among the clauses that use it.
package linear

import (
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A System can reach a bad state exactly if its program is unsafe.
type System struct {
	*system.System
	program *program.Program

	states    []term.ID // the first is the program counter
	slots     [][]int   // of each relation, the state of each argument
	locations []int     // of each relation, its value of the counter; 0 is before the first step
	moves     []move    // of each clause
	initial   int       // the clause that gives the first state without a step, or -1
}

// A move is a clause over the states and inputs.
type move struct {
	isChosen, applies term.ID
	next              []term.ID           // by state
	images            map[term.ID]term.ID // of the symbols of the clause
}

// New returns the system of a program in the normal form of package simplify, in the same store.
func New(p *program.Program) *System {
	s := p.Store
	l := &System{System: &system.System{Terms: (*bv.Manager)(handle.NewManager(s))}, program: p, initial: initialClause(p)}
	l.allocate()
	var steps []move
	moves, bad := term.False, term.False
	for i, choice := range l.choices() {
		m := l.move(p.Clauses[i], choice, i == l.initial)
		switch l.moves = append(l.moves, m); {
		case p.Clauses[i].Head.Relation == program.Failure:
			bad = s.Or(bad, m.applies)
		case i != l.initial:
			steps, moves = append(steps, m), s.Or(moves, m.applies)
		}
	}
	first := l.state(program.Atom{Relation: program.Failure})
	if l.initial >= 0 {
		first = l.moves[l.initial].next
	}
	for i, state := range l.states {
		l.States = append(l.States, system.State{Symbol: l.Term(state), Init: l.Term(first[i]), Next: l.Term(l.next(steps, i))})
	}
	l.Constraint, l.Bad = l.Term(s.Or(moves, bad)), l.Term(bad)
	return l
}

// choices returns for each clause the condition on a new input under which it is taken, and none of its rivals.
func (l *System) choices() []term.ID {
	s, rivals, most := l.Store(), map[term.ID][]int{}, 1
	for i, c := range l.program.Clauses {
		if from := l.source(c); c.Head.Relation != program.Failure && i != l.initial {
			rivals[from] = append(rivals[from], i)
			most = max(most, len(rivals[from]))
		}
	}
	input, choices := s.Var("clause", max(bits.Len(uint(most-1)), 1)), slices.Repeat([]term.ID{term.True}, len(l.program.Clauses))
	l.Inputs = append(l.Inputs, l.Term(input))
	for i, c := range l.program.Clauses {
		all := rivals[l.source(c)]
		if k, hasRivals := slices.BinarySearch(all, i); hasRivals && len(all) > 1 {
			choices[i] = s.Make(term.Eq, input, s.Uint(uint64(k), s.Width(input)))
		}
	}
	return choices
}

// next returns the value that the chosen step gives to a state. The commonest needs no condition.
func (l *System) next(steps []move, state int) term.ID {
	s, next := l.Store(), l.states[state]
	var values []term.ID
	when := map[term.ID][]term.ID{}
	for _, m := range steps {
		value := m.next[state]
		if when[value] == nil {
			values = append(values, value)
		}
		if when[value] = append(when[value], m.isChosen); len(when[value]) > len(when[next]) {
			next = value
		}
	}
	for _, value := range slices.DeleteFunc(values, func(value term.ID) bool { return value == next }) {
		next = s.Make(term.Ite, s.Or(when[value]...), value, next)
	}
	return next
}

// allocate gives one state to the parameters of different relations that have the same name and sort.
func (l *System) allocate() {
	type key struct {
		name string
		sort term.Sort
	}
	p, s := l.program, l.program.Store
	l.slots, l.locations = make([][]int, len(p.Relations)), make([]int, len(p.Relations))
	l.states = []term.ID{term.None}
	slots, count := map[key]int{}, 0
	for _, c := range p.Clauses {
		for _, a := range append([]program.Atom{c.Head}, c.Body...) {
			if a.Relation == program.Failure || l.locations[a.Relation] > 0 {
				continue
			}
			count++
			l.locations[a.Relation] = count
			for _, param := range p.Relations[a.Relation].Params {
				k := key{s.Name(param), s.Sort(param)}
				for slices.Contains(l.slots[a.Relation], slots[k]) {
					k.name += "'"
				}
				if slots[k] == 0 {
					slots[k], l.states = len(l.states), append(l.states, s.Symbol(k.name, k.sort))
				}
				l.slots[a.Relation] = append(l.slots[a.Relation], slots[k])
			}
		}
	}
	l.states[0] = s.Var("counter", max(bits.Len(uint(count)), 1))
}

// initialClause returns the only clause without a body, if it just sets some arguments to constants, or else -1.
func initialClause(p *program.Program) int {
	isFact := func(c program.Clause) bool { return len(c.Body) == 0 }
	i := slices.IndexFunc(p.Clauses, isFact)
	if i < 0 || slices.ContainsFunc(p.Clauses[i+1:], isFact) || p.Clauses[i].Constraint != term.True || p.Clauses[i].Head.Relation == program.Failure {
		return -1
	}
	seen := map[term.ID]bool{}
	for _, arg := range p.Clauses[i].Head.Args {
		if op := p.Store.Op(arg); op != term.Const && (op != term.Var || seen[arg]) {
			return -1
		}
		seen[arg] = true
	}
	return i
}

// state returns the value of each state at an atom, and before the first step for the failure. A state that is not in use is zero.
func (l *System) state(a program.Atom) []term.ID {
	s, values := l.Store(), make([]term.ID, len(l.states))
	for i, state := range l.states {
		values[i] = s.Nth(s.Sort(state), 0)
	}
	if a.Relation != program.Failure {
		values[0] = l.location(a.Relation)
		for j, arg := range a.Args {
			values[l.slots[a.Relation][j]] = arg
		}
	}
	return values
}

func (l *System) location(relation int) term.ID {
	return l.Store().Uint(uint64(l.locations[relation]), l.Store().Width(l.states[0]))
}

// source returns the value of the counter at which a clause applies.
func (l *System) source(c program.Clause) term.ID {
	if len(c.Body) == 0 {
		return l.Store().Nth(l.Store().Sort(l.states[0]), 0)
	}
	return l.location(c.Body[0].Relation)
}

func (l *System) move(c program.Clause, choice term.ID, isInitial bool) move {
	s, images, atoms := l.Store(), map[term.ID]term.ID{}, c.Body
	if isInitial {
		atoms = []program.Atom{c.Head}
	}
	for _, a := range atoms {
		for j, arg := range a.Args {
			if s.Op(arg) == term.Var {
				images[arg] = l.states[l.slots[a.Relation][j]]
			}
		}
	}
	m := term.NewMapper(s, s)
	for _, symbol := range s.Symbols(c.Terms()...) {
		if images[symbol] == term.None {
			images[symbol] = s.Symbol(s.Name(symbol), s.Sort(symbol))
			l.Inputs = append(l.Inputs, l.Term(images[symbol]))
		}
		m.Replace(symbol, images[symbol])
	}
	isChosen := s.And(s.Make(term.Eq, l.states[0], l.source(c)), choice)
	c = c.Mapped(m.Map)
	return move{isChosen, s.And(isChosen, c.Constraint), l.state(c.Head), images}
}

// Solution returns what an inductive invariant says at each relation.
func (l *System) Solution(invariant term.ID) program.Solution {
	s, solution := l.Store(), make(program.Solution, len(l.program.Relations))
	for r, relation := range l.program.Relations {
		if solution[r] = term.False; l.locations[r] > 0 {
			solution[r] = s.Substitution(l.states, l.state(program.Atom{Relation: r, Args: relation.Params})).Map(invariant)
		}
	}
	return solution
}

// Derivation returns the clauses that a trace takes, which has all values and ends in a bad state.
func (l *System) Derivation(trace system.Trace) (d program.Derivation) {
	for k, frame := range trace {
		m := term.NewModel(l.Store(), func(symbol term.ID) term.ID { return system.ID(frame[l.Term(symbol)]) })
		add := func(clause int) {
			step := program.Step{Clause: clause, Values: map[term.ID]term.ID{}}
			if len(l.program.Clauses[clause].Body) > 0 {
				step.Premises = []int{len(d) - 1}
			}
			for symbol, image := range l.moves[clause].images {
				step.Values[symbol] = system.ID(frame[l.Term(image)])
			}
			d = append(d, step)
		}
		if k == 0 && l.initial >= 0 {
			add(l.initial)
		}
		for i, c := range l.program.Clauses {
			if i != l.initial && (c.Head.Relation == program.Failure) == (k == len(trace)-1) && m.Holds(l.moves[i].applies) {
				add(i)
				break
			}
		}
	}
	return d
}
