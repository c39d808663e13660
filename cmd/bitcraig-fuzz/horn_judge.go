package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/bitcraig/bitcraig/internal/base/fault"
)

// The judge of Horn problems lists all values. It evaluates the text, and shares no code with the solver.

// A value is a word, a truth value with the width 1, or an array of two truth values as a word.
type value struct{ bits, width uint64 }

func word(bits, width uint64) value { return value{bits & (1<<width - 1), width} }

func truth(holds bool) value {
	if holds {
		return value{1, 1}
	}
	return value{0, 1}
}

func (v value) signed() int64 { return int64(v.bits<<(64-v.width)) >> (64 - v.width) }

// A binding is a list of names with their values.
type binding struct {
	name  string
	value value
	outer *binding
}

// forEach calls visit with each way to bind sorted variables, until that returns false.
func (b *binding) forEach(variables []sexpr, visit func(*binding) bool) bool {
	if len(variables) == 0 {
		return visit(b)
	}
	width := uint64(2)
	if variables[0].At(1).Atom == "Bool" {
		width = 1
	}
	for bits := range uint64(1) << width {
		if !(&binding{variables[0].Head(), value{bits, width}, b}).forEach(variables[1:], visit) {
			return false
		}
	}
	return true
}

// definitions are the define-fun of a model, by name.
type definitions map[string]sexpr

// evaluate panics on what is no term.
func (d definitions) evaluate(e sexpr, b *binding) value {
	for at := b; at != nil && e.Atom != ""; at = at.outer {
		if at.name == e.Atom {
			return at.value
		}
	}
	name := e.Atom + e.Head()
	switch {
	case e.Atom != "" && e.Atom[0] == '#':
		bits, _ := strconv.ParseUint(name[2:], 2, 64) // all constants here are binary
		return value{bits, uint64(len(name) - 2)}
	case name == "let":
		inner := b
		for _, pair := range e.At(1).List {
			inner = &binding{pair.Head(), d.evaluate(pair.At(1), b), inner}
		}
		return d.evaluate(e.At(2), inner)
	case name == "forall" || name == "exists":
		wanted := truth(name == "forall")
		return truth(b.forEach(e.At(1).List, func(b *binding) bool { return d.evaluate(e.At(2), b) == wanted }) == (name == "forall"))
	}
	args := make([]value, 0, 3)
	for _, arg := range e.Tail() {
		args = append(args, d.evaluate(arg, b))
	}
	if definition, isDefined := d[name]; isDefined {
		var inner *binding
		for i, parameter := range definition.At(2).List {
			inner = &binding{parameter.Head(), args[i], inner}
		}
		return d.evaluate(definition.At(4), inner)
	} else if name == "" {
		return applyIndexed(e.At(0), args[0])
	}
	return applyOperator(name, args)
}

func applyIndexed(operator sexpr, x value) value {
	index := func(i int) uint64 {
		n, _ := strconv.ParseUint(operator.At(2+i).Atom, 10, 64) // the solver has printed it
		return n
	}
	switch operator.At(1).Atom {
	case "const":
		return value{3 * x.bits, 2}
	case "extract":
		return word(x.bits>>index(1), index(0)-index(1)+1)
	case "zero_extend":
		return word(x.bits, x.width+index(0))
	case "sign_extend":
		return word(uint64(x.signed()), x.width+index(0))
	}
	panic("unknown operator " + operator.String())
}

func applyOperator(name string, args []value) value {
	switch name {
	case "true", "false":
		return truth(name == "true")
	case "not", "bvnot":
		return word(^args[0].bits, args[0].width)
	case "bvneg":
		return word(-args[0].bits, args[0].width)
	case "ite":
		return args[2-args[0].bits]
	case "store":
		return value{args[0].bits&^(1<<args[1].bits) | args[2].bits<<args[1].bits, 2}
	}
	result := args[0]
	for _, arg := range args[1:] {
		result = binaryOperators[name](result, arg)
	}
	return result
}

func onBits(f func(x, y uint64) uint64) func(x, y value) value {
	return func(x, y value) value { return word(f(x.bits, y.bits), x.width) }
}

