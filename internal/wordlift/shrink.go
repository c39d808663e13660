package wordlift

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/term"
)

// Shrink returns a formula no larger than t that follows from the conjunction a and contradicts the conjunction b.
func Shrink(ctx context.Context, store *term.Store, t term.ID, a, b []term.ID, budget int64) term.ID {
	n := newNetwork(newMeter(ctx, budget), store)
	best := smallest{store, t, store.Size(t)}
	best.offer(n.write(n.extract(n.flat(n.simplify(n.read(t, 16))), false), true))
	return best.term
}
