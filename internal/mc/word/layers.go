package word

import (
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/session"
)

// Layers are sets of states, each of which includes the image of the one before.
type layers []bv.Term

// narrow intersects layer k with a set. The layer after the last starts as everything.
func (l *layers) narrow(k int, set bv.Term) {
	if k == len(*l) {
		*l = append(*l, set)
	} else if (*l)[k] != set {
		(*l)[k] = (*l)[k].And(set)
	}
}

// fixedPoint looks for a layer that adds nothing to those before, whose union is then closed under images.
func (l layers) fixedPoint(ctx context.Context, s *session.Session) (union bv.Term, closed bool) {
	union = l[0]
	for _, layer := range l[1:] {
		if !s.Sat(ctx, layer, union.Not()) {
			return union, true
		}
		union = union.Or(layer)
	}
	return union, false
}
