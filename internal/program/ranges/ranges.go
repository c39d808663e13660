// Package ranges solves programs with floats, by the ranges, classes and orders of their parameters.
//
// Each relation starts with the strongest rung of every ladder of facts, such as x <= 0, x <= 1, x <= 2 and so on, and steps down
// while some clause has a model against it. That is Houdini (Flanagan and Leino) on the thresholds of an interval analysis.
package ranges

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// proofShare is the part of the budget that one proof may take. A fact that needs more is given up.
const proofShare = 32

// pruningTicks is about half a second to shorten a solution, whatever is left of the budget.
const pruningTicks = 20_000_000

// A ladder is formulas over the parameters of a relation, each of which implies the next. It is true once it is empty.
type ladder []term.ID

type search struct {
	*program.Program
	work    *meter.Meter
	opts    option.Set
	proof   int64      // the most ticks for one
	ladders [][]ladder // by relation
}

// Applies reports whether a program has floats.
func Applies(p *program.Program) bool {
	return slices.ContainsFunc(p.Clauses, func(c program.Clause) bool { return float.Occurs(p.Store, c.Terms()...) })
}

// Solve returns a solution of p, or nil if it finds none within the limit of work. With one it may go past that.
func Solve(work *meter.Meter, p *program.Program, opts *option.Set) program.Solution {
	s := &search{Program: p, work: work, opts: *opts, proof: work.Left() / proofShare, ladders: newLadders(p)}
	for todo := slices.Clone(p.Clauses); len(todo) > 0 && !work.Spent(); todo = todo[1:] {
		head := todo[0].Head.Relation
		if head != program.Failure && s.weaken(todo[0]) {
			todo = append(todo, s.users(head)...)
		}
	}
	isBroken := func(c program.Clause) bool { return c.Head.Relation == program.Failure && !s.holds(c) }
	if work.Spent() || slices.ContainsFunc(p.Clauses, isBroken) {
		return nil
	}
	limit := work.Limit
	work.Limit, s.proof = work.Ticks+pruningTicks, max(s.proof, pruningTicks/proofShare)
	s.prune()
	work.Limit = limit
	return s.solution()
}

func (s *search) users(relation int) []program.Clause {
	return slices.DeleteFunc(slices.Clone(s.Clauses), func(c program.Clause) bool {
		return !slices.ContainsFunc(c.Body, func(a program.Atom) bool { return a.Relation == relation })
	})
}

func (s *search) solution() program.Solution {
	solution := make(program.Solution, len(s.ladders))
	for r, ladders := range s.ladders {
		var facts []term.ID
		for _, l := range ladders {
			facts = append(facts, l[:min(len(l), 1)]...)
		}
		solution[r] = s.Store.And(s.Store.Conjuncts(facts...)...)
	}
	return solution
}

// refute looks for a model of the body of a clause against a formula.
func (s *search) refute(c program.Clause, claim term.ID) (v *lower.Verdict, result sat.Result) {
	formulas, solution := []term.ID{c.Constraint, s.Store.Not(claim)}, s.solution()
	for _, a := range c.Body {
		formulas = append(formulas, s.Instance(solution, a))
	}
	s.work.Within(s.proof, func() { v, result = lower.Decide(s.work, s.Store, s.opts, formulas) })
	return v, result
}

// weaken steps down each ladder of the head until the clause implies it, and reports whether it had to.
func (s *search) weaken(c program.Clause) (isWeaker bool) {
	ladders, m := s.ladders[c.Head.Relation], s.At(c.Head)
	for i := 0; i < len(ladders) && !s.work.Spent(); {
		if len(ladders[i]) == 0 {
			i++
			continue
		}
		v, result := s.refute(c, m.Map(ladders[i][0]))
		switch isWeaker = isWeaker || result != sat.Unsat; result {
		case sat.Unsat:
			i++
		case sat.Unknown:
			ladders[i] = nil
		case sat.Sat:
			for j := range ladders {
				for len(ladders[j]) > 0 && !v.Word(m.Map(ladders[j][0])).Bit(0) {
					ladders[j] = ladders[j][1:]
				}
			}
		}
	}
	return isWeaker
}

// holds proves a clause, one fact of its head at a time.
func (s *search) holds(c program.Clause) bool {
	return !slices.ContainsFunc(s.Store.Conjuncts(s.Instance(s.solution(), c.Head)), func(fact term.ID) bool {
		_, result := s.refute(c, fact)
		return result != sat.Unsat
	})
}

// prune drops the facts that the proof does not need, the last ladders first. A fact may be needed only by one that goes later.
func (s *search) prune() {
	for isShorter := true; isShorter; {
		isShorter = false
		for r, ladders := range slices.Backward(s.ladders) {
			users := s.users(r)
			slices.SortStableFunc(users, func(c, d program.Clause) int { return c.Head.Relation - d.Head.Relation }) // failures first
			for i, l := range slices.Backward(ladders) {
				if ladders[i] = nil; len(l) > 0 && slices.ContainsFunc(users, func(c program.Clause) bool { return !s.holds(c) }) {
					ladders[i] = l
				} else {
					isShorter = isShorter || len(l) > 0
				}
			}
		}
	}
}
