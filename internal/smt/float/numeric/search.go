package numeric

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// triedVariables is how many of a false conjunct's variables one step compares.
	triedVariables = 3
	// restartSteps is the length of the shortest run of steps. Runs grow, as some models take many.
	restartSteps = 16
)

// A Search looks for a model by changing one variable at a time. It takes a false conjunct, finds values that make it
// true or bring it nearer, and keeps the one that suits all conjuncts best. Those that stay false gain weight.
type Search struct {
	*graph
	pruner *Pruner
	form   *float.Substitution
	random *rand.Rand

	conjuncts  []int32
	weights    []float64
	variables  []int32
	constants  []int32
	readings   map[int32]int32 // by word: the float that its bits make
	bounds     box             // of the variables
	dependents [][]int32       // by variable, once asked for
	values     []term.Value
	distances  []distance

	steps, restarts int
}

// NewSearch returns a search within the intervals of a pruner of the same formulas. It returns nil
// if they need more of arrays and functions than reads of symbols at constant indices.
func NewSearch(p *Pruner, formulas []term.ID, seed uint64) *Search {
	store := p.store
	s := &Search{pruner: p, readings: map[int32]int32{}, form: float.Substitute(store, formulas, anySymbol, true), random: rand.New(rand.NewPCG(seed, 0))}
	s.graph = newGraph(p.meter, store, s.form.Conjuncts)
	size := len(s.nodes)
	s.bounds, s.dependents, s.values, s.distances = make(box, size), make([][]int32, size), make([]term.Value, size), make([]distance, size)
	for i, n := range s.nodes {
		switch args := store.Args(n.term); {
		case n.op == term.FFromBits:
			s.readings[n.args[0]] = int32(i)
		case n.op == term.Const:
			s.values[i], s.constants = store.Value(n.term), append(s.constants, int32(i))
		case n.op != term.Var:
		case len(args) > 0 && (store.Op(n.term) != term.Select || store.Op(args[0]) != term.Var || !float.IsConstant(store, args[1])):
			return nil
		default:
			s.bounds[i], s.variables = p.intervalOf(n.term), append(s.variables, int32(i))
		}
	}
	for _, c := range s.form.Conjuncts {
		s.conjuncts = append(s.conjuncts, s.index(c))
	}
	s.restart()
	return s
}

func (s *Search) restart() {
	for _, i := range s.variables {
		s.values[i] = s.draw(i, s.restarts%2 == 1)
	}
	s.restarts++
	s.steps = restartSteps * (len(s.conjuncts)/4 + 1) << bits.TrailingZeros(uint(s.restarts))
	s.weights = slices.Repeat([]float64{1}, len(s.conjuncts))
	s.evaluateAll()
}

// Suggest makes the search go on from the values that value gives the symbols.
func (s *Search) Suggest(value func(term.ID) term.Value) {
	for _, i := range s.variables {
		s.values[i] = value(s.nodes[i].term)
	}
	s.evaluateAll()
}

// Follow makes the search go on from the box in which its pruner is stuck.
func (s *Search) Follow() {
	p := s.pruner
	for _, i := range s.variables {
		if j := p.index(s.nodes[i].term); j >= 0 && p.stuck != nil {
			s.values[i] = s.drawFrom(i, p.stuck[j], false)
		}
	}
	s.evaluateAll()
}

// draw returns a value within the bounds of a variable: one of moderate size or, if isWild, perhaps an extreme one.
func (s *Search) draw(i int32, isWild bool) term.Value { return s.drawFrom(i, s.bounds[i], isWild) }

