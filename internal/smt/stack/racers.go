package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/exhaust"
	"github.com/bitcraig/bitcraig/internal/smt/local"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// localShare is the part of the solver's ticks that local search gets. It finds a model early
	// or hardly ever, so it ends at localLimit, and each check that it fails in halves its share.
	localShare = 4
	localLimit = 4_000_000
	// maxLocalFailures keeps some share for a long run whose queries change their kind.
	maxLocalFailures = 5

	// The solver of another form gets half of the ticks; of those, a large one gets this part if a proof is wanted.
	provingShare = 3
	// Any small form gets a trial of about a tenth of a second.
	normalTrial    = 4_000_000
	trialVariables = 5000

	// costlyGates is the size of a term's circuit, on average, from which local search is far cheaper than encoding.
	costlyGates = 40
	// Before any encoding it gets a fraction of what that would take, and some milliseconds at most.
	earlyPerGate = 4
	earlyLimit   = 500_000
	// ticksPerGate is what it takes to build one of the gates that Store.Gates counts.
	ticksPerGate = 10

	// Formulas with more than this are not worth building again, to see whether they can be simulated.
	maxSimulatedBits  = 96
	maxSimulatedGates = 1 << 16
)

// An entry is what the racers of one check start from. It is made on first use.
type entry struct {
	form
	local *racer
}

func (s *Search) enter(ctx context.Context, at *entry) {
	if at.conjuncts != nil {
		return
	}
	at.form = s.form(ctx)
	// Whoever keeps a proof expects no model, and of all models only those of products are worth the try.
	if _, nonlinear := s.Env.Store.GatesByKind(at.conjuncts); s.Env.Opts.LocalSearch && (!s.isProving() || nonlinear > 0) {
		at.local = new(s.Env.localRacer(at.form))
	}
}

// racers returns those that suit the formulas, which have size terms.
func (s *Search) racers(ctx context.Context, at *entry, size int) (racers []racer) {
	s.enter(ctx, at)
	e, f := s.Env, at.form
	if at.local != nil {
		racers = append(racers, *at.local)
	}
	if f.solution != nil {
		racers = append(racers, s.formRacers(f, size)...)
	}
	if e.Opts.Simulation {
		racers = append(racers, e.simulationRacer(f))
	}
	if e.Refute != nil {
		racers = append(racers, racer{name: "word-level steps", run: func(ctx context.Context, _, turn int64) (sat.Result, bool) {
			if e.Refute(ctx, s.Formulas, turn) {
				return sat.Unsat, false
			}
			return sat.Unknown, true
		}})
	}
	return racers
}

// tryBeforeEncoding gives local search a short turn on formulas with few terms and large circuits.
// Whoever keeps a proof expects no model, and a solver that has run before has most of the circuits.
func (s *Search) tryBeforeEncoding(ctx context.Context, at *entry) sat.Result {
	e := s.Env
	if !e.Opts.LocalSearch || s.isProving() || s.Solver.Ticks() > 0 || e.localFailures > 0 {
		return sat.Unknown
	}
	circuits := e.Store.Gates(s.Formulas)
	if circuits < costlyGates*int64(e.Store.Size(s.Formulas...)) {
		return sat.Unknown
	}
	s.enter(ctx, at)
	result, _ := s.takeTurn(ctx, *at.local, localShare*min(earlyPerGate*circuits, earlyLimit))
	return result
}

// hasShrunk reports whether a measure has lost a third. A form that gains less only repeats the search.
func hasShrunk[N int | int64](after, before N) bool { return 3*after <= 2*before }

// formRacers returns solvers for the normal form, and for a model of it over fewer bits, where those are smaller.
func (s *Search) formRacers(f form, size int) (racers []racer) {
	store := s.Env.Store
	if narrow := linear.Narrow(store, f.conjuncts); narrow != nil {
		racers = append(racers, s.solverRacer("narrowing", form{conjuncts: narrow}, false))
	}
	othersBefore, nonlinearBefore := store.GatesByKind(s.Formulas)
	othersAfter, nonlinearAfter := store.GatesByKind(f.conjuncts)
	fewerProducts := nonlinearBefore > 0 && hasShrunk(nonlinearAfter, nonlinearBefore)
	if fewerProducts || hasShrunk(othersAfter, othersBefore) || hasShrunk(store.Size(f.conjuncts...), size) {
		racers = append(racers, s.solverRacer("normal form", f, fewerProducts))
	}
	return racers
}

// solverRacer solves another form, whose models count only if it has a solution. Fewer terms need not mean less
// to search, as the encoder substitutes definitions too, so it goes on only with fewer variables or fewer products.
func (s *Search) solverRacer(name string, f form, fewerProducts bool) racer {
	solver := s.Env.solverFor(f.conjuncts, decide.Config{})
	return racer{name, func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		if s.isProving() && solver.Variables() >= trialVariables { // its answer would still leave the proof to be found
			turn /= provingShare
		}
		result, err := solver.Check(ctx, nil, turn/2)
		if result == sat.Sat && f.solution == nil {
			return sat.Unknown, false
		}
		isTrial := solver.Ticks() < normalTrial && solver.Variables() < trialVariables
		return result, err == nil && (fewerProducts || isTrial || hasShrunk(solver.Variables(), s.Solver.Variables()))
	}, f.extend(s.Env.Store, solver.Value)}
}

func (e *Env) localRacer(f form) racer {
	search := local.New(e.Store, f.conjuncts, uint64(e.Opts.Seed))
	failures := e.localFailures
	e.localFailures = min(failures+1, maxLocalFailures)
	return racer{"local search", func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		if search.Run(ctx, min(search.Ticks()+turn/localShare>>failures, localLimit>>failures)) {
			e.localFailures = 0
			return sat.Sat, false
		}
		return sat.Unknown, search.Ticks() < localLimit>>failures
	}, f.extend(e.Store, search.Value)}
}

// simulationRacer tries all assignments, as soon as the solver's ticks come near what that takes.
func (e *Env) simulationRacer(f form) racer {
	var search *exhaust.Search
	var blaster decide.Blaster
	return racer{"simulation", func(ctx context.Context, spent, turn int64) (sat.Result, bool) {
		if search == nil {
			bits := 0
			for _, symbol := range e.Store.Symbols(f.conjuncts...) {
				bits += max(e.Store.Width(symbol), 1)
			}
			circuits := e.Store.Gates(f.conjuncts)
			if bits > maxSimulatedBits || circuits > maxSimulatedGates {
				return sat.Unknown, false
			} else if spent < ticksPerGate*circuits {
				return sat.Unknown, true
			}
			blaster = decide.NewBlaster(e.Store, aig.New(), 0)
			var roots []aig.Lit
			for _, c := range f.conjuncts {
				lits, err := blaster.Bits(ctx, c)
				if err != nil {
					return sat.Unknown, false
				}
				roots = append(roots, lits[0])
			}
			if search = exhaust.New(blaster.Graph(), roots); search == nil {
				return sat.Unknown, false
			}
		}
		if search.Ticks() > 2*(spent+turn) {
			return sat.Unknown, true
		}
		return search.Run(ctx), false
	}, f.extend(e.Store, func(symbol term.ID) term.Value {
		bits := blaster.Blasted(symbol)
		return term.FromBits(e.Store.Width(symbol), func(i int) bool { return bits != nil && search.Holds(bits[i].Node()) })
	})}
}
