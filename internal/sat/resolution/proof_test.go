package resolution

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

const (
	a proof.Lit = 2 * iota
	b
	c
)

func (p *Proof) clause(lits ...proof.Lit) Ref { return p.Declare(lits) }

func TestHintsBecomeStepsWithPivots(t *testing.T) {
	p := New()
	unit, unused, step, conflict, empty := p.clause(a), p.clause(c), p.clause(a.Not(), b), p.clause(b.Not()), p.clause()
	require.NoError(t, p.Derive(empty, []Ref{unit, unused, step, conflict}))
	require.NoError(t, p.Conclude(empty))
	assert.Equal(t, []Step{{Clause: conflict}, {b, step}, {a, unit}}, p.Steps(empty))
	assert.Equal(t, []Ref{conflict, step, unit, empty}, p.Order())
}

func TestBadProofsAreRejected(t *testing.T) {
	p := New()
	unit, step, conflict, empty := p.clause(a), p.clause(a.Not(), b), p.clause(b.Not()), p.clause()
	assert.ErrorIs(t, p.Derive(empty, nil), ErrInvalid, "no hints")
	assert.ErrorIs(t, p.Derive(empty, []Ref{step, conflict}), ErrInvalid, "a hint is missing")
	assert.ErrorIs(t, p.Derive(empty, []Ref{step, unit, conflict}), ErrInvalid, "hints out of order")
	assert.ErrorIs(t, p.Conclude(unit), ErrInvalid, "not the empty clause")

	require.NoError(t, p.Derive(empty, []Ref{unit, step, conflict}))
	require.NoError(t, p.Derive(unit, []Ref{empty}))
	assert.ErrorIs(t, p.Conclude(empty), ErrInvalid, "circular")
}
