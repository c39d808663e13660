package turns

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/bitcraig/bitcraig/internal/base/limit"
)

// work runs a goroutine for each share, for ten seconds of a simulated clock. It returns the milliseconds
// that each got, and why it stopped. Each millisecond of seat i adds bytes[i] to a simulated heap.
func work(t *testing.T, cores, megabytes int, shares []float64, bytes []int64) (got []int, causes []error) {
	t.Helper()
	got, causes = make([]int, len(shares)), make([]error, len(shares))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		s, held := New(ctx, cores, megabytes), make([]int64, len(shares))
		s.mu.Lock()
		s.memory.measure = func(bool) (sum int64) {
			for _, n := range held {
				sum += n
			}
			return sum
		}
		s.mu.Unlock()
		done := make(chan struct{})
		for i, share := range shares {
			seat := s.Join(share)
			hold := func(n int64) {
				s.mu.Lock()
				defer s.mu.Unlock()
				held[i] = n
			}
			go func() {
				for ; seat.Err() == nil; got[i]++ {
					time.Sleep(time.Millisecond)
					hold(int64(got[i]) * bytes[i])
				}
				causes[i] = context.Cause(seat)
				hold(0)
				seat.Leave()
				done <- struct{}{}
			}()
		}
		for range shares {
			<-done
		}
	})
	return got, causes
}

func TestTimeGoesByShares(t *testing.T) {
	got, _ := work(t, 1, 0, []float64{1, 3, 6}, make([]int64, 3))
	assert.InEpsilonSlice(t, []int{1000, 3000, 6000}, got, 0.1)
	got, _ = work(t, 2, 0, []float64{1, 3, 60}, make([]int64, 3))
	assert.InEpsilonSlice(t, []int{2500, 7500, 10000}, got, 0.1, "nobody can use more than a core")
}

func TestOnlyTheGreedySeatEnds(t *testing.T) {
	for _, cores := range []int{1, 3} {
		_, causes := work(t, cores, 100, []float64{1, 1, 1}, []int64{1000, 50_000, 2000})
		assert.Equal(t, []error{context.DeadlineExceeded, limit.ErrMemory, context.DeadlineExceeded}, causes)
	}
}
