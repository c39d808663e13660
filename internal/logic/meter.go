package logic

import (
	"context"
	"math"
)

const (
	unlimited    = math.MaxInt64
	pollInterval = 1 << 13 // ticks between looks at the context: well under a millisecond
)

// A meter counts work in ticks, and stops when its budget is spent or its context is done.
type meter struct {
	ctx          context.Context
	left, pollAt int64
	stopped      bool
	halted       bool // by the work itself
}

func newMeter(ctx context.Context, budget int64) *meter {
	return &meter{ctx: ctx, left: budget, pollAt: budget}
}

// spend charges for work, and reports whether to go on.
func (m *meter) spend(ticks int) bool {
	if m.left -= int64(ticks); m.left <= m.pollAt {
		m.poll()
	}
	return !m.stopped
}

func (m *meter) poll() {
	m.stopped = m.halted || m.left <= 0 || m.ctx.Err() != nil
	m.pollAt = max(m.left-pollInterval, 0)
}

// halt gives up the work that the innermost call of within runs.
func (m *meter) halt() { m.halted, m.stopped = true, true }

// within runs work on at most the given part of the budget.
func (m *meter) within(budget int64, work func()) {
	kept, halted := max(m.left-budget, 0), m.halted
	m.left -= kept
	m.poll()
	work()
	m.left, m.halted = m.left+kept, halted
	m.poll()
}
