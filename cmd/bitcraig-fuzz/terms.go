package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A generator draws one script. The frequencies here and in shapes.go only steer it
// towards queries that are small, unsatisfiable and varied; no verdict rests on them.
type generator struct {
	*rand.Rand
	store    *term.Store // for sorts, and to evaluate samples
	commands []sexpr
	symbols  map[string]term.ID
	live     []symbol // those that a new term may read

	soloist   string      // the one method that is on, or else empty
	word      term.Sort   // of most terms
	sorts     []term.Sort // that new symbols are drawn from, the likelier ones several times
	arrays    []term.Sort
	functions []symbol
	numbers   []uint64 // that constants and samples are drawn near
	operators []string // this script's few binary ones, so that they meet each other
	orders    []string

	float          term.Sort // of most terms in a script with floats, and else Bool
	floatOperators []string
}

type symbol struct {
	name sexpr
	sort term.Sort
}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

const (
	// wideWord is the width from which z3 needs long over a product or a quotient, so that few scripts have any.
	wideWord = 9
	// beyondMachineWords is a width that enumeration can only take at a smaller one.
	beyondMachineWords = 65
)

// A logic says what scripts may have besides words.
type logic struct{ theories, floats bool }

func newGenerator(seed uint64, l logic) *generator {
	r := rand.New(rand.NewPCG(seed, 0))
	g := &generator{Rand: r, store: term.NewStore(), symbols: map[string]term.ID{}}
	g.soloist = pick(r, "", pick(r, soloists...))
	switch g.word = term.Sort(pick(r, 1+r.IntN(4), 2+r.IntN(3), 3+r.IntN(3), 3+r.IntN(6))); {
	case g.soloist == "small-width" && g.oneIn(4):
		g.word = beyondMachineWords
	case g.soloist != "ic3" && g.oneIn(5):
		g.word = term.Sort(pick(r, 12, 12+r.IntN(5), 16, 16, 32, pick(r, 64, 9+r.IntN(56))))
	}
	g.sorts = []term.Sort{g.word, g.word, g.word, g.word, pick(r, g.word, term.BoolSort), pick(r, g.word, g.word, 1, (g.word+1)/2)}
	g.numbers = []uint64{0, 0, 1 << (g.word - 1), r.Uint64N(20), pick(r, r.Uint64N(300), 1<<r.IntN(int(g.word)), r.Uint64())}
	g.orders = pick(r, unsignedOrders, unsignedOrders, signedOrders, slices.Concat(unsignedOrders, signedOrders))
	g.operators = []string{"bvadd", pick(r, "bvadd", "bvsub"), pick(r, linearOperators...), pick(r, linearOperators...)}
	if g.word < wideWord && g.oneIn(2) || g.oneIn(12) {
		g.operators = append(g.operators, "bvmul", pick(r, nonlinearOperators...))
	}
	if l.floats {
		g.addFloats()
	}
	if l.theories && g.oneIn(3) {
		g.addTheories()
	}
	return g
}

var (
	unsignedOrders     = []string{"bvult", "bvule", "bvugt", "bvuge"}
	signedOrders       = []string{"bvslt", "bvsle", "bvsgt", "bvsge"}
	linearOperators    = []string{"bvadd", "bvsub", "bvand", "bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvshl", "bvlshr", "bvashr"}
	nonlinearOperators = []string{"bvmul", "bvudiv", "bvudiv", "bvurem", "bvurem", "bvsdiv", "bvsrem", "bvsmod"}
)

// addTheories brings in some of arrays, functions and a declared sort. Most indices are so narrow that stores can cover them.
func (g *generator) addTheories() {
	s := g.store
	index := pick(g.Rand, 1, 2, 3, g.word, g.word)
	element := pick(g.Rand, g.word, g.word, index, 1, term.BoolSort)
	if g.float != term.BoolSort {
		index, element = pick(g.Rand, index, index, g.float), g.float
	} else if g.oneIn(5) {
		g.add("declare-sort", "S", 0)
		if declared := s.DeclareSort("S"); g.oneIn(2) {
			index = declared
		} else {
			element = declared
		}
	}
	g.sorts = []term.Sort{g.word, index, index, element}
	hasArrays := !g.oneIn(4)
	if hasArrays {
		array, _ := s.ArraySort(index, element)
		g.arrays, g.sorts = append(g.arrays, array), append(g.sorts, array, array)
		if g.oneIn(10) {
			nested, _ := s.ArraySort(pick(g.Rand, index, 1), array)
			g.arrays, g.sorts = append(g.arrays, nested), append(g.sorts, nested)
		}
	}
	for len(g.functions) < 2 && (g.oneIn(3) || !hasArrays && g.functions == nil) {
		parameters := []term.Sort{index, pick(g.Rand, g.sorts...)}[:1+g.IntN(2)]
		sort, _ := s.FunctionSort(parameters, pick(g.Rand, element, element, index, term.BoolSort))
		g.functions = append(g.functions, g.declare(sort))
	}
}

func (g *generator) add(command ...any) { g.commands = append(g.commands, list(command...)) }

func (g *generator) spell(sort term.Sort) sexpr { return mustParse(g.store.FormatSort(sort))[0] }

func (g *generator) declare(sort term.Sort) symbol {
	name := fmt.Sprint("x", len(g.symbols))
	g.symbols[name] = g.store.Symbol(name, sort)
	parameters, result := g.store.Signature(sort)
	var domain sexpr
	for _, parameter := range parameters {
		domain.List = append(domain.List, g.spell(parameter))
	}
	g.add("declare-fun", name, domain, g.spell(result))
	return symbol{atom(name), sort}
}

