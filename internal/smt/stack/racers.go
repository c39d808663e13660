package stack

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/candidate/local"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/exhaust"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// Local search gets one in localPart of the solver's ticks. It finds a model early
	// or hardly ever, so it ends at localLimit, and each check that it fails in halves its budget.
	localPart  = 4
	localLimit = 4_000_000
	// maxLocalFailures keeps some budget for a long script whose queries change their kind.
	maxLocalFailures = 5

	// The solver of another form gets half of the ticks; of those, a large one gets this part if a proof is wanted.
	provingPart = 3
	// Any small form gets a trial of about a tenth of a second.
	normalTrial    = 4_000_000
	trialVariables = 5000

	// Formulas with more than this are not worth building again, to see whether they can be simulated.
	maxSimulatedBits  = 96
	maxSimulatedGates = 1 << 16
)

// hasShrunk reports whether a measure has lost a third. A form that gains less only repeats the search.
func hasShrunk[N int | int64](after, before N) bool { return 3*after <= 2*before }

// Narrowing looks for a model of the normal form over fewer bits.
func Narrowing(ctx context.Context, s *Search) *Attempt {
	if f := s.form(ctx); f.solution != nil {
		if narrow := linear.Narrow(s.Env.Store, f.conjuncts); narrow != nil {
			return s.solve(form{conjuncts: narrow}, false)
		}
	}
	return nil
}

// NormalForm solves the normal form, where that is smaller.
func NormalForm(ctx context.Context, s *Search) *Attempt {
	store, f := s.Env.Store, s.form(ctx)
	if f.solution == nil {
		return nil
	}
	othersBefore, nonlinearBefore := store.GatesByKind(s.Formulas)
	othersAfter, nonlinearAfter := store.GatesByKind(f.conjuncts)
	fewerProducts := nonlinearBefore > 0 && hasShrunk(nonlinearAfter, nonlinearBefore)
	if fewerProducts || hasShrunk(othersAfter, othersBefore) || hasShrunk(store.Size(f.conjuncts...), store.Size(s.Formulas...)) {
		return s.solve(f, fewerProducts)
	}
	return nil
}

// solve works on another form, whose models count only if it has a solution. Fewer terms need not mean less
// to search, as the encoder substitutes definitions too, so it goes on only with fewer variables or fewer products.
func (s *Search) solve(f form, fewerProducts bool) *Attempt {
	solver := s.Env.Circuit.NewSolver(decide.Config{}, f.conjuncts...)
	return &Attempt{func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		if s.isProving() && solver.Variables() >= trialVariables { // its answer would still leave the proof to be found
			turn /= provingPart
		}
		result, err := solver.Check(ctx, nil, turn/2)
		if result == sat.Sat && f.solution == nil {
			return sat.Unknown, false
		}
		isTrial := solver.Ticks() < normalTrial && solver.Variables() < trialVariables
		return result, err == nil && (fewerProducts || isTrial || hasShrunk(solver.Variables(), s.Solver.Variables()))
	}, f.extend(s.Env.Store, solver.Value)}
}

// LocalSearch looks for a model on the words.
func LocalSearch(ctx context.Context, s *Search) *Attempt {
	e := s.Env
	// Setting up cannot be interrupted, and would leave nothing for the search.
	if !e.Opts.LocalSearch || local.SetupTicks(e.Store, s.Formulas) > localLimit {
		return nil
	}
	f := s.form(ctx)
	// Whoever keeps a proof expects no model, and of all models only those of products are worth the try.
	if _, nonlinear := e.Store.GatesByKind(f.conjuncts); s.isProving() && nonlinear == 0 {
		return nil
	}
	work := &meter.Meter{Context: ctx}
	search := local.New(work, rand.New(rand.NewPCG(uint64(e.Opts.Seed), 0)), e.Store, f.conjuncts)
	failures := e.localFailures
	e.localFailures = min(failures+1, maxLocalFailures)
	return &Attempt{func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		work.Context, work.Limit = ctx, min(work.Ticks+turn/localPart>>failures, localLimit>>failures)
		if search.Repair(math.MaxInt) {
			e.localFailures = 0
			return sat.Sat, false
		}
		return sat.Unknown, work.Ticks < localLimit>>failures
	}, f.extend(e.Store, search.Value)}
}

// Simulation tries all assignments, as soon as the solver's ticks come near what that takes.
func Simulation(ctx context.Context, s *Search) *Attempt {
	e := s.Env
	if !e.Opts.Simulation {
		return nil
	}
	f := s.form(ctx)
	var search *exhaust.Search
	var blaster decide.Blaster
	return &Attempt{func(ctx context.Context, spent, turn int64) (sat.Result, bool) {
		if search == nil {
			bits := 0
			for _, symbol := range e.Store.Symbols(f.conjuncts...) {
				bits += max(e.Store.Width(symbol), 1)
			}
			circuits := e.Store.Gates(f.conjuncts)
			if bits > maxSimulatedBits || circuits > maxSimulatedGates {
				return sat.Unknown, false
			} else if spent < meter.TicksPerGate*circuits {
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
