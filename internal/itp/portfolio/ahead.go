package portfolio

import (
	"context"
	"slices"
	"sync"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
)

// A lookahead gives spare threads the searches of later rows, as those will be asked if the rows
// before them find nothing. A row takes a result only for the very request, so threads change no answer.
type lookahead struct {
	started []*earlySearch
	running sync.WaitGroup
}

type earlySearch struct {
	method  *method
	request enumerate.Request
	task    *enumerate.Task
	cancel  context.CancelFunc
}

func (e *earlySearch) serves(m *method, r enumerate.Request) bool {
	return e.method == m && e.request.Budget == r.Budget && e.request.MaxSize == r.MaxSize &&
		slices.Equal(e.request.Known, r.Known) && slices.EqualFunc(e.request.Parts, r.Parts, slices.Equal)
}

// take returns the search that was started for a request, or nil.
func (a *lookahead) take(m *method, r enumerate.Request) *earlySearch {
	i := slices.IndexFunc(a.started, func(e *earlySearch) bool { return e.serves(m, r) })
	if i < 0 {
		return nil
	}
	e := a.started[i]
	a.started = slices.Delete(a.started, i, i+1)
	return e
}

func (a *lookahead) drop() {
	for _, e := range a.started {
		e.cancel()
	}
	a.started = nil
}

// stop leaves no goroutine behind, which would read the options while the caller sets them.
func (a *lookahead) stop() {
	a.drop()
	a.running.Wait()
}

// lookAhead is called as the first of rows begins. It looks as far as the rows give methods the whole tree.
func (j *job) lookAhead(ctx context.Context, rows []row) {
	var wanted []*earlySearch
	for i, spare := 0, j.env.Opts.Threads-1; i < len(rows) && spare > 0 && rows[i].whole != nil; i++ {
		m := rows[i].whole
		budget, applies := j.offer(rows[i])
		if m.search == nil || !applies || !j.isDue(rows[i].backoff) {
			continue
		}
		request := j.wholeRequest(m, budget)
		e := j.ahead.take(m, request)
		if e == nil {
			e = j.startEarly(ctx, m, request)
		}
		if wanted = append(wanted, e); i > 0 && e.task != nil {
			spare--
		}
	}
	j.ahead.drop()
	j.ahead.started = wanted
}

func (j *job) startEarly(ctx context.Context, m *method, r enumerate.Request) *earlySearch {
	ctx, cancel := context.WithCancel(ctx)
	e := &earlySearch{m, r, m.search(ctx, j.env.Store, r), cancel}
	if e.task != nil {
		j.ahead.running.Go(func() {
			defer fault.Recover(new(error)) // a row that takes the task meets the panic again
			e.task.Run()
		})
	}
	return e
}
