package bitblast

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The limits keep a graph and the bits of its terms within a gigabyte.
const (
	maxGates = 30_000_000
	maxBits  = 100_000_000
)

// ErrTooLarge reports terms that need more than 30 million gates or have more than 100 million bits.
var ErrTooLarge = errors.New("too large to bit-blast")

var (
	errTooManyGates = fmt.Errorf("%w: it needs over %d gates", ErrTooLarge, maxGates)
	errTooManyBits  = fmt.Errorf("%w: its terms have over %d bits", ErrTooLarge, maxBits)
)

// Chunks of bits double in size between these, so that a small query stays small and a large one wastes little.
const (
	firstChunk   = 1 << 8
	largestChunk = 1 << 18
)

// A place is where the bits of a term start. Chunks count from 1.
type place struct{ chunk, offset uint32 }

// A source is a term whose bits are the inputs from first on.
type source struct {
	first aig.Node
	term  term.ID
}

// A Blaster builds the circuit of each term once. It belongs to one goroutine at a time, with its terms and its graph.
type Blaster struct {
	terms        *handle.Manager
	store        *term.Store
	circuit      circuit
	standInWidth int

	walker  term.Walker // has seen exactly the blasted terms
	pending []term.ID
	places  table.Table[term.ID, place]
	chunks  [][]aig.Lit // never move, so that results stay valid
	stored  int
	sources []source
}

// NewBlaster returns a blaster that adds the gates of terms to graph.
func NewBlaster(terms *bv.Manager, graph *aig.Graph) *Blaster {
	b := &Blaster{terms: (*handle.Manager)(terms), circuit: circuit{Graph: graph}, chunks: make([][]aig.Lit, 1)}
	if terms != nil {
		b.store = b.terms.Store()
	}
	return b
}

// Terms returns the manager whose terms b takes.
func (b *Blaster) Terms() *bv.Manager { return (*bv.Manager)(b.terms) }

// Graph returns the graph that b adds to.
func (b *Blaster) Graph() *aig.Graph { return b.circuit.Graph }

// Blast returns the bits of t, lowest first, or the one literal of a formula. The
// caller must not change them. It fails for a term that is invalid, has another
// manager or holds an array, a function or a declared sort; with [ErrTooLarge]; or
// with the context's error. After a failure b is still of use.
func (b *Blaster) Blast(ctx context.Context, t bv.Term) ([]aig.Lit, error) {
	id, err := b.open(ctx, t)
	if err != nil {
		return nil, err
	}
	return b.bits(ctx, id)
}

// Lookup returns what Blast would, if t or a term above it has been blasted, and else nil.
func (b *Blaster) Lookup(t bv.Term) []aig.Lit {
	if handle.Term(t).Manager() != b.terms {
		return nil
	}
	return b.blasted(handle.Term(t).ID())
}

// Origin returns the symbol or stand-in that has input as a bit. It is not ok for any other node.
func (b *Blaster) Origin(input aig.Node) (t bv.Term, bit int, ok bool) {
	i := sort.Search(len(b.sources), func(i int) bool { return b.sources[i].first > input })
	if i > 0 {
		if s := b.sources[i-1]; int(input-s.first) < b.length(s.term) {
			return bv.Term(b.terms.Term(s.term)), int(input - s.first), true
		}
	}
	return bv.Term{}, 0, false
}

func (b *Blaster) open(ctx context.Context, t bv.Term) (term.ID, error) {
	switch {
	case b.terms == nil || b.circuit.Graph == nil:
		return term.None, errors.New("a blaster needs a manager and a graph")
	case ctx == nil:
		return term.None, errors.New("the context is nil")
	}
	return b.terms.Open(handle.Term(t))
}

func (b *Blaster) bits(ctx context.Context, t term.ID) ([]aig.Lit, error) {
	if bits := b.blasted(t); bits != nil {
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
	return b.blasted(t), b.circuit.err
}

// plan lists the terms still to blast, and refuses before any work if they clearly cannot fit.
func (b *Blaster) plan(t term.ID) {
	b.pending = b.pending[:0]
	var gates, bits int64
	for u := range b.walker.Unseen(b.store, t) {
		if !b.circuit.proceed() {
			return
		}
		if sort := b.store.Sort(u); !sort.IsWord() {
			b.circuit.err = fmt.Errorf("cannot bit-blast %s", b.store.Describe(sort))
			return
		}
		b.pending = append(b.pending, u)
		gates += b.linearGates(u)
		if b.store.Op(u) != term.Extract {
			bits += int64(b.length(u))
		}
	}
	if b.circuit.afford(gates) && int64(b.stored)+bits > maxBits {
		b.circuit.err = errTooManyBits
	}
}

func (b *Blaster) blasted(t term.ID) []aig.Lit {
	p := b.places.Get(t)
	if p.chunk == 0 {
		return nil
	}
	end := int(p.offset) + b.length(t)
	return b.chunks[p.chunk][p.offset:end:end]
}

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
		b.chunks = append(b.chunks, make([]aig.Lit, 0, max(n, min(b.stored+firstChunk, largestChunk))))
	}
	return len(b.chunks) - 1
}

func (b *Blaster) makeInputs(t term.ID, out []aig.Lit) {
	for i := range out {
		out[i] = b.circuit.Input()
	}
	b.sources = append(b.sources, source{out[0].Node(), t})
}
