// Package arrays turns the arrays of a system into words: all cells of the small ones, and some cells of the others.
package arrays

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// congruentReads is how many earlier reads of untracked cells a read is compared with. All pairs would cost their square.
	congruentReads = 8
	// readsPerPoll is how many reads are built between two looks at the context.
	readsPerPoll = 1 << 12
)

// An eliminator replaces each array of some sorts by words: its cells at the tracked addresses.
// If those are all addresses, nothing is lost. Otherwise a read elsewhere is a new input, which adds runs.
type eliminator struct {
	source, result *system.System
	store          *term.Store
	tracked        map[term.Sort][]term.ID // addresses are constants, or terms over words that are states
	complete       map[term.Sort]bool

	walker  term.Walker
	images  table.Table[term.ID, term.ID]
	reads   map[access]term.ID    // starts with the cells
	unknown map[term.ID][]access  // by symbol: its reads that became inputs
	cells   map[term.ID][]term.ID // by symbol, in the order of tracked
	restore *term.Mapper          // from cells to reads

	ctx context.Context
	err error
}

// An access is an array of the source at an address of the result.
type access struct{ array, address term.ID }

// eliminate builds the result. First values may read only arrays that are complete.
func eliminate(ctx context.Context, s *system.System, tracked map[term.Sort][]term.ID) (*eliminator, error) {
	store := s.Store()
	e := &eliminator{
		source: s, result: &system.System{Terms: s.Terms, NoSimplePaths: s.NoSimplePaths}, store: store, ctx: ctx,
		tracked: tracked, complete: map[term.Sort]bool{}, restore: term.NewMapper(store, store),
		reads: map[access]term.ID{}, unknown: map[term.ID][]access{}, cells: map[term.ID][]term.ID{},
	}
	for sort, addresses := range tracked {
		constants := slices.DeleteFunc(slices.Clone(addresses), func(t term.ID) bool { return store.Op(t) != term.Const })
		e.complete[sort] = len(constants) == store.Cardinality(store.Index(sort))
	}
	var consistent []term.ID
	for _, symbol := range s.Variables() {
		consistent = append(consistent, e.declareCells(system.ID(symbol))...)
	}
	for _, input := range s.Inputs {
		for _, word := range e.words(system.ID(input)) {
			e.result.Inputs = append(e.result.Inputs, s.Term(word))
		}
	}
	e.addStates()
	e.result.Constraint = s.Term(store.And(append(consistent, e.image(system.ID(s.Constraint)))...))
	e.result.Bad, e.result.Known = s.Term(e.image(system.ID(s.Bad))), s.Known // which the guesser finds over words
	return e, e.err
}

func (e *eliminator) replaces(t term.ID) bool {
	_, found := e.tracked[e.store.Sort(t)]
	return found
}

// words returns the symbols that stand for one of the source.
func (e *eliminator) words(symbol term.ID) []term.ID {
	if e.replaces(symbol) {
		return e.cells[symbol]
	}
	return []term.ID{symbol}
}

// declareCells returns the formulas that cells agree when their addresses do.
func (e *eliminator) declareCells(array term.ID) (consistent []term.ID) {
	s := e.store
	addresses := e.tracked[s.Sort(array)]
	for i, address := range addresses {
		cell := s.Symbol(fmt.Sprintf("%s<%d>", s.Name(array), i), s.Result(s.Sort(array)))
		for j, other := range addresses[:i] {
			if same := e.equal(address, other); same != term.False {
				consistent = append(consistent, s.Or(s.Not(same), e.equal(cell, e.cells[array][j])))
			}
		}
		e.cells[array], e.reads[access{array, address}] = append(e.cells[array], cell), cell
		e.restore.Replace(cell, s.Make(term.Select, array, address))
	}
	return consistent
}

func (e *eliminator) addStates() {
	s, later := e.source, e.source.Later()
	add := func(symbol, init, next term.ID) {
		e.result.States = append(e.result.States, system.State{Symbol: s.Term(symbol), Init: s.Term(init), Next: s.Term(next)})
	}
	for _, state := range s.States {
		symbol, init, next := system.ID(state.Symbol), e.image(system.ID(state.Init)), e.image(system.ID(state.Next))
		if !e.replaces(symbol) {
			add(symbol, init, next)
		}
		for i, address := range e.tracked[e.store.Sort(symbol)] {
			add(e.cells[symbol][i], e.read(access{init, address}), e.read(access{next, e.image(later.Map(address))}))
		}
	}
}