func (s *Search) drawFrom(i int32, x interval, isWild bool) term.Value {
	n, random := &s.nodes[i], s.random
	if !n.isRanked() {
		return s.drawWide(n)
	}
	if reading, isRead := s.readings[i]; isRead && random.IntN(4) > 0 {
		if v := s.drawFrom(reading, s.nodes[reading].all(), isWild); n.only(v).meets(x) {
			return v
		}
	}
	rank := n.near((random.Float64() - 0.5) * float64(int(2)<<random.IntN(6)))
	switch choice := random.IntN(8); {
	case !x.hasNumbers() || isWild && x.nan && choice == 0:
		return n.nan()
	case n.least == 0 || isWild && choice <= 2:
		rank = x.low + int64(random.Uint64N(max(uint64(x.high-x.low)+1, 1)))
	case isWild && choice == 3:
		rank = []int64{x.low, x.high, x.low + 1, x.high - 1, -1, 0, 1}[random.IntN(7)]
	case isWild && choice <= 5 && len(s.constants) > 0:
		if c := s.constants[random.IntN(len(s.constants))]; s.nodes[c].isRanked() {
			rank, _ = s.nodes[c].rank(s.values[c])
			if s.nodes[c].scale != n.scale {
				rank = n.near(s.nodes[c].real(rank))
			}
			rank += random.Int64N(3) - 1
		}
	case rank < x.low || rank > x.high:
		if share := random.Float64(); x.low > n.least && x.high < n.most {
			rank = n.near(float64(share*n.real(x.low)) + float64((1-share)*n.real(x.high)))
		}
	}
	return n.value(max(min(rank, x.high), x.low))
}

func (s *Search) drawWide(n *node) term.Value {
	v := term.FromBits(n.width, func(int) bool { return s.random.IntN(2) == 0 })
	if c := s.random.IntN(2*len(s.constants) + 1); c < len(s.constants) && s.nodes[s.constants[c]].scale == n.scale {
		return s.values[s.constants[c]]
	} else if n.isFloat {
		return term.Big(n.format.FromBits(v.Big()).Bits(), n.width)
	}
	return v
}

func (s *Search) evaluateAll() {
	for i := range s.nodes {
		s.evaluate(int32(i))
	}
}

func (s *Search) evaluate(i int32) {
	n := &s.nodes[i]
	if n.args != nil {
		s.values[i] = s.computeFrom(n, s.values)
	}
	if n.width == 0 {
		s.distances[i] = s.measure(n, s.values[i].Bit(0))
	}
}

// assign gives a variable a value, and brings some of its dependents up to date.
func (s *Search) assign(variable int32, v term.Value, dependents []int32) {
	s.values[variable] = v
	for _, i := range dependents {
		s.evaluate(i)
	}
}

// above returns a variable and the nodes that depend on it.
func (s *Search) above(variable int32) []int32 {
	if s.dependents[variable] == nil {
		depends, list := make([]bool, len(s.nodes)), []int32{}
		for i := variable; int(i) < len(s.nodes); i++ {
			if depends[i] = i == variable || slices.ContainsFunc(s.nodes[i].args, func(arg int32) bool { return depends[arg] }); depends[i] {
				list = append(list, i)
			}
		}
		s.dependents[variable], s.meter.Ticks = list, s.meter.Ticks+int64(len(s.nodes))
	}
	return s.dependents[variable]
}

// cost weighs the false conjuncts, each a little by its distance.
func (s *Search) cost() (cost float64) {
	for i, c := range s.conjuncts {
		if far := s.distances[c][1]; far > 0 {
			cost += float64(s.weights[i] * (1 + far/(far+4))) // the conversion forbids a fused sum, which not all processors have
		}
	}
	s.meter.Ticks += int64(len(s.conjuncts)) / 4
	return cost
}

// Run goes on until the meter is spent, and returns a model of the formulas or nil.
func (s *Search) Run() *term.Model {
	for {
		var broken []int
		for i, c := range s.conjuncts {
			if !s.values[c].Bit(0) {
				broken = append(broken, i)
			}
		}
		switch s.steps--; {
		case broken == nil:
			return s.model()
		case s.meter.Spent():
			return nil
		case s.steps < 0:
			s.restart()
		case !s.step(s.conjuncts[broken[s.random.IntN(len(broken))]]):
			for _, i := range broken {
				s.weights[i]++
			}
		}
	}
}

