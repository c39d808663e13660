package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/itp/separate"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
)

// A failure is a wrong reply. Those of one kind count as the same while a script is shrunk.
type failure struct{ kind, detail string }

func (f *failure) Error() string { return f.kind + ": " + f.detail }

// A claim is what a reply says of some formulas.
type claim struct {
	formulas []sexpr
	verdict  string
	failure  failure // if z3 says the opposite
}

type assertion struct {
	name    string
	formula sexpr
}

// A hearing follows a script and its replies, and collects their claims.
type hearing struct {
	declarations []sexpr
	declared     map[string]bool
	assertions   []assertion
	levels       []int
	checked      []assertion // with the assumptions
	verdict      string
	cuts         []singleCut // since the last check

	claims                  []claim
	interpolants, constants int
	timedOut                bool
}

// A singleCut is the answer to a get-interpolant.
type singleCut struct {
	inA         []bool
	interpolant sexpr
}

// hear returns a failure if a reply is wrong on its face.
func hear(script, replies []sexpr) (*hearing, error) {
	h := &hearing{declared: map[string]bool{}}
	if len(replies) != len(script) {
		return nil, &failure{"lost replies", fmt.Sprintf("%d commands got %d replies:\n%s", len(script), len(replies), format(replies))}
	}
	for i, command := range script {
		if err := h.follow(command, replies[i]); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// needs holds the verdict without which a question must fail.
var needs = map[string]string{"get-value": "sat", "get-unsat-core": "unsat", "get-interpolant": "unsat", "get-interpolants": "unsat"}

// refusals holds the errors of queries that have no interpolant in the logic.
var refusals = []string{separate.ErrUnnamed.Error(), separate.ErrManyCells.Error(), theory.ErrUniverse.Error()}

var numbers = regexp.MustCompile(`\d+`)

func (h *hearing) follow(command, reply sexpr) error {
	needed, isError := needs[command.Head()], reply.Head() == "error"
	switch isApt := needed == "" || needed == h.verdict; {
	case !isApt && isError:
		return nil
	case !isApt:
		return &failure{"an answer without its verdict", command.String()}
	case isError && strings.Contains(reply.At(1).Atom, "time limit"):
		h.timedOut = true
		return nil
	case isError && slices.ContainsFunc(refusals, func(refusal string) bool { return strings.Contains(reply.At(1).Atom, refusal) }):
		return nil
	case isError:
		return &failure{"error " + numbers.ReplaceAllString(reply.At(1).Atom, "N"), command.String()}
	}
	switch command.Head() {
	case "declare-sort":
		h.declarations = append(h.declarations, command)
	case "declare-fun", "declare-const":
		h.declarations, h.declared[command.At(1).Atom] = append(h.declarations, command), true
	case "assert":
		a := assertion{formula: command.At(1)}
		if a.formula.Head() == "!" {
			a = assertion{a.formula.At(3).Atom, a.formula.At(1)}
		}
		h.assertions, h.verdict = append(h.assertions, a), ""
	case "push":
		h.levels, h.verdict = append(h.levels, len(h.assertions)), ""
	case "pop":
		last := len(h.levels) - 1
		h.assertions, h.levels, h.verdict = h.assertions[:h.levels[last]], h.levels[:last], ""
	case "check-sat", "check-sat-assuming":
		h.followCheck(command.At(1).List, reply.Atom)
	case "get-value":
		h.followValues(reply.List)
	case "get-unsat-core":
		inCore := h.listed(reply.List)
		h.claim("unsat", "wrong core", reply, h.formulas(func(i int) bool { return inCore[i] || h.checked[i].name == "" }))
	case "get-interpolant":
		return h.followCut(singleCut{h.listed(command.At(1).List), reply})
	case "get-interpolants":
		var t tree
		t.read(command.Tail())
		return h.followTree(t, reply.List)
	}
	return nil
}

func (h *hearing) claim(verdict, kind string, reply sexpr, formulas ...[]sexpr) {
	h.claims = append(h.claims, claim{slices.Concat(formulas...), verdict, failure{kind, reply.String()}})
}

// retract drops the claim of the last verdict, for a stronger one that is easier to check.
func (h *hearing) retract() {
	if n := len(h.claims) - 1; n >= 0 && h.claims[n].failure.kind == "wrong verdict" {
		h.claims = h.claims[:n]
	}
}

func (h *hearing) formulas(keep func(position int) bool) (formulas []sexpr) {
	for i, a := range h.checked {
		if keep(i) {
			formulas = append(formulas, a.formula)
		}
	}
	return formulas
}

func everywhere(int) bool { return true }

func (h *hearing) listed(names []sexpr) []bool {
	is := make([]bool, len(h.checked))
	for i, a := range h.checked {
		is[i] = a.name != "" && slices.ContainsFunc(names, func(name sexpr) bool { return name.Atom == a.name })
	}
	return is
}

func (h *hearing) followCheck(assumptions []sexpr, verdict string) {
	h.checked, h.verdict, h.cuts = slices.Clone(h.assertions), verdict, nil
	for _, f := range assumptions {
		h.checked = append(h.checked, assertion{formula: f})
	}
	if verdict == "unknown" {
		h.timedOut = true
	} else {
		h.claim(verdict, "wrong verdict", atom(verdict), h.formulas(everywhere))
	}
}

func (h *hearing) followValues(pairs []sexpr) {
	var equations []sexpr
	for _, pair := range pairs {
		equations = append(equations, list("=", pair.List))
	}
	h.retract()
	h.claim("sat", "wrong model", list(pairs), equations, h.formulas(everywhere))
}

// A tree has the names at each node in post-order, and the parent of each but the last.
type tree struct {
	parts  [][]sexpr
	parent map[int]int
}

// read adds a subtree in SMTInterpol's notation, and returns its root.
func (t *tree) read(items []sexpr) (root int) {
	if t.parent == nil {
		t.parent = map[int]int{}
	}
	var children []int
	for _, item := range items {
		if item.Atom == "" && item.Head() != "and" {
			children = append(children, t.read(item.List))
			continue
		}
		root = len(t.parts)
		for _, child := range children {
			t.parent[child] = root
		}
		t.parts, children = append(t.parts, slices.Collect(item.All())), []int{root}
	}
	return root
}

// followTree claims that each node and its children's interpolants imply its own, which is false at the root.
func (h *hearing) followTree(t tree, interpolants []sexpr) error {
	root := len(t.parts) - 1
	if len(interpolants) != root {
		return &failure{"wrong number of interpolants", list(interpolants).String()}
	}
	nodeOf := slices.Repeat([]int{root}, len(h.checked))
	for v, names := range slices.Backward(t.parts) {
		for i, is := range h.listed(names) {
			if is {
				nodeOf[i] = v
			}
		}
	}
	h.retract()
	for v, goal := range append(slices.Clip(interpolants), atom("false")) {
		step := h.formulas(func(i int) bool { return nodeOf[i] == v })
		for child := range v {
			if t.parent[child] == v {
				step = append(step, interpolants[child])
			}
		}
		h.claim("unsat", "wrong interpolant", list("node", v, "of", list(interpolants)), step, []sexpr{list("not", goal)})
		if v == root {
			break
		}
		if err := h.count(goal, func(i int) bool {
			u := nodeOf[i]
			for u < v {
				u = t.parent[u]
			}
			return u == v
		}); err != nil {
			return err
		}
	}
	return nil
}

// count checks the symbols of an interpolant.
func (h *hearing) count(interpolant sexpr, inA func(position int) bool) error {
	if h.interpolants++; interpolant.Atom == "true" || interpolant.Atom == "false" {
		h.constants++
	}
	for _, side := range [][]sexpr{h.formulas(inA), h.formulas(func(i int) bool { return !inA(i) })} {
		occurs := map[string]bool{}
		for e := range list(side).All() {
			occurs[e.Atom] = true
		}
		for e := range interpolant.All() {
			if h.declared[e.Atom] && !occurs[e.Atom] {
				return &failure{"symbol not shared", e.Atom + " in " + interpolant.String()}
			}
		}
	}
	return nil
}

func (c singleCut) within(d singleCut) bool {
	for i, is := range c.inA {
		if is && !d.inA[i] {
			return false
		}
	}
	return true
}

// followCut claims that an answer is an interpolant, and that it makes a sequence with the earlier ones, if their sides are nested.
func (h *hearing) followCut(c singleCut) error {
	h.retract()
	implies := func(kind string, from, to singleCut) {
		between := h.formulas(func(i int) bool { return to.inA[i] && !from.inA[i] })
		h.claim("unsat", kind, list(from.interpolant, "then", to.interpolant), between, []sexpr{from.interpolant, list("not", to.interpolant)})
	}
	implies("wrong interpolant", singleCut{make([]bool, len(c.inA)), atom("true")}, c)
	implies("wrong interpolant", c, singleCut{slices.Repeat([]bool{true}, len(c.inA)), atom("false")})
	h.cuts = slices.DeleteFunc(h.cuts, func(d singleCut) bool { return !c.within(d) && !d.within(c) })
	for _, d := range h.cuts {
		if c.within(d) {
			implies("cuts do not fit", c, d)
		} else {
			implies("cuts do not fit", d, c)
		}
	}
	h.cuts = append(h.cuts, c)
	return h.count(c.interpolant, func(i int) bool { return c.inA[i] })
}

// isEvident reports whether formulas have false among them.
func isEvident(formulas []sexpr) bool {
	return slices.ContainsFunc(formulas, func(f sexpr) bool { return f.Atom == "false" || f.Head() == "not" && f.At(1).Atom == "true" })
}

// judge asks z3 about every claim. It reports whether z3 confirmed them all, and a failure if it refuted one.
func (h *hearing) judge(ctx context.Context, z *z3) (confirmed bool, err error) {
	commands, asked := slices.Concat(h.declarations, declareDiff(h.declarations)), map[string]bool{}
	var open []claim
	for _, c := range h.claims {
		conjunction := list("and", "true", c.formulas)
		if key := c.verdict + conjunction.String(); !asked[key] && (c.verdict == "sat" || !isEvident(c.formulas)) {
			asked[key], open = true, append(open, c)
			if strings.Contains(key, "@diff") {
				conjunction = withDiffAxioms(conjunction)
			}
			commands = append(commands, list("push"), list("assert", conjunction), checkOf(h.declarations), list("pop"))
		}
	}
	verdicts, err := z.ask(ctx, commands)
	if err != nil {
		return false, err
	}
	confirmed = len(verdicts) == len(open)
	for i, verdict := range verdicts {
		switch {
		case strings.HasPrefix(verdict, "(error"):
			z.stop() // its levels may be out of step
			if strings.Contains(verdict, "canceled") || strings.Contains(verdict, "timeout") {
				return false, nil
			}
			return false, &failure{"z3 says " + numbers.ReplaceAllString(verdict, "N"), verdict}
		case verdict != "sat" && verdict != "unsat":
			confirmed = false
		case verdict != open[i].verdict:
			return false, &open[i].failure
		}
	}
	return confirmed, nil
}
