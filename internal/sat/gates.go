package sat

import (
	"cmp"
	"slices"
)

// A gate is a set of clauses that define one literal by others: the output is
// the conjunction of the inputs, or else "if first then second else third",
// which includes exclusive or. Its slices last only until the next is found.
type gate struct {
	output  lit
	ite     bool
	inputs  []lit
	clauses []clauseRef
}

// A gateFinder recognises gates in the occurrence lists.
type gateFinder struct {
	s        *Solver
	found    gate
	branches []branch
}

// A branch is a ternary clause, read as one direction of "unless the literal
// unless is true, the output equals value".
type branch struct {
	key    uint64 // unless, then value
	side   lit    // the output's literal in the clause
	clause clauseRef
}

func (b branch) unless() lit { return lit(b.key >> 32) }
func (b branch) value() lit  { return lit(b.key) }

// each calls visit with the gates that define v, until that returns false.
func (f *gateFinder) each(v variable, visit func(*gate) bool) {
	if f.eachAnd(v.Lit(), visit) && f.eachAnd(v.Lit().Not(), visit) {
		f.eachIte(v.Lit(), visit)
	}
}

func (f *gateFinder) eachAnd(output lit, visit func(*gate) bool) bool {
	s, implied := f.s, f.s.watches.of(output.Not())
	binaries := 0
	for _, w := range implied {
		if w.binary() {
			s.marks[w.blocker.Not()] = 1
			binaries++
		}
	}
	if binaries == 0 {
		return true
	}
	s.marks[output] = 1
	more := true
	for _, w := range s.watches.of(output) {
		if w.binary() || binaries == 1 {
			continue
		}
		s.ticks++
		if !slices.ContainsFunc(s.arena.lits(w.clause()), func(l lit) bool { return s.marks[l] == 0 }) {
			if more = visit(f.and(output, w.clause())); !more {
				break
			}
		}
	}
	s.marks[output] = 0
	for _, w := range implied {
		if w.binary() {
			s.marks[w.blocker.Not()] = 0
		}
	}
	return more
}

// and gathers the gate of a clause whose other literals the output refutes.
func (f *gateFinder) and(output lit, long clauseRef) *gate {
	s, g := f.s, &f.found
	*g = gate{output, false, g.inputs[:0], append(g.clauses[:0], long)}
	s.mark(s.arena.lits(long), 2)
	implied := s.watches.of(output.Not())
	s.ticks += 1 + int64(len(implied))/8
	for _, w := range implied {
		if w.binary() && s.marks[w.blocker.Not()] == 2 {
			s.marks[w.blocker.Not()] = 1
			g.inputs, g.clauses = append(g.inputs, w.blocker), append(g.clauses, w.clause())
		}
	}
	return g
}

func (f *gateFinder) eachIte(output lit, visit func(*gate) bool) {
	// A half is two clauses that tie the output to a value, under one condition.
	var half []branch
	branches := f.sortedBranches(output)
	for i := 1; i < len(branches); i++ {
		a, b := branches[i-1], branches[i]
		if a.key != b.key || a.side == b.side {
			continue
		}
		if half == nil || half[0].unless() != a.unless().Not() {
			half = branches[i-1 : i+1]
			continue
		}
		condition, then, otherwise := a.unless().Not(), a.value(), half[0].value()
		if then == otherwise.Not() && then.Var() < condition.Var() {
			continue // the same exclusive or is found with the roles swapped
		}
		g := &f.found
		*g = gate{
			output, true,
			append(g.inputs[:0], condition, then, otherwise),
			append(g.clauses[:0], a.clause, b.clause, half[0].clause, half[1].clause),
		}
		if !visit(g) {
			return
		}
	}
}

// sortedBranches lists the branches whose condition occurs in all four
// combinations of its sign and the output's.
func (f *gateFinder) sortedBranches(output lit) []branch {
	s, all := f.s, f.branches[:0]
	for i, side := range [...]lit{output, output.Not()} {
		for _, w := range s.watches.of(side) {
			if w.binary() || s.arena.header(w.clause()).size != 3 {
				continue
			}
			lits := s.arena.lits(w.clause())
			a := lits[0]
			if a == side {
				a = lits[1]
			}
			b := lits[0] ^ lits[1] ^ lits[2] ^ side ^ a
			s.marks[a] |= 1 << i
			s.marks[b] |= 1 << i
			flip := lit(1 - i)
			all = append(all,
				branch{uint64(a)<<32 | uint64(b^flip), side, w.clause()},
				branch{uint64(b)<<32 | uint64(a^flip), side, w.clause()})
		}
		if len(all) < 4 {
			break
		}
	}
	s.ticks += int64(len(all))
	kept := 0
	for i, b := range all {
		if s.marks[b.unless()]&s.marks[b.unless().Not()] == 3 {
			all[kept], all[i] = b, all[kept]
			kept++
		}
	}
	for _, b := range all {
		s.marks[b.unless()] = 0
	}
	f.branches = all
	s.ticks += 2 * int64(kept)
	slices.SortFunc(all[:kept], func(a, b branch) int { return cmp.Compare(a.key, b.key) })
	return all[:kept]
}