// step changes a variable of a false conjunct, and reports whether that has lowered the cost.
func (s *Search) step(conjunct int32) bool {
	isBelow := make([]bool, conjunct+1)
	isBelow[conjunct] = true
	var variables []int32
	for i := conjunct; i >= 0; i-- {
		if n := &s.nodes[i]; isBelow[i] && n.op == term.Var {
			variables = append(variables, i)
		} else if isBelow[i] {
			for _, arg := range n.args {
				isBelow[arg] = true
			}
		}
	}
	s.meter.Ticks += int64(conjunct)/4 + 10
	s.random.Shuffle(len(variables), func(i, j int) { variables[i], variables[j] = variables[j], variables[i] })

	before := s.cost()
	best, bestValue, lowest := int32(-1), term.Value{}, before
	if s.random.IntN(8) == 0 { // a step that may lead uphill
		lowest = 4 * before
	}
	for _, variable := range variables[:min(len(variables), triedVariables)] {
		old, dependents := s.values[variable], s.above(variable)
		between := slices.DeleteFunc(slices.Clone(dependents), func(i int32) bool { return i > conjunct || !isBelow[i] })
		for _, v := range s.moves(variable, between) {
			s.assign(variable, v, dependents)
			if cost := s.cost(); cost < lowest && !v.Equal(old) {
				best, bestValue, lowest = variable, v, cost
			}
		}
		s.assign(variable, old, dependents)
	}
	if best >= 0 {
		s.assign(best, bestValue, s.above(best))
	}
	return lowest < before
}

// moves returns values of a variable that may suit a conjunct, which is the last of the nodes between them.
func (s *Search) moves(variable int32, between []int32) []term.Value {
	n, x, moves := &s.nodes[variable], s.bounds[variable], []term.Value{s.draw(variable, true)}
	if !n.isRanked() || !x.hasNumbers() {
		return moves
	}
	far := func(rank int64) float64 {
		s.assign(variable, n.value(rank), between)
		return s.distances[between[len(between)-1]][1]
	}
	start, isNaN := n.rank(s.values[variable])
	if isNaN || s.random.IntN(4) == 0 {
		start, _ = n.rank(s.draw(variable, s.random.IntN(2) == 0))
	}
	start = max(min(start, x.high), x.low)
	at, nearest := start, far(start)
	for step := uint64(1) << (bits.Len64(uint64(x.high-x.low)|2) - 1); step > 0 && nearest > 0; step /= 2 {
		for _, next := range [2]int64{at + int64(min(step, uint64(x.high-at))), at - int64(min(step, uint64(at-x.low)))} {
			if d := far(next); d < nearest {
				at, nearest = next, d
				break
			}
		}
	}
	if nearest == 0 && at != start { // the least change that will do disturbs the other conjuncts least
		flip := int64(0)
		if at < start {
			flip = -1
		}
		edge := flip ^ boundary(flip^start, flip^at, func(rank int64) bool { return far(flip^rank) > 0 })
		beyond := n.near(n.real(edge) + float64(s.random.Float64()*(n.real(edge)/2-n.real(start)/2)))
		moves = append(moves, n.value(edge), n.value(max(min(beyond, x.high), x.low)))
	}
	return append(moves, n.value(at))
}

func (s *Search) model() *term.Model {
	store, constants := s.store, map[term.ID]term.ID{}
	for _, i := range s.variables {
		t := s.nodes[i].term
		value := store.Scalar(store.Sort(t), s.values[i])
		if store.Op(t) == term.Select {
			array, index := store.Arg(t, 0), store.Arg(t, 1)
			if constants[array] == term.None {
				constants[array] = store.Nth(store.Sort(array), 0)
			}
			t, value = array, store.Make(term.Write, constants[array], index, value)
		}
		constants[t] = value
	}
	return term.NewModel(store, func(symbol term.ID) term.ID {
		if definition := s.form.Apply(symbol); definition != symbol {
			return definition
		} else if constants[symbol] == term.None {
			return store.Nth(store.Sort(symbol), 0)
		}
		return constants[symbol]
	})
}
