package decide

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Blaster is a bit-blaster that takes and gives the IDs of terms.
type Blaster struct{ *bitblast.Blaster }

// NewBlaster returns a blaster of the terms of store. With a standInWidth of 0 it makes no stand-ins.
func NewBlaster(store *term.Store, graph *aig.Graph, standInWidth int) Blaster {
	b := bitblast.NewBlaster((*bv.Manager)(handle.NewManager(store)), graph)
	b.SetStandInWidth(standInWidth)
	return ViewOf(b)
}

// ViewOf returns b for use with IDs.
func ViewOf(b *bitblast.Blaster) Blaster { return Blaster{b} }

// Term returns the handle of t that the bit-blaster takes.
func (b Blaster) Term(t term.ID) bv.Term { return bv.Term((*handle.Manager)(b.Terms()).Term(t)) }

// Bits is Blast.
func (b Blaster) Bits(ctx context.Context, t term.ID) ([]aig.Lit, error) {
	return b.Blast(ctx, b.Term(t))
}

// Blasted is Lookup.
func (b Blaster) Blasted(t term.ID) []aig.Lit { return b.Lookup(b.Term(t)) }

// Source is Origin, with term.None for a node that has none.
func (b Blaster) Source(input aig.Node) (t term.ID, bit int) {
	origin, bit, _ := b.Origin(input)
	return handle.Term(origin).ID(), bit
}
