package wordlift

import (
	"context"
	"time"

	"github.com/bitcraig/bitcraig/internal/term"
)

// Options choose the stages of lifting.
type Options struct {
	Map      bool // gate mapping, for the caller to pass to Lift
	Simplify bool // simplification to a fixed point
	Extract  bool // gate extraction
}

// A Stage reports the size of a formula after a step, and the time that the step took.
type Stage struct {
	Name string
	Size int
	Time time.Duration
}

// Polish returns a formula that is equivalent to t and no larger. If ctx is done, it returns the best so far.
func Polish(ctx context.Context, store *term.Store, t term.ID, opts Options) (term.ID, []Stage) {
	n := newNetwork(newMeter(ctx, unlimited), store)
	best := smallest{store, t, store.Size(t)}
	var stages []Stage
	start := time.Now()
	report := func(name string) {
		stages, start = append(stages, Stage{name, best.size, time.Since(start)}), time.Now()
	}
	root := n.read(t, 0)
	if opts.Simplify {
		root = n.simplify(root)
		best.offer(n.write(root, false))
		report("simplify")
	}
	if opts.Extract {
		root = n.extract(n.flat(root), false)
		if opts.Simplify {
			root = n.simplify(root)
			root = n.share(n.flat(root))
		}
		best.offer(n.write(root, false))
		best.offer(n.write(root, true))
		report("extract")
	}
	return best.term, stages
}

// smallest keeps the smallest of several formulas.
type smallest struct {
	store *term.Store
	term  term.ID
	size  int
}

func (s *smallest) offer(t term.ID) {
	if t == term.None {
		return
	}
	if size := s.store.Size(t); size <= s.size {
		s.term, s.size = t, size
	}
}

func (n *network) simplify(root lit) lit {
	c := n.flat(root)
	for !n.stopped {
		before := c.gates
		c = n.flat(n.propagate(c))
		c = n.flat(n.factor(c, true))
		if c.gates >= before-before/32 {
			break
		}
	}
	return c.root
}