var binaryOperators = map[string]func(x, y value) value{
	"and": onBits(func(x, y uint64) uint64 { return x & y }), "bvand": onBits(func(x, y uint64) uint64 { return x & y }),
	"or": onBits(func(x, y uint64) uint64 { return x | y }), "bvor": onBits(func(x, y uint64) uint64 { return x | y }),
	"xor": onBits(func(x, y uint64) uint64 { return x ^ y }), "bvxor": onBits(func(x, y uint64) uint64 { return x ^ y }),
	"=>":     onBits(func(x, y uint64) uint64 { return ^x | y }),
	"bvadd":  onBits(func(x, y uint64) uint64 { return x + y }),
	"bvsub":  onBits(func(x, y uint64) uint64 { return x - y }),
	"bvmul":  onBits(func(x, y uint64) uint64 { return x * y }),
	"bvshl":  onBits(func(x, y uint64) uint64 { return x << y }),
	"bvlshr": onBits(func(x, y uint64) uint64 { return x >> y }),
	"bvashr": func(x, y value) value { return word(uint64(x.signed()>>y.bits), x.width) },
	"concat": func(x, y value) value { return value{x.bits<<y.width | y.bits, x.width + y.width} },
	"select": func(x, y value) value { return word(x.bits>>y.bits, 1) },
	"=":      func(x, y value) value { return truth(x == y) }, "distinct": func(x, y value) value { return truth(x != y) },
	"bvult": func(x, y value) value { return truth(x.bits < y.bits) },
	"bvule": func(x, y value) value { return truth(x.bits <= y.bits) },
	"bvslt": func(x, y value) value { return truth(x.signed() < y.signed()) },
	"bvsle": func(x, y value) value { return truth(x.signed() <= y.signed()) },
}

// A fact is an atom with values for its arguments.
type fact struct {
	relation  string
	arguments uint64
}

func factOf(e sexpr, b *binding) fact {
	f := fact{relation: e.Atom + e.Head()}
	for _, arg := range e.Tail() {
		f.arguments = f.arguments<<2 | definitions{}.evaluate(arg, b).bits
	}
	return f
}

// instances returns the facts of each instance of a clause whose constraint holds: those of its body, then its head.
func (c hornClause) instances() (all [][]fact) {
	new(binding).forEach(hornVariables, func(b *binding) bool {
		if (definitions{}).evaluate(c.constraint, b).bits == 1 {
			var facts []fact
			for _, a := range c.body {
				facts = append(facts, factOf(a, b))
			}
			all = append(all, append(facts, factOf(c.head, b)))
		}
		return true
	})
	return all
}

// judge returns a *failure unless the replies to the script of p are its verdict, and evidence for that.
func (p hornProblem) judge(replies []sexpr) (err error) {
	defer fault.Recover(&err)
	var instances [][][]fact
	for _, c := range p.clauses {
		instances = append(instances, c.instances())
	}
	derived := map[fact]bool{}
	for before := -1; before < len(derived); {
		before = len(derived)
		for _, facts := range slices.Concat(instances...) {
			if !slices.ContainsFunc(facts[:len(facts)-1], func(f fact) bool { return !derived[f] }) {
				derived[facts[len(facts)-1]] = true
			}
		}
	}
	switch isUnsafe := derived[fact{relation: "false"}]; {
	case len(replies) != 3 || replies[0].Atom != map[bool]string{false: "sat", true: "unsat"}[isUnsafe]:
		return &failure{"wrong verdict", format(replies)}
	case isUnsafe:
		return judgeDerivation(replies[2], instances)
	}
	model := definitions{}
	for _, definition := range replies[1].List {
		model[definition.At(1).Atom] = definition
	}
	for i, c := range p.clauses {
		if model.evaluate(c.formula(), nil).bits == 0 {
			return &failure{"wrong model", fmt.Sprint(replies[1], " breaks clause ", i+1)}
		}
	}
	return nil
}

// judgeDerivation reads steps like (step 2 (R0 #b01) :clause 3 :line 7 :premises (1)).
func judgeDerivation(steps sexpr, instances [][][]fact) error {
	number := func(e sexpr) int {
		n, _ := strconv.Atoi(e.Atom) // anything else is out of range
		return n - 1
	}
	var heads []fact
	for _, step := range steps.List {
		var facts []fact
		for _, premise := range step.At(8).List {
			facts = append(facts, heads[number(premise)])
		}
		heads = append(heads, factOf(step.At(2), nil))
		facts = append(facts, heads[len(heads)-1])
		if !slices.ContainsFunc(instances[number(step.At(4))], func(instance []fact) bool { return slices.Equal(instance, facts) }) {
			return &failure{"wrong derivation", step.String()}
		}
	}
	if !slices.Contains(heads, fact{relation: "false"}) {
		return &failure{"wrong derivation", "it does not reach false"}
	}
	return nil
}
