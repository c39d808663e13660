package limit

import (
	"context"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTimeLimit(t *testing.T) {
	ctx, cancel := Within(t.Context(), 1, 0)
	defer cancel()
	<-ctx.Done()
	assert.ErrorIs(t, context.Cause(ctx), ErrTime)
}

func TestMemoryLimit(t *testing.T) {
	ctx, cancel := Within(t.Context(), 0, 32)
	defer cancel()
	held := make([]byte, 64<<20)
	<-ctx.Done()
	assert.ErrorIs(t, context.Cause(ctx), ErrMemory)
	runtime.KeepAlive(held)
	assert.NoError(t, CheckMemory(32), "garbage must not count")
}

func TestZeroIsNoLimit(t *testing.T) {
	ctx, cancel := Within(t.Context(), 0, 0)
	assert.NoError(t, ctx.Err())
	cancel()
	assert.ErrorIs(t, context.Cause(ctx), context.Canceled)
}
