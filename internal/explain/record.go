package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Recorder copies the checks, queries and errors of one session.
type Recorder struct {
	lock    sync.Mutex // a session that was abandoned may still be running
	stopped bool

	script   string
	checks   []check
	errors   []string
	warnings []string
	answers  []answer
	horn     []hornVerdict

	// The time of the last stretch of solving, and of all since the last check began or the last answer.
	stretch, spent time.Duration

	store  *term.Store
	source *term.Store // the session's, which changes now and then
	copier *term.Mapper
}

// An answer is a query whose terms are in the recorder's store.
type answer struct {
	host.Interpolation
	engine.Account
	time time.Duration // of the query, and of its check unless an earlier query has that
}

// Record returns a recorder for the script of that name, which h is to run with the recorder as its output.
func Record(script string, h *host.Host) *Recorder {
	r := &Recorder{script: script, store: term.NewStore(), checks: []check{}, errors: []string{}}
	h.OnCheck = func(c host.Check) {
		r.unlessStopped(func() { r.checks, r.spent = append(r.checks, check{c.Line, c.Result.String()}), r.stretch })
	}
	h.OnSolve = r.timing(h.OnSolve)
	h.OnWarning = func(text string) { r.unlessStopped(func() { r.warnings = append(r.warnings, printable(text)) }) }
	h.OnInterpolate = func(i host.Interpolation) { r.unlessStopped(func() { r.addAnswer(i) }) }
	r.recordClauses(h)
	return r
}

// timing adds a stopwatch to a hook that brackets solving, which may be nil.
func (r *Recorder) timing(hook func(*engine.Engine) func()) func(*engine.Engine) func() {
	return func(e *engine.Engine) func() {
		start, done := time.Now(), func() {}
		if hook != nil {
			done = hook(e)
		}
		return func() {
			r.unlessStopped(func() {
				r.stretch = time.Since(start)
				r.spent += r.stretch
			})
			done()
		}
	}
}

func (r *Recorder) unlessStopped(record func()) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if !r.stopped {
		record()
	}
}

// Write keeps the errors among the replies, each of which is one write.
func (r *Recorder) Write(reply []byte) (int, error) {
	// An abandoned check gives its verdict and the reason together.
	if message, failed := strings.CutPrefix(strings.TrimPrefix(string(reply), "unknown\n"), `(error "`); failed {
		r.unlessStopped(func() { r.errors = append(r.errors, printable(strings.TrimSuffix(message, "\")\n"))) })
	}
	return len(reply), nil
}

func (r *Recorder) addAnswer(i host.Interpolation) {
	if r.source != i.Store {
		r.source, r.copier = i.Store, term.NewMapper(i.Store, r.store)
	}
	// Copies in the order of their originals lead to much the same proof.
	for _, t := range slices.Sorted(i.Store.Walk(i.Formulas...)) {
		r.copier.Map(t)
	}
	a := answer{i, i.Engine.Account(), r.spent}
	r.spent = 0
	a.Store, a.Engine, a.Formulas, a.Interpolants = r.store, nil, slices.Clone(i.Formulas), slices.Clone(i.Interpolants)
	for position, f := range i.Formulas {
		a.Formulas[position] = r.copier.Map(f)
	}
	for v, interpolant := range i.Interpolants {
		a.Interpolants[v].Term = r.copier.Map(interpolant.Term)
	}
	r.answers = append(r.answers, a)
}

// Report ends the recording and studies it. What is not found within the scope, or before ctx ends, gets a note.
func (r *Recorder) Report(ctx context.Context, scope Scope) (*Report, error) {
	r.unlessStopped(func() { r.stopped = true })
	report := &Report{
		Version: formatVersion, Script: printable(r.script), Checks: r.checks, Errors: r.errors, Notes: slices.Clone(r.warnings), Queries: []*query{},
		Horn: r.horn, store: r.store, circuit: newCircuit(),
	}
	if scope.Query > len(r.answers) {
		return nil, fmt.Errorf("there is no query %d: the script has %d with an answer", scope.Query, len(r.answers))
	}
	for i, a := range r.answers {
		q, err := report.study(ctx, a, i, scope.Budget, scope.studies(i, len(r.answers)))
		if err != nil {
			return nil, err
		}
		report.Queries = append(report.Queries, q)
	}
	if len(r.answers) > 1 {
		report.History = newHistory(r.store, r.answers)
	} else if len(r.answers) == 0 && len(r.horn) == 0 {
		report.Notes = append(report.Notes, "There is no interpolant to explain: "+r.whyNothing()+".")
	}
	return report, nil
}

func (r *Recorder) whyNothing() string {
	answered := func(result string) bool {
		return slices.ContainsFunc(r.checks, func(c check) bool { return c.Result == result })
	}
	switch {
	case answered("unknown"):
		return "a check answered unknown"
	case answered("sat") && !answered("unsat"):
		return "the assertions are satisfiable (sat)"
	case len(r.errors) > 0:
		return "the script has " + spelling.Count(len(r.errors), "error", "errors")
	}
	return "the script has no query, such as get-interpolant after check-sat, that gives one"
}
