package exhaust

import (
	"context"
	"math/bits"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
)

const (
	// laneBits inputs take all their values side by side, in a block of one cache line.
	laneBits   = 9
	blockWords = 1 << (laneBits - 6)
	// pollSteps is how many blocks are computed between looks at the context: about a millisecond.
	pollSteps = 1 << 18
)

type block [blockWords]uint64

// A step computes one gate: x and y, x xor y, or if x then y else z. Each is twice an index of values, plus one if inverted.
type step struct {
	x, y, z, out uint32
	kind         kind
}

type kind uint8

const (
	and kind = iota
	xor
	ite
)

// A level holds an input, and the gates and conjuncts that depend on it but on none of a later level.
// Level 0 has the inputs of the lanes.
type level struct {
	input     uint32
	steps     []step
	conjuncts []uint32
}

// A simulation tries all assignments on some conjuncts.
type simulation struct {
	inputs []aig.Node // those of the lanes, and then one for each level
	slots  map[aig.Node]uint32
	levels []level
	values []block
	lane   int // of the model

	ctx   context.Context
	steps int
}

func (s *simulation) run(ctx context.Context) sat.Result {
	s.ctx, s.values = ctx, make([]block, len(s.slots))
	var all block
	for lane := range 1 << laneBits {
		all[lane/64] |= 1 << (lane % 64)
		for i, input := range s.inputs[:min(laneBits, len(s.inputs))] {
			s.values[s.slots[input]][lane/64] |= uint64(lane>>i&1) << (lane % 64)
		}
	}
	return s.descend(0, all)
}

// descend tries all values of the inputs after a level, in the lanes where no conjunct has failed yet.
func (s *simulation) descend(depth int, alive block) sat.Result {
	l := &s.levels[depth]
	simulate(l.steps, s.values)
	for _, c := range l.conjuncts {
		for w := range alive {
			alive[w] &= s.values[c>>1][w] ^ -uint64(c&1)
		}
	}
	if s.steps += 1 + len(l.steps); s.steps > pollSteps {
		if s.steps = 0; s.ctx.Err() != nil {
			return sat.Unknown
		}
	}
	if alive == (block{}) {
		return sat.Unsat
	}
	if depth+1 == len(s.levels) {
		for w, word := range alive {
			if word != 0 {
				s.lane = 64*w + bits.TrailingZeros64(word)
			}
		}
		return sat.Sat
	}
	for _, word := range [...]uint64{0, ^uint64(0)} {
		s.values[s.levels[depth+1].input] = block{word, word, word, word, word, word, word, word}
		if result := s.descend(depth+1, alive); result != sat.Unsat {
			return result
		}
	}
	return sat.Unsat
}

// simulate is unrolled by hand, as the compiler does not, and that doubles its speed.
func simulate(steps []step, values []block) {
	for i := range steps {
		g := &steps[i]
		o, x, y := &values[g.out], &values[g.x>>1], &values[g.y>>1]
		switch g.kind {
		case and:
			m, n := -uint64(g.x&1), -uint64(g.y&1)
			o[0], o[1], o[2], o[3] = (x[0]^m)&(y[0]^n), (x[1]^m)&(y[1]^n), (x[2]^m)&(y[2]^n), (x[3]^m)&(y[3]^n)
			o[4], o[5], o[6], o[7] = (x[4]^m)&(y[4]^n), (x[5]^m)&(y[5]^n), (x[6]^m)&(y[6]^n), (x[7]^m)&(y[7]^n)
		case xor:
			m := -uint64((g.x ^ g.y) & 1)
			o[0], o[1], o[2], o[3] = x[0]^y[0]^m, x[1]^y[1]^m, x[2]^y[2]^m, x[3]^y[3]^m
			o[4], o[5], o[6], o[7] = x[4]^y[4]^m, x[5]^y[5]^m, x[6]^y[6]^m, x[7]^y[7]^m
		case ite: // x is not inverted
			z, m, n := &values[g.z>>1], -uint64((g.y^g.z)&1), -uint64(g.z&1)
			o[0], o[1] = (y[0]^z[0]^m)&x[0]^z[0]^n, (y[1]^z[1]^m)&x[1]^z[1]^n
			o[2], o[3] = (y[2]^z[2]^m)&x[2]^z[2]^n, (y[3]^z[3]^m)&x[3]^z[3]^n
			o[4], o[5] = (y[4]^z[4]^m)&x[4]^z[4]^n, (y[5]^z[5]^m)&x[5]^z[5]^n
			o[6], o[7] = (y[6]^z[6]^m)&x[6]^z[6]^n, (y[7]^z[7]^m)&x[7]^z[7]^n
		}
	}
}

func (s *simulation) holds(input aig.Node) bool {
	return s.values[s.slots[input]][s.lane/64]>>(s.lane%64)&1 != 0
}
