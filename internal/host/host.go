// Package host is how the module's own programs watch and steer a run of smtlib.Run.
//
// Engines, stores and proof files are no part of the public API, so they travel in the
// context of the run, as the hooks of net/http/httptrace do, where no other module can put them.
package host

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/horn"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/certify"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Host is what the program around a script decides.
type Host struct {
	Options      option.Set     // at the start, and after each reset
	OutputFiles  bool           // the script may name files as its output channels
	MemoryCapped bool           // the memory limit is the system's, so the user would not know why a check gave up
	WholeFile    bool           // the script is no conversation, so reading ahead cannot wait for a reply
	ProofFiles   *certify.Files // or nil
	Collect      *Collection    // if set, the script is only read into it, and its first error ends the run

	// The hooks may be nil. A Check or an Interpolation is valid only during the call.
	OnStart       func(Session)                      // before the first command is read
	OnSolve       func(*engine.Engine) (done func()) // brackets each stretch of solving
	OnThreads     func(threads int)                  // hears how many the next stretch may use
	OnWarning     func(text string)                  // takes the place of the diagnostic channel
	OnCheck       func(Check)
	OnInterpolate func(Interpolation)

	// SolveClauses, if set, takes the place of horn.Solve.
	SolveClauses func(context.Context, *horn.Problem, horn.Config) (horn.Result, error)
}

// New returns a host that allows nothing and has the default options.
func New() *Host { return &Host{Options: option.Default()} }

type key struct{}

// Attach returns a context under which a script is run by the rules of h.
func (h *Host) Attach(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, h) }

// Of returns a copy of the host that is attached to ctx, or else a new one.
func Of(ctx context.Context) Host {
	if h, attached := ctx.Value(key{}).(*Host); attached {
		return *h
	}
	return *New()
}

// A Session is a script that is running, or has run.
type Session interface {
	// Abandon gives the last replies for a run that has outlasted its context, and
	// silences it. It is called from another goroutine, shortly before the process ends.
	Abandon(cause error)
	// Stats returns the time and size of each stage. The run must have ended.
	Stats() []engine.Stat
}

// A Check is a check-sat or check-sat-assuming that has been answered.
type Check struct {
	Line   int // of the command, from 1
	Result sat.Result
}

// An Interpolation is a query, in any dialect, that has been answered.
type Interpolation struct {
	Line         int // of the command, from 1
	Store        *term.Store
	Engine       *engine.Engine
	Formulas     []term.ID // by position: the assertions, then the assumptions
	Names        []string  // of the formulas, or empty
	Query        engine.Query
	Parts        []string // as the command spells them, one for each of Query.Parts
	Interpolants []engine.Interpolant
}

// Terms returns the interpolants alone.
func (i Interpolation) Terms() (terms []term.ID) {
	for _, interpolant := range i.Interpolants {
		terms = append(terms, interpolant.Term)
	}
	return terms
}

// A Collection is what a script says of a system to check: Horn clauses, or the annotations of VMT-LIB.
type Collection struct {
	Store       *term.Store
	Problems    []*horn.Problem // of each check or query of Horn clauses, or of the end of a script that has none
	Annotations []Annotation
}

// An Annotation is an attribute that SMT-LIB gives no meaning, such as :next.
type Annotation struct {
	Line       int // of the command, from 1
	Of         term.ID
	Key, Value string
	Symbol     term.ID // that the value names, or None
}
