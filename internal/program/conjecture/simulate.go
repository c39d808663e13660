package conjecture

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	huntVisits      = 50_000_000 // of terms by BadRun, which takes a second or two; what is not found by then seldom is
	firstVisits     = 2_000_000  // of terms by the runs that guessing starts from
	firstSteps      = 2000       // after which a small system has shown what it will
	attemptsPerStep = 24         // to draw inputs that satisfy the constraint
	shortestRun     = 4          // runs are up to 2^runDoublings times as long
	runDoublings    = 7
)

// A sample has a value for each state.
type sample []term.Value

// A simulator runs a system on random inputs.
type simulator struct {
	*system.System
	store     *term.Store
	rng       *rand.Rand
	constants map[int][]term.Value // of the system, by width and in order
	values    table.Table[term.ID, term.Value]

	guard, rest []term.ID // the operators of the constraint, and then those of the step, arguments first
	conditions  []condition
	biases      []float64 // by input: how often it is set, or keeps its value, in this run
	attempts    int       // so far
	watch       func()    // if set, is called after each step, with its values in place
}

// A condition is a conjunct of the constraint.
type condition struct {
	formula term.ID
	inputs  []int // that it reads; nil until it has failed
}

func newSimulator(s *system.System, seed int) *simulator {
	store := s.Store()
	m := &simulator{System: s, store: store, rng: rand.New(rand.NewPCG(uint64(seed), 0)), constants: map[int][]term.Value{}}
	var walker term.Walker
	schedule := func(roots ...term.ID) (operators []term.ID) {
		for t := range walker.Unseen(store, roots...) {
			if width := store.Width(t); store.Op(t) == term.Const {
				m.values.Set(t, store.Value(t))
				m.constants[width] = append(m.constants[width], store.Value(t))
			} else if store.Op(t) != term.Var {
				operators = append(operators, t)
			}
		}
		return operators
	}
	conjuncts := store.Conjuncts(system.ID(s.Constraint))
	for _, formula := range conjuncts {
		m.conditions = append(m.conditions, condition{formula: formula})
	}
	m.guard, m.rest = schedule(conjuncts...), schedule(s.Roots()...)
	for _, values := range m.constants {
		slices.SortFunc(values, term.Value.Compare)
	}
	m.biases = make([]float64, len(s.Inputs))
	for _, input := range s.Inputs {
		m.values.Set(system.ID(input), term.Uint(0, input.Width()))
	}
	return m
}

// BadRun simulates a system without arrays at random, and returns the first bad run, or nil if none comes in its time.
// That is seldom a shortest one, but may be far longer than a solver can reach.
func BadRun(ctx context.Context, s *system.System, options option.Set) (system.Verdict, error) {
	m := newSimulator(s, options.Seed)
	for attempts := huntVisits / (len(m.guard) + len(m.rest) + len(s.States) + len(s.Inputs) + 1); m.attempts < attempts; {
		_, trace := m.run(ctx, attempts)
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if trace != nil {
			return trace, nil
		}
	}
	return nil, nil
}

// firstRuns returns the runs that guessing starts from, unless one fails.
func (m *simulator) firstRuns(ctx context.Context) (runs [][]sample, failed bool) {
	attempts := firstVisits / (m.store.Size(m.Roots()...) + 1)
	for m.attempts < min(firstSteps, attempts) && ctx.Err() == nil {
		run, trace := m.run(ctx, attempts)
		if trace != nil {
			return nil, true
		}
		runs = append(runs, run)
	}
	return runs, false
}

// run returns the states of a run from an initial one, or its trace if it is bad. It ends early once the simulator has made so many attempts.
func (m *simulator) run(ctx context.Context, attempts int) (states []sample, trace system.Trace) {
	m.attempts++
	m.drawBiases()
	states = []sample{m.initial()}
	var inputs []sample
	for left := shortestRun << m.rng.IntN(runDoublings+1); left > 0 && m.attempts < attempts && ctx.Err() == nil; left-- {
		if !m.step(states[len(states)-1]) {
			break
		}
		if inputs = append(inputs, m.inputs()); m.holds(system.ID(m.Bad)) {
			return nil, m.trace(states[0], inputs)
		}
		states = append(states, m.successor())
	}
	return states, nil
}

// follow returns a state and those after it, for up to so many attempts at a step and no further than a bad one.
func (m *simulator) follow(state sample, attempts int) []sample {
	m.drawBiases()
	run := []sample{state}
	for attempts += m.attempts; m.attempts < attempts && m.step(run[len(run)-1]) && !m.holds(system.ID(m.Bad)); {
		run = append(run, m.successor())
	}
	return run
}

// drawBiases makes runs differ in kind, as some states need an input to be steady for long. That is swarm testing (Groce et al.).
func (m *simulator) drawBiases() {
	for i := range m.biases {
		m.biases[i] = [...]float64{0.03, 0.5, 0.5, 0.97}[m.rng.IntN(4)]
	}
}

