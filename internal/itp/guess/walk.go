package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The lengths of walks.
const (
	firstSteps  = 160 // for the first samples of a cut
	laterSteps  = 40  // after a guess was refuted
	searchSteps = 24  // for a model, before the SAT solver is asked
)

// plainSamples is the number of samples that are kept though they refute nothing.
const plainSamples = 24

// A walk looks for models of constraints by random changes to their symbols,
// which is far cheaper than the SAT solver and gives more varied ones.
type walk struct {
	*guesser
	constraints []term.ID
	scope       itp.Symbols
	images      []term.ID // what each symbol in scope is, in terms of the free ones
	order       []term.ID // all of their terms, arguments first
	free        []term.ID
	state       []term.Value // of the free symbols
	violated    int          // constraints, in that state
}

// newWalk starts at a point, or at zeros where that has no value.
func (g *guesser) newWalk(constraints []term.ID, scope itp.Symbols, images []term.ID, start point) *walk {
	s := g.store
	w := &walk{guesser: g, constraints: constraints, scope: scope, images: images, violated: len(constraints)}
	for t := range s.Walk(slices.Concat(constraints, images)...) {
		g.ticks += ticksPerTerm
		if w.order = append(w.order, t); s.Op(t) == term.Var {
			v, known := start[t]
			if !known {
				v = term.Uint(0, s.Width(t))
			}
			w.free, w.state = append(w.free, t), append(w.state, v)
		}
	}
	return w
}

// moveTo takes a state unless it violates more constraints, and reports whether it is a model.
func (w *walk) moveTo(state []term.Value) bool {
	s := w.store
	for i, x := range w.free {
		w.scratch.Set(x, state[i])
	}
	for _, t := range w.order {
		switch s.Op(t) {
		case term.Var:
		case term.Const:
			w.scratch.Set(t, s.Value(t))
		default:
			w.scratch.Set(t, s.Compute(t, w.scratch.Get))
			w.ticks += weight(s.Width(s.Arg(t, 0)))
		}
	}
	violated := 0
	for _, c := range w.constraints {
		if !w.scratch.Get(c).Bit(0) {
			violated++
		}
	}
	if violated <= w.violated {
		w.state, w.violated = state, violated
	}
	return violated == 0
}

// model returns the values of the scope in the last state that was tried.
func (w *walk) model() point {
	p := make(point, len(w.scope))
	for i, x := range w.scope {
		p[x] = w.scratch.Get(w.images[i])
	}
	w.ticks += int64(len(p)+1) * ticksPerTerm
	return p
}

// neighbour returns the state with a few symbols changed, none of them pinned.
func (w *walk) neighbour(pinned itp.Symbols) []term.Value {
	state := slices.Clone(w.state)
	for range min(len(state), 1) * (1 + w.rng.IntN(1+len(state)/2)) {
		if i := w.rng.IntN(len(state)); !pinned.Has(w.free[i]) {
			state[i] = w.draw(state[i])
		}
	}
	return state
}

// draw returns a value in place of old. Corners and near misses are likely, since facts break there.
func (w *walk) draw(old term.Value) term.Value {
	width := old.Width()
	if width <= 1 {
		return term.Uint(w.rng.Uint64(), width)
	}
	w.ticks += 4 * weight(width)
	v := term.Uint(w.rng.Uint64(), width)
	for filled := 64; filled < width; filled *= 2 {
		v = v.Shl(filled).Xor(v.Mul(term.Uint(w.rng.Uint64()|1, width)))
	}
	switch w.rng.IntN(8) {
	case 0:
		return v
	case 1:
		return v.AShr(w.rng.IntN(width))
	case 2:
		return old.Add(v.AShr(max(width-2-w.rng.IntN(6), 0)))
	case 3:
		v = term.Uint(w.rng.Uint64N(2), width).Shl(width - 1)
	default:
		for range 6 {
			if other := w.scratch.Get(w.order[w.rng.IntN(len(w.order))]); other.Width() == width {
				v = other
				break
			}
		}
	}
	return v.Add(term.Uint(w.rng.Uint64N(3), width)).Sub(term.Uint(1, width))
}

// search returns a model if a short walk meets one.
func (w *walk) search() point {
	found := w.moveTo(w.state)
	for i := 0; i < searchSteps && !found && !w.exhausted(); i++ {
		found = w.moveTo(w.neighbour(nil))
	}
	if !found {
		return nil
	}
	return w.model()
}

// explore adds samples to n, whose inputs are those of start or of its children's samples.
func (g *guesser) explore(n *node, start point, steps int) {
	if len(n.regions) == 0 || slices.ContainsFunc(n.below, func(child *node) bool { return len(child.samples) == 0 }) {
		return
	}
	images := make([]term.ID, len(n.Scope))
	for i, x := range n.Scope {
		images[i] = g.apply(n.step, x)
	}
	fresh := start == nil
	if fresh && len(n.samples) > 0 {
		start = n.samples[len(n.samples)-1]
	}
	w := g.newWalk(n.step.Conjuncts, n.Scope, images, start)
	if !fresh || len(n.samples) > 0 {
		w.moveTo(w.state)
	}
	for i := 0; i < steps && !g.exhausted(); i++ {
		state := w.neighbour(n.Inputs)
		if i == 0 && fresh || g.rng.IntN(3) == 0 {
			w.drawInputs(n, state)
		}
		if w.moveTo(state) {
			if p := w.model(); len(n.below) < 2 || !slices.ContainsFunc(g.proposals(n), func(f fact) bool { return g.violates(p, f) }) {
				g.addSample(n, p, len(n.samples) < plainSamples && i%4 == 0)
			}
		}
	}
}

// drawInputs copies a sample of each child into state. Late samples are likelier, being the more extreme.
func (w *walk) drawInputs(n *node, state []term.Value) {
	for _, child := range n.below {
		count := len(child.samples)
		sample := child.samples[count-1-w.rng.IntN(1+w.rng.IntN(count))]
		for i, x := range w.free {
			if child.Shared.Has(x) {
				state[i] = sample[x]
			}
		}
	}
}

// addSample weakens the proposals of n by p. It keeps p if any were refuted, or if told to.
func (g *guesser) addSample(n *node, p point, keep bool) {
	for _, r := range n.regions {
		keep = g.include(r, p) || keep
	}
	if keep {
		n.samples = append(n.samples, p)
	}
}
