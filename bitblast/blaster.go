// Package bitblast turns terms into gates, and keeps the way back from gates to terms.
//
// Every circuit is a function of its inputs, so each input is a bit of a symbol
// or of a stand-in: a wide product or quotient that is refined on demand.
package bitblast

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The limits keep a graph and the bits of its terms within a gigabyte.
const (
	MaxGates = 30_000_000
	MaxBits  = 100_000_000
)

// ErrTooLarge reports terms that need more than MaxGates gates or MaxBits bits.
var ErrTooLarge = errors.New("too large to bit-blast")

var (
	errTooManyGates = fmt.Errorf("%w: it needs over %d gates", ErrTooLarge, MaxGates)
	errTooManyBits  = fmt.Errorf("%w: its terms have over %d bits", ErrTooLarge, MaxBits)
)

// A place is where the bits of a term start. Chunks count from 1.
type place struct{ chunk, offset uint32 }

// A source is a term whose bits are the inputs from first on.
type source struct {
	first aig.Node
	term  term.ID
}

// A Blaster builds the circuit of each term once.
type Blaster struct {
	store        *term.Store
	circuit      circuit
	standInWidth int

	walker   term.Walker // has seen exactly the blasted terms
	pending  []term.ID
	places   table.Table[term.ID, place]
	chunks   [][]aig.Lit // never move, so that results stay valid
	stored   int
	sources  []source
	standIns table.Table[term.ID, bool]
}

// New returns a blaster that adds gates to graph. Costly products, quotients and
// remainders of at least standInWidth bits become stand-ins, unless that is 0.
func New(store *term.Store, graph *aig.Graph, standInWidth int) *Blaster {
	return &Blaster{store: store, circuit: circuit{Graph: graph}, standInWidth: standInWidth, chunks: make([][]aig.Lit, 1)}
}

// Bits returns the bits of t, lowest first, or the one literal of a formula. The
// caller must not change them. It fails with ErrTooLarge or the context's error.
func (b *Blaster) Bits(ctx context.Context, t term.ID) ([]aig.Lit, error) {
	if bits := b.Blasted(t); bits != nil {
		return bits, nil
	}
	b.circuit.start(ctx)
	b.plan(t)
	for _, u := range b.pending {
		if b.circuit.proceed() {
			b.blast(u)
		}
		if b.circuit.err != nil {
			b.walker.Forget(u)
		}
	}
	return b.Blasted(t), b.circuit.err
}

// plan lists the terms still to blast, and refuses before any work if they clearly cannot fit.
func (b *Blaster) plan(t term.ID) {
	b.pending = b.pending[:0]
	var gates, bits int64
	for u := range b.walker.Unseen(b.store, t) {
		if !b.circuit.proceed() {
			return
		}
		b.pending = append(b.pending, u)
		gates += b.linearGates(u)
		if b.store.Op(u) != term.Extract {
			bits += int64(b.length(u))
		}
	}
	if b.circuit.afford(gates) && int64(b.stored)+bits > MaxBits {
		b.circuit.err = errTooManyBits
	}
}

// Blasted returns the bits of t, or nil if t has not been blasted.
func (b *Blaster) Blasted(t term.ID) []aig.Lit {
	p := b.places.Get(t)
	if p.chunk == 0 {
		return nil
	}
	end := int(p.offset) + b.length(t)
	return b.chunks[p.chunk][p.offset:end:end]
}

// Source returns the symbol or stand-in that has input as a bit, or term.None if there is none.
func (b *Blaster) Source(input aig.Node) (t term.ID, bit int) {
	i := sort.Search(len(b.sources), func(i int) bool { return b.sources[i].first > input })
	if i > 0 {
		if s := b.sources[i-1]; int(input-s.first) < b.length(s.term) {
			return s.term, int(input - s.first)
		}
	}
	return term.None, 0
}

// IsStandIn reports whether t was blasted to free inputs, which only Refine ties to its operands.
func (b *Blaster) IsStandIn(t term.ID) bool { return b.standIns.Get(t) }

func (b *Blaster) length(t term.ID) int { return max(b.store.Width(t), 1) }

func (b *Blaster) blast(t term.ID) {
	if b.store.Op(t) == term.Extract {
		p := b.places.Get(b.store.Arg(t, 0))
		_, low := b.store.Range(t)
		b.places.Set(t, place{p.chunk, p.offset + uint32(low)})
		return
	}
	n := b.length(t)
	last := b.chunkWithRoom(n)
	chunk := b.chunks[last]
	b.build(t, chunk[len(chunk):len(chunk)+n])
	if b.circuit.err == nil {
		b.places.Set(t, place{uint32(last), uint32(len(chunk))})
		b.chunks[last], b.stored = chunk[:len(chunk)+n], b.stored+n
	}
}

func (b *Blaster) chunkWithRoom(n int) int {
	if last := b.chunks[len(b.chunks)-1]; cap(last)-len(last) < n {
		b.chunks = append(b.chunks, make([]aig.Lit, 0, max(n, min(b.stored+256, 1<<18))))
	}
	return len(b.chunks) - 1
}

func (b *Blaster) makeInputs(t term.ID, out []aig.Lit) {
	for i := range out {
		out[i] = b.circuit.Input()
	}
	b.sources = append(b.sources, source{out[0].Node(), t})
}
