// Package local looks for models by changing whole words, without any circuit.
//
// Each move takes a false conjunct, and passes the wish that it be true down one
// path of its term: every operator turns the value wanted of it into one for an
// argument, until a symbol takes it. That finds models of wide arithmetic which
// a SAT solver finds late or never, and it can never refute anything. The method is
// that of Niemetz, Preiner and Biere, "Propagation Based Local Search for
// Bit-Precise Reasoning" (FMSD 2017), with the constant bits of Niemetz and
// Preiner, "Ternary Propagation-Based Local Search" (FMCAD 2020).
package local

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A node is a term of the conjuncts. Its arguments come before it.
type node struct {
	term    term.ID
	value   term.Value
	known   knownBits
	parents []int32
	cost    int32 // in ticks, of computing it
	falseAt int32 // one above its place among the false conjuncts, or 0
	isRoot  bool
}

// A Point gives values to symbols.
type Point map[term.ID]term.Value

// A Search holds one assignment, and improves it.
type Search struct {
	meter   *meter.Meter
	random  *rand.Rand
	store   *term.Store
	nodes   []node
	index   table.Table[term.ID, int32] // one above that of the term's node
	falsity []int32                     // the false conjuncts
	stale   []uint64                    // a bit for each node that has to be computed again

	symbols, comparisons []term.ID
	hasPins              bool
}

// New returns a search for a model of the conjuncts, which starts with all symbols zero.
// It keeps the values of the watched terms too.
func New(work *meter.Meter, random *rand.Rand, store *term.Store, conjuncts []term.ID, watched ...term.ID) *Search {
	s := &Search{meter: work, random: random, store: store}
	for t := range store.Walk(slices.Concat(conjuncts, watched)...) {
		n := node{term: t, known: s.knownBitsOf(t, nil), cost: cost(store, t)}
		switch op := store.Op(t); op {
		case term.Const:
			n.value = store.Value(t)
		case term.Var:
			n.value, s.symbols = term.Uint(0, store.Width(t)), append(s.symbols, t)
		default:
			if n.value = store.Compute(t, s.Value); op.Compares() {
				s.comparisons = append(s.comparisons, t)
			}
		}
		for _, arg := range store.Args(t) {
			s.node(arg).parents = append(s.node(arg).parents, int32(len(s.nodes)))
		}
		s.nodes = append(s.nodes, n)
		s.index.Set(t, int32(len(s.nodes)))
		work.Ticks += setupFactor * int64(n.cost)
	}
	s.stale = make([]uint64, len(s.nodes)/64+1)
	for _, c := range conjuncts {
		s.node(c).isRoot = true
		s.noteTruth(s.index.Get(c) - 1)
	}
	return s
}

// SetupTicks returns what New charges for those formulas.
func SetupTicks(store *term.Store, formulas []term.ID) (ticks int64) {
	for t := range store.Walk(formulas...) {
		ticks += setupFactor * int64(cost(store, t))
	}
	return ticks
}

// The work on a node, in multiples of what computing it takes.
const (
	setupFactor = 6
	stepFactor  = 5
)

// wideTicks is what it takes to allocate a value of over 64 bits, and to collect it.
const wideTicks = 24

// cost estimates the ticks that computing t takes.
func cost(store *term.Store, t term.ID) int32 {
	width := store.Width(t)
	for _, arg := range store.Args(t) {
		width = max(width, store.Width(arg))
	}
	words := (width + 63) / 64
	switch op := store.Op(t); {
	case words <= 1 || op == term.Extract && store.Width(t) == 1:
		return 2
	case term.Mul <= op && op <= term.SRem:
		return int32(wideTicks + words + words*words/16)
	}
	return int32(wideTicks + words/4)
}

func (s *Search) node(t term.ID) *node { return &s.nodes[s.index.Get(t)-1] }

// Value returns the present value of a term of the conjuncts. Any other symbol is zero.
func (s *Search) Value(t term.ID) term.Value {
	if s.index.Get(t) == 0 {
		return term.Uint(0, s.store.Width(t))
	}
	return s.node(t).value
}

// Symbols returns those of the conjuncts and of the watched terms.
func (s *Search) Symbols() []term.ID { return s.symbols }

// Start takes the values of pinned, which no move changes, and for other symbols those of from, or zeros.
func (s *Search) Start(from, pinned Point) {
	if len(pinned) > 0 || s.hasPins {
		for i := range s.nodes {
			n := &s.nodes[i]
			n.known = s.knownBitsOf(n.term, pinned)
			s.meter.Ticks += 2 * int64(n.cost)
		}
	}
	s.hasPins = len(pinned) > 0
	for _, x := range s.symbols {
		v, isGiven := from[x]
		if !isGiven {
			v = term.Uint(0, s.store.Width(x))
		}
		s.assign(x, v)
	}
	s.meter.Ticks += int64(len(s.symbols)) * meter.TicksPerValue
	s.update()
}

// Repair moves until all conjuncts hold, which it reports, but at most so many times and not beyond the meter's limit.
func (s *Search) Repair(moves int) bool {
	for ; len(s.falsity) > 0 && moves > 0 && !s.meter.Spent(); moves-- {
		s.move(s.nodes[s.falsity[s.random.IntN(len(s.falsity))]].term, term.Bool(true))
	}
	return len(s.falsity) == 0
}

// move changes at most one symbol under t, so that t likely gets the wanted value.
func (s *Search) move(t term.ID, wanted term.Value) {
	for t != term.None && s.store.Op(t) != term.Var {
		s.meter.Ticks += stepFactor * int64(s.node(t).cost)
		t, wanted = s.passDown(t, wanted)
	}
	if t != term.None {
		s.assign(t, wanted)
		s.update()
	}
}

// assign gives a symbol a value, unless it is pinned to another.
func (s *Search) assign(symbol term.ID, value term.Value) {
	if known := s.node(symbol).known; known.isConstant() {
		value = known.must
	}
	s.set(s.index.Get(symbol)-1, value)
}

// update computes again what the assignments have changed, in order.
func (s *Search) update() {
	lookUp := func(t term.ID) term.Value { return s.node(t).value }
	for w := range s.stale {
		for s.stale[w] != 0 {
			i := 64*w + bits.TrailingZeros64(s.stale[w])
			s.stale[w] &= s.stale[w] - 1
			s.meter.Ticks += int64(s.nodes[i].cost)
			s.set(int32(i), s.store.Compute(s.nodes[i].term, lookUp))
		}
	}
	s.meter.Ticks += int64(len(s.stale) / 16)
}

func (s *Search) set(i int32, value term.Value) {
	n := &s.nodes[i]
	if n.value.Equal(value) {
		return
	}
	n.value = value
	for _, parent := range n.parents {
		s.stale[parent/64] |= 1 << (parent % 64)
	}
	if n.isRoot {
		s.noteTruth(i)
	}
}

func (s *Search) noteTruth(root int32) {
	switch n := &s.nodes[root]; {
	case !n.value.Bit(0) && n.falseAt == 0:
		s.falsity = append(s.falsity, root)
		n.falseAt = int32(len(s.falsity))
	case n.value.Bit(0) && n.falseAt != 0:
		last := s.falsity[len(s.falsity)-1]
		s.falsity[n.falseAt-1], s.nodes[last].falseAt = last, n.falseAt
		s.falsity, n.falseAt = s.falsity[:len(s.falsity)-1], 0
	}
}
