package region

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// SmallValues is the number below which lie most of the values that programs and protocols tell apart.
	SmallValues = 16

	maxListed = 6 // values of a word that are listed, before bounds and bits take over
	maxRanges = 3 // of fixed bits that are stated one by one
	// strayCost is the patience that a bound loses when a value refutes it that is not plain.
	strayCost = 3
)

// An Order compares words with a sign or without.
type Order struct{ Strict, Weak term.Op }

// The orders.
var (
	Unsigned = Order{term.ULt, term.ULe}
	Signed   = Order{term.SLt, term.SLe}
)

// key maps o to the unsigned order, and back.
func (o Order) key(v term.Value) term.Value {
	if o == Signed {
		return v.Xor(term.MinSigned(v.Width()))
	}
	return v
}

// A Bound limits a word from one side. Its reach is the distance from the
// opposite end of the order, so that a larger reach is always a weaker bound.
type Bound struct {
	Word  term.ID
	Order Order
	Lower bool
	Reach term.Value

	widenings int
}

// ReachOf converts a value to a reach, and a reach back to a value.
func (b Bound) ReachOf(v term.Value) term.Value {
	if b.Lower {
		v = v.Not()
	}
	return b.Order.key(v)
}

// Atom returns the formula for b.
func (b Bound) Atom(s *term.Store) term.ID {
	limit := s.Const(b.ReachOf(b.Reach))
	if b.Lower {
		return s.Make(b.Order.Weak, limit, b.Word)
	}
	return s.Make(b.Order.Weak, b.Word, limit)
}

// widen moves the bound to the nearest threshold that admits v, or to 0, or to v if that is just above a threshold.
func (b *Bound) widen(v term.Value, thresholds []term.Value) {
	least, one := b.ReachOf(v), term.Uint(1, v.Width())
	b.Reach = term.Ones(v.Width())
	for _, c := range append(slices.Clip(thresholds), term.Uint(0, v.Width())) {
		if !b.Lower && c.Add(one).Equal(v) {
			c = v
		}
		if reach := b.ReachOf(c); least.Compare(reach) <= 0 && reach.Compare(b.Reach) < 0 {
			b.Reach = reach
		}
	}
}

// IsPlain reports whether v is small or among some sorted constants. Any other value is likely one of countless.
func IsPlain(v term.Value, constants []term.Value) bool {
	n, fits := v.Uint64()
	_, found := slices.BinarySearchFunc(constants, v, term.Value.Compare)
	return found || fits && n < SmallValues
}

// A word is what is known of one term by itself.
type word struct {
	id        term.ID
	first     term.Value
	varying   term.Value   // the bits that were seen to change
	listed    []term.Value // all values so far, or nil if those are too many
	bounds    []Bound
	widenings int // of varying
	leader    int // the first word that always equals it, or for formulas always differs
}

func (r *Region) newWord(t term.ID, v term.Value) word {
	w := word{id: t, first: v, varying: v.Xor(v)}
	if r.Thresholds != nil {
		w.listed = []term.Value{v}
	}
	for _, o := range r.Orders {
		for _, b := range [...]Bound{{Word: t, Order: o}, {Word: t, Order: o, Lower: true}} {
			if v.Width() > 0 {
				b.Reach = b.ReachOf(v)
				w.bounds = append(w.bounds, b)
			}
		}
	}
	return w
}

// normal reads a formula as whether it differs from the first sample, so that opposites are in one class.
func (w *word) normal(v term.Value) term.Value {
	if v.Width() == 0 {
		return v.Xor(w.first)
	}
	return v
}

func (r *Region) admit(w *word, v term.Value, refutes bool) (changed bool) {
	before := w.varying
	w.varying = before.Or(v.Xor(w.first))
	if changed = !w.varying.Equal(before); v.Width() == 0 || slices.ContainsFunc(w.listed, v.Equal) {
		return changed
	}
	thresholds := r.Thresholds[v.Width()]
	if w.listed != nil {
		w.listed, changed = append(w.listed, v), true
		if len(w.listed) > min(maxListed, v.Width()) || !IsPlain(v, thresholds) || !IsPlain(w.first, thresholds) {
			w.listed = nil
		}
	}
	widens := r.Thresholds != nil && w.listed == nil
	if widens && refutes && !w.varying.Equal(before) {
		if w.widenings++; w.widenings > r.Patience {
			w.varying = term.Ones(v.Width())
		}
	}
	for i := range w.bounds {
		b := &w.bounds[i]
		if b.ReachOf(v).Compare(b.Reach) <= 0 {
			continue
		}
		if b.Reach, changed = b.ReachOf(v), true; !widens {
			continue
		}
		if refutes && IsPlain(v, thresholds) {
			b.widenings++
		} else if refutes {
			b.widenings += strayCost
		}
		if b.widen(v, thresholds); b.widenings > r.Patience {
			b.Reach = term.Ones(v.Width())
		}
	}
	return changed
}

// Forget drops the bounds and the fixed bits of word i of the vocabulary, unless its values are listed.
func (r *Region) Forget(i int) {
	if w := &r.words[i]; w.listed == nil {
		w.varying = term.Ones(w.first.Width())
		for k := range w.bounds {
			w.bounds[k].Reach = w.varying
		}
	}
}

// Is returns the formula that t has a value.
func Is(s *term.Store, t term.ID, v term.Value) term.ID {
	if v.Width() == 0 {
		return s.NotIf(t, !v.Bit(0))
	}
	return s.Make(term.Eq, t, s.Const(v))
}

// list says that w has one of the values that it was seen with.
func (w *word) list(s *term.Store) term.ID {
	list := term.False
	for _, v := range w.listed {
		list = s.Or(list, Is(s, w.id, v))
	}
	return list
}

// mask says that the fixed bits of w are as they were.
func (w *word) mask(s *term.Store) term.ID {
	fixed := w.varying.Not()
	return Is(s, s.Make(term.BVAnd, w.id, s.Const(fixed)), w.first.And(fixed))
}

// ranges says that of the lowest ranges of fixed bits.
func (w *word) ranges(s *term.Store) (atoms []term.ID) {
	width := w.first.Width()
	for low := w.varying.Not().TrailingZeros(); low < width && len(atoms) < maxRanges && !w.varying.Is(0); {
		end := min(low+w.varying.LShr(low).TrailingZeros(), width)
		atoms = append(atoms, Is(s, s.Extract(w.id, end-1, low), w.first.Extract(end-1, low)))
		low = end + w.varying.Not().LShr(end).TrailingZeros()
	}
	return atoms
}