// input declares a symbol that later terms may read.
func (g *generator) input(sort term.Sort) sexpr {
	g.live = append(g.live, g.declare(sort))
	return g.live[len(g.live)-1].name
}

func (g *generator) number(width term.Sort) uint64 {
	return (pick(g.Rand, g.numbers...) + pick[uint64](g.Rand, 0, 0, 0, 1, 1, 2, 3, 1<<64-1, 1<<64-2)) & (1<<width - 1)
}

func constant(n uint64, width term.Sort) sexpr {
	return list("_", fmt.Sprint("bv", n&(1<<width-1)), width)
}

// symbol returns a live symbol of a sort, most often a recent one.
func (g *generator) symbol(sort term.Sort) (name sexpr, found bool) {
	for _, x := range slices.Backward(g.live) {
		if x.sort == sort {
			if name, found = x.name, true; g.IntN(5) < 2 {
				break
			}
		}
	}
	return name, found
}

func (g *generator) leaf(sort term.Sort) sexpr {
	if !sort.IsWord() && g.store.IsScalar(sort) {
		return g.floatLeaf(sort)
	}
	switch name, found := g.symbol(sort); {
	case found && (sort <= term.BoolSort || !g.oneIn(4)):
		return name
	case sort == term.BoolSort:
		return g.comparison(0)
	case !sort.IsWord():
		return g.input(sort)
	case sort != g.word && g.oneIn(2):
		return g.resized(g.leaf(g.word), g.word, sort)
	}
	return constant(g.number(sort), sort)
}

func (g *generator) resized(x sexpr, from, to term.Sort) sexpr {
	if from < to {
		return list(list("_", pick(g.Rand, "zero_extend", "sign_extend"), to-from), x)
	}
	low := term.Sort(g.IntN(2) * g.IntN(int(from-to)+1))
	return list(list("_", "extract", low+to-1, low), x)
}

// term returns a term of at most about the given depth.
func (g *generator) term(sort term.Sort, depth int) sexpr {
	if depth <= 0 {
		return g.leaf(sort)
	}
	below := func(sort term.Sort) sexpr { return g.term(sort, g.IntN(depth)) }
	if t, ok := g.theoryTerm(sort, below); ok {
		return t
	}
	if t, ok := g.floatTerm(sort, below); ok {
		return t
	}
	switch {
	case sort == term.BoolSort && g.oneIn(3):
		return list(pick(g.Rand, "and", "or", "or", "xor", "=>", "="), below(sort), below(sort))
	case sort == term.BoolSort:
		return g.comparison(depth)
	case !sort.IsWord() || g.oneIn(6):
		return list("ite", below(term.BoolSort), below(sort), below(sort))
	}
	switch g.IntN(24) {
	case 0, 1:
		return list(pick(g.Rand, "bvnot", "bvneg"), below(sort))
	case 2:
		return list(list("_", pick(g.Rand, "rotate_left", "rotate_right"), g.IntN(int(sort)+1)), below(sort))
	case 3, 4:
		other := pick(g.Rand, g.word, (sort+1)/2, min(sort+1, 64), min(2*sort, 64))
		return g.resized(below(other), other, sort)
	case 5:
		if low := term.Sort(g.IntN(int(sort))); low > 0 {
			return list("concat", below(sort-low), below(low))
		}
		return list(list("_", "repeat", sort), list("bvcomp", below(g.word), below(g.word)))
	case 6, 7, 8:
		return list(pick(g.Rand, "bvmul", "bvshl", "bvlshr", "bvadd", "bvadd", pick(g.Rand, g.operators...)), below(sort), constant(1+g.Uint64N(4), sort))
	}
	return list(pick(g.Rand, g.operators...), below(sort), below(sort))
}

func (g *generator) theoryTerm(sort term.Sort, below func(term.Sort) sexpr) (t sexpr, ok bool) {
	s := g.store
	for _, f := range g.functions {
		if parameters, result := s.Signature(f.sort); result == sort && g.oneIn(3) {
			t = list(f.name)
			for _, parameter := range parameters {
				t.List = append(t.List, below(parameter))
			}
			return t, true
		}
	}
	for _, array := range g.arrays {
		if s.Result(array) == sort && g.oneIn(2) {
			return list("select", below(array), below(s.Index(array))), true
		}
	}
	switch {
	case !s.IsArray(sort) || g.oneIn(6):
		return t, false
	case s.Result(sort) > term.BoolSort && g.oneIn(6):
		return list(list("as", "const", g.spell(sort)), constant(g.number(s.Result(sort)), s.Result(sort))), true
	}
	return list("store", below(sort), below(s.Index(sort)), below(s.Result(sort))), true
}

func (g *generator) comparison(depth int) sexpr {
	sort := pick(g.Rand, g.sorts...)
	if sort == term.BoolSort {
		sort = g.word
	}
	relation := pick(g.Rand, "=", "=", "distinct")
	if sort.IsWord() && !g.oneIn(3) {
		relation = pick(g.Rand, g.orders...)
	} else if g.store.IsFloat(sort) && !g.oneIn(5) {
		relation = pick(g.Rand, "fp.lt", "fp.leq", "fp.gt", "fp.geq", "fp.eq")
	}
	return list(relation, g.term(sort, g.IntN(depth+1)), g.term(sort, g.IntN(depth+1)))
}