func (m *simulator) initial() sample {
	inits := map[term.ID]term.ID{}
	for _, state := range m.States {
		if inits[system.ID(state.Symbol)] = system.ID(state.Init); state.Init == state.Symbol {
			inits[system.ID(state.Symbol)] = m.store.Const(m.draw(state.Symbol.Width()))
		}
	}
	first, state := term.NewModel(m.store, func(symbol term.ID) term.ID { return inits[symbol] }), make(sample, len(m.States))
	for i := range state {
		state[i] = first.Word(system.ID(m.States[i].Symbol))
	}
	return state
}

// step evaluates a frame, and reports whether it found inputs within the constraint.
// It draws those of one broken condition again and again, as WalkSAT does.
func (m *simulator) step(state sample) bool {
	m.enter(state)
	for i, input := range m.Inputs {
		if biased := m.rng.Float64() < m.biases[i]; input.Width() == bv.Bool {
			m.values.Set(system.ID(input), term.Bool(biased))
		} else if !biased {
			m.values.Set(system.ID(input), m.draw(input.Width()))
		}
	}
	for range attemptsPerStep {
		m.attempts++
		m.evaluate(m.guard)
		broken := slices.IndexFunc(m.conditions, func(c condition) bool { return !m.holds(c.formula) })
		if broken < 0 {
			if m.evaluate(m.rest); m.watch != nil {
				m.watch()
			}
			return true
		}
		inputs := m.inputsOf(&m.conditions[broken])
		if len(inputs) == 0 {
			break
		}
		for _, i := range inputs {
			m.values.Set(system.ID(m.Inputs[i]), m.draw(m.Inputs[i].Width()))
		}
	}
	return false
}

// stepLike is step with inputs that are known to suit a similar state. It changes the words among
// them, or a few of all, or none, and makes one attempt.
func (m *simulator) stepLike(state, inputs sample) bool {
	m.enter(state)
	kind := m.rng.IntN(3)
	for i, value := range inputs {
		if kind == 0 && value.Width() > 0 || kind == 1 && m.rng.IntN(len(inputs)) < 2 {
			value = m.draw(value.Width())
		}
		m.values.Set(system.ID(m.Inputs[i]), value)
	}
	if m.evaluate(m.guard); slices.ContainsFunc(m.conditions, func(c condition) bool { return !m.holds(c.formula) }) {
		return false
	}
	m.evaluate(m.rest)
	return true
}

func (m *simulator) enter(state sample) {
	for i, value := range state {
		m.values.Set(system.ID(m.States[i].Symbol), value)
	}
}

// varied returns a state with new values at some indices.
func (m *simulator) varied(state sample, indices []int) sample {
	state = slices.Clone(state)
	for _, i := range indices {
		state[i] = m.draw(state[i].Width())
	}
	return state
}

func (m *simulator) inputsOf(c *condition) []int {
	if c.inputs == nil {
		symbols := m.store.Symbols(c.formula)
		c.inputs = []int{}
		for i, input := range m.Inputs {
			if _, read := slices.BinarySearch(symbols, system.ID(input)); read {
				c.inputs = append(c.inputs, i)
			}
		}
	}
	return c.inputs
}

// draw favours the values that a system is likely to test for.
func (m *simulator) draw(width int) term.Value {
	switch constants := m.constants[width]; m.rng.IntN(4) {
	case 0:
		return term.Uint(m.rng.Uint64N(2), width)
	case 1:
		return term.Uint(m.rng.Uint64N(region.SmallValues), width)
	case 2:
		if len(constants) > 0 && width > 0 {
			return constants[m.rng.IntN(len(constants))]
		}
	}
	return term.FromBits(width, func(int) bool { return m.rng.Uint32()&1 == 1 })
}

func (m *simulator) evaluate(operators []term.ID) {
	value := m.values.Get
	for _, t := range operators {
		m.values.Set(t, m.store.Compute(t, value))
	}
}

func (m *simulator) holds(formula term.ID) bool { return m.values.Get(formula).Bit(0) }

func (m *simulator) successor() sample {
	state := make(sample, len(m.States))
	for i := range state {
		state[i] = m.values.Get(system.ID(m.States[i].Next))
	}
	return state
}

func (m *simulator) inputs() sample {
	inputs := make(sample, len(m.Inputs))
	for i := range inputs {
		inputs[i] = m.values.Get(system.ID(m.Inputs[i]))
	}
	return inputs
}

func (m *simulator) trace(first sample, inputs []sample) system.Trace {
	trace := make(system.Trace, len(inputs))
	for k, values := range inputs {
		trace[k] = map[bv.Term]bv.Term{}
		for i, value := range values {
			trace[k][m.Inputs[i]] = m.Term(m.store.Const(value))
		}
	}
	for i, value := range first {
		trace[0][m.States[i].Symbol] = m.Term(m.store.Const(value))
	}
	return trace
}
