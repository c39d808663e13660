package bitblast

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// New is NewBlaster for a store. This file goes once its callers use decide.Blaster.
func New(store *term.Store, graph *aig.Graph, standInWidth int) *Blaster {
	b := NewBlaster((*bv.Manager)(handle.NewManager(store)), graph)
	b.SetStandInWidth(standInWidth)
	return b
}

// Bits is Blast for an ID.
func (b *Blaster) Bits(ctx context.Context, t term.ID) ([]aig.Lit, error) { return b.bits(ctx, t) }
