package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An array parameter gives way to one word for each cell that the program names by the other parameters, such
// as a[k] and a[n-1]. That is the abstraction of Monniaux and Gonnord, "Cell Morphing" (SAS 2016), without the
// quantified index. It only adds behaviours, so a solution over the cells is one over the arrays.

const (
	maxCells     = 12   // of one relation; each pair of them may alias
	maxIndexSize = 6    // in operators
	maxReads     = 2000 // of stores and choices in one clause, after which a read may give anything; it bounds the recursion too
)

// toWords returns a program over words that has all behaviours of p, and the hints that can be said in it.
func (g *graph) toWords(p *program.Program, hints [][]term.ID) (*program.Program, [][]term.ID) {
	s := p.Store
	g.meanings = term.NewMapper(s, s)
	if s.OnlyWords() {
		return p, hints
	}
	var clauses []program.Clause
	for _, c := range p.Clauses {
		clauses = append(clauses, withoutLocalArrays(s, c)...)
	}
	words := &program.Program{Store: s}
	observed, spoken := namedCells(p, clauses, hints), make([][]term.ID, len(hints))
	for i, r := range p.Relations {
		naming, params := term.NewMapper(s, s), slices.Clone(observed[i])
		for k, t := range observed[i] {
			if s.Op(t) != term.Var {
				params[k] = s.Var("cell", s.Width(t))
				naming.Replace(t, params[k])
				g.meanings.Replace(params[k], t)
			}
		}
		words.Relations = append(words.Relations, program.Relation{Name: r.Name, Params: params})
		spoken[i] = slices.DeleteFunc(mapped(hints[i], naming), func(t term.ID) bool { return !areWords(s, t) })
	}
	for _, c := range clauses {
		observe := func(a program.Atom) program.Atom {
			if a.Relation != program.Failure {
				a.Args = mapped(observed[a.Relation], s.Substitution(p.Relations[a.Relation].Params, a.Args))
			}
			return a
		}
		c.Head, c.Body = observe(c.Head), slices.Clone(c.Body)
		for i, a := range c.Body {
			c.Body[i] = observe(a)
		}
		terms := s.Len()
		words.Clauses = append(words.Clauses, lower(s, c))
		g.Ticks += int64(s.Len()-terms)*meter.TicksPerTerm + meter.TicksPerSetup
	}
	return words, spoken
}

func areWords(s *term.Store, roots ...term.ID) bool {
	return !s.AnyTerm(roots, func(t term.ID) bool { return !s.Sort(t).IsWord() })
}

// withoutLocalArrays returns the cases of a clause, in each of which the arrays that equations define are substituted.
func withoutLocalArrays(s *term.Store, whole program.Clause) (cases []program.Clause) {
	for todo := []program.Clause{whole}; len(todo) > 0; todo = todo[1:] {
		c := todo[0]
		arrays := slices.DeleteFunc(s.Symbols(c.Terms()...), func(x term.ID) bool {
			return s.Sort(x).IsWord() || slices.ContainsFunc(c.Body, func(a program.Atom) bool { return slices.Contains(a.Args, x) })
		})
		conjuncts := s.Conjuncts(c.Constraint)
		if x, value, rest := definition(s, conjuncts, arrays); x != term.None {
			c.Constraint = s.And(rest...)
			todo = append(todo, c.Mapped(s.Substitution([]term.ID{x}, []term.ID{value}).Map))
			continue
		}
		i := slices.IndexFunc(conjuncts, func(t term.ID) bool { return defines(s, t, arrays) })
		if i < 0 || len(cases)+len(todo) > maxPaths {
			cases = append(cases, c)
			continue
		}
		for _, conjuncts[i] = range s.Disjuncts(conjuncts[i]) {
			c.Constraint = s.And(conjuncts...)
			todo = append(todo, c)
		}
	}
	return cases
}

// definition returns one of some symbols that a conjunct equates with a term without it, and the other conjuncts.
func definition(s *term.Store, conjuncts, symbols []term.ID) (x, value term.ID, rest []term.ID) {
	for i, c := range conjuncts {
		left, right := s.Equation(c)
		for _, e := range [][2]term.ID{{left, right}, {right, left}} {
			if slices.Contains(symbols, e[0]) && !slices.Contains(s.Symbols(e[1]), e[0]) {
				return e[0], e[1], slices.Delete(slices.Clone(conjuncts), i, i+1)
			}
		}
	}
	return term.None, term.None, conjuncts
}