// image returns t in the result. An array that is replaced stays as it is, for read to take apart.
func (e *eliminator) image(t term.ID) term.ID {
	s := e.store
	for u := range e.walker.Unseen(s, t) {
		image, args := u, s.Args(u)
		switch op := s.Op(u); {
		case e.replaces(u):
		case op == term.Select && e.replaces(args[0]):
			image = e.read(access{args[0], e.images.Get(args[1])})
		case op == term.Eq && e.replaces(args[0]):
			image = e.compare(args[0], args[1])
		default:
			image = s.Over(u, e.images.Get)
		}
		e.images.Set(u, image)
	}
	return e.images.Get(t)
}

func (e *eliminator) compare(a, b term.ID) term.ID {
	sort, equal := e.store.Sort(a), term.True
	if !e.complete[sort] {
		equal = e.input("rest equal", term.BoolSort)
	}
	for _, address := range e.tracked[sort] {
		equal = e.store.And(equal, e.equal(e.read(access{a, address}), e.read(access{b, address})))
	}
	return equal
}

// read pushes an access through writes and choices, down to symbols.
func (e *eliminator) read(root access) term.ID {
	s := e.store
	for path := []access{root}; len(path) > 0 && e.err == nil; {
		a := path[len(path)-1]
		below := func(array term.ID) term.ID {
			b := access{array, a.address}
			if e.reads[b] == term.None {
				path = append(path, b)
			}
			return e.reads[b]
		}
		value, args := e.reads[a], s.Args(a.array)
		switch op := s.Op(a.array); {
		case value != term.None:
			path = path[:len(path)-1]
			continue
		case op == term.Var:
			value = e.lookUp(a)
		case op == term.ConstArray:
			value = e.images.Get(args[0])
		case op == term.Ite:
			if yes, no := below(args[1]), below(args[2]); yes != term.None && no != term.None {
				value = s.Choose(e.images.Get(args[0]), yes, no)
			}
		default:
			if hit := e.equal(e.images.Get(args[1]), a.address); hit == term.True {
				value = e.images.Get(args[2])
			} else if older := below(args[0]); older != term.None {
				value = s.Choose(hit, e.images.Get(args[2]), older)
			}
		}
		if e.reads[a] = value; len(e.reads)%readsPerPoll == 0 {
			e.err = e.ctx.Err()
		}
	}
	if e.err != nil {
		return s.Nth(s.Result(s.Sort(root.array)), 0)
	}
	return e.reads[root]
}

// lookUp reads a symbol at an address that is not literally a tracked one.
func (e *eliminator) lookUp(a access) term.ID {
	s, sort := e.store, e.store.Sort(a.array)
	if e.complete[sort] {
		return e.multiplex(a)
	}
	value, earlier := e.input(s.Name(a.array)+" read", s.Result(sort)), e.unknown[a.array]
	for _, other := range earlier[max(len(earlier)-congruentReads, 0):] {
		value = s.Choose(e.equal(a.address, other.address), e.reads[other], value)
	}
	e.unknown[a.array] = append(earlier, a)
	for i, address := range e.tracked[sort] {
		value = s.Choose(e.equal(a.address, address), e.cells[a.array][i], value)
	}
	return value
}

// multiplex selects among all cells by a tree over the bits of the address.
func (e *eliminator) multiplex(a access) term.ID {
	s, index := e.store, e.store.Sort(a.address)
	level := make([]term.ID, s.Cardinality(index))
	for n := range level {
		level[n] = e.reads[access{a.array, s.Nth(index, n)}]
	}
	for bit := 0; len(level) > 1; bit, level = bit+1, level[:len(level)/2] {
		for n := range len(level) / 2 {
			level[n] = s.Choose(s.Bit(a.address, bit), level[2*n+1], level[2*n])
		}
	}
	return level[0]
}

func (e *eliminator) input(name string, sort term.Sort) term.ID {
	symbol := e.store.Symbol(name, sort)
	e.result.Inputs = append(e.result.Inputs, e.result.Term(symbol))
	return symbol
}

func (e *eliminator) equal(a, b term.ID) term.ID {
	switch s := e.store; {
	case a == b:
		return term.True
	case s.Op(a) == term.Const && s.Op(b) == term.Const:
		return term.False
	}
	return e.store.Make(term.Eq, a, b)
}

// back returns a term over the states of the result as one over those of the source.
func (e *eliminator) back(t bv.Term) bv.Term { return e.source.Term(e.restore.Map(system.ID(t))) }