// namedCells returns for each relation its parameters that are words, and then the cells that matter.
func namedCells(p *program.Program, clauses []program.Clause, hints [][]term.ID) [][]term.ID {
	s, cells := p.Store, make([][]term.ID, len(p.Relations))
	for i := range cells {
		for t := range s.Walk(hints[i]...) {
			if s.Op(t) == term.Select && s.Op(s.Arg(t, 0)) == term.Var && s.Sort(t).IsWord() {
				cells[i] = gather(cells[i], maxCells, t)
			}
		}
	}
	// A clause passes the cells of each of its relations on to the others. Once in each direction reaches along a chain.
	backwards := slices.Clone(clauses)
	slices.Reverse(backwards)
	for _, c := range slices.Concat(backwards, clauses, backwards) {
		atoms := slices.DeleteFunc(append(slices.Clone(c.Body), c.Head), func(a program.Atom) bool { return a.Relation == program.Failure })
		for i, a := range atoms {
			var accesses []term.ID
			for t := range s.Walk(c.Terms()...) {
				// What a loop writes matters only if it is read. What is written before it may bound it, as a sentinel does.
				if s.Op(t) == term.Select || s.Op(t) == term.Write && i == len(c.Body) && (i == 0 || atoms[0].Relation != a.Relation) {
					accesses = append(accesses, t)
				}
			}
			for _, other := range atoms {
				if other.Relation != a.Relation {
					passed := mapped(cells[other.Relation], s.Substitution(p.Relations[other.Relation].Params, other.Args))
					for k, t := range passed {
						if s.Op(s.Arg(t, 1)) != term.Const || s.Op(s.Arg(cells[other.Relation][k], 1)) == term.Const {
							accesses = append(accesses, t)
						}
					}
				}
			}
			cells[a.Relation] = gather(cells[a.Relation], maxCells, cellsOf(s, p.Relations[a.Relation].Params, a.Args, accesses)...)
		}
	}
	for i, r := range p.Relations {
		cells[i] = append(slices.DeleteFunc(slices.Clone(r.Params), func(x term.ID) bool { return !s.Sort(x).IsWord() }), cells[i]...)
	}
	return cells
}

// cellsOf returns the cells that reads or writes touch in the arguments of an atom, as far as its parameters name them.
func cellsOf(s *term.Store, params, args, accesses []term.ID) (cells []term.ID) {
	back := term.NewMapper(s, s)
	for k, arg := range args {
		if s.Op(arg) != term.Const {
			back.Replace(arg, params[k])
		}
	}
	for _, t := range accesses {
		array, index := s.Arg(t, 0), back.Map(s.Arg(t, 1))
		if !s.Result(s.Sort(array)).IsWord() || !s.SizeIsAtMost(maxIndexSize, []term.ID{index}) || !isOver(s, index, params) {
			continue
		}
		for k, arg := range args {
			if s.Sort(arg) == s.Sort(array) && base(s, arg) == base(s, array) {
				cells = append(cells, s.Make(term.Select, params[k], index))
			}
		}
	}
	return cells
}

// base returns an array that another is made of by stores and choices.
func base(s *term.Store, array term.ID) term.ID {
	for s.Op(array) == term.Write || s.Op(array) == term.Ite {
		if args := s.Args(array); s.Op(array) == term.Write {
			array = args[0]
		} else {
			array = args[2]
		}
	}
	return array
}

// A lowering writes the terms of one clause with words only. What it cannot say becomes a new symbol.
type lowering struct {
	store  *term.Store
	walker term.Walker
	images map[term.ID]term.ID
	reads  map[[2]term.ID]term.ID   // by array and index
	cells  map[term.ID][][2]term.ID // by array that is no store: each index at which it was read, and the symbol for that
	agree  term.ID                  // says that equal indices have equal cells, which is Ackermann's reduction
}

func lower(s *term.Store, c program.Clause) program.Clause {
	l := &lowering{store: s, images: map[term.ID]term.ID{}, reads: map[[2]term.ID]term.ID{}, cells: map[term.ID][][2]term.ID{}, agree: term.True}
	c = c.Mapped(l.image)
	c.Constraint = s.And(c.Constraint, l.agree)
	return c
}

func (l *lowering) image(root term.ID) term.ID {
	s := l.store
	for t := range l.walker.Unseen(s, root) {
		args := slices.Clone(s.Args(t))
		for i, arg := range args {
			args[i] = l.images[arg]
		}
		switch {
		case !s.Sort(t).IsWord() || !slices.ContainsFunc(args, func(arg term.ID) bool { return !s.Sort(arg).IsWord() }):
			l.images[t] = s.With(t, args...)
		case s.Op(t) == term.Select && s.Sort(args[1]).IsWord():
			l.images[t] = l.read(args[0], args[1])
		default:
			l.images[t] = s.Symbol("unknown", s.Sort(t))
		}
	}
	return l.images[root]
}

func (l *lowering) read(array, index term.ID) (value term.ID) {
	s, key := l.store, [2]term.ID{array, index}
	if known, isRead := l.reads[key]; isRead {
		return known
	}
	l.reads[key] = term.None // which counts it
	switch op, args := s.Op(array), s.Args(array); {
	case len(l.reads) > maxReads:
		value = s.Symbol("unknown", s.Result(s.Sort(array)))
	case op == term.ConstArray:
		value = args[0]
	case op == term.Write && args[1] == index:
		value = args[2]
	case op == term.Write:
		value = s.Make(term.Ite, s.Make(term.Eq, args[1], index), args[2], l.read(args[0], index))
	case op == term.Ite:
		value = s.Make(term.Ite, args[0], l.read(args[1], index), l.read(args[2], index))
	default:
		value = s.Symbol("cell", s.Result(s.Sort(array)))
		for _, cell := range l.cells[array] {
			l.agree = s.And(l.agree, s.Or(s.Not(s.Make(term.Eq, cell[0], index)), s.Make(term.Eq, cell[1], value)))
		}
		if len(l.cells[array]) < 2*maxCells {
			l.cells[array] = append(l.cells[array], [2]term.ID{index, value})
		}
	}
	l.reads[key] = value
	return value
}
