package exhaust

import (
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
)

const (
	// maxInputs is the most inputs that are planned for. Even a few gates over more would take minutes.
	maxInputs = 40
	// stepsPerTick is how many gates are simulated in the time of one of the SAT solver's ticks.
	stepsPerTick = 5
)

// plan lays out the simulation of conjuncts, or returns nil if they have over maxInputs inputs.
func plan(g *aig.Graph, conjuncts []aig.Lit) *simulation {
	s := &simulation{slots: map[aig.Node]uint32{0: 0}}
	gates := s.gather(g, conjuncts)
	if len(s.inputs) > maxInputs {
		return nil
	}
	s.orderInputs(gates)
	s.levels = make([]level, 1+max(len(s.inputs)-laneBits, 0))
	levelOf := make([]int, len(s.slots))
	for depth := 1; depth < len(s.levels); depth++ {
		s.levels[depth].input = s.slots[s.inputs[laneBits+depth-1]]
		levelOf[s.levels[depth].input] = depth
	}
	for _, gate := range gates {
		depth := max(levelOf[gate.x>>1], levelOf[gate.y>>1], levelOf[gate.z>>1])
		levelOf[gate.out], s.levels[depth].steps = depth, append(s.levels[depth].steps, gate)
	}
	for _, c := range conjuncts {
		l := &s.levels[levelOf[s.slots[c.Node()]]]
		l.conjuncts = append(l.conjuncts, s.operand(c))
	}
	return s
}

func (s *simulation) ticks() int64 {
	const overhead = 4 // of visiting a level, in steps
	var steps int64
	for depth, l := range s.levels {
		steps += int64(overhead+len(l.steps)+len(l.conjuncts)) << depth
	}
	return steps / stepsPerTick
}

func (s *simulation) operand(l aig.Lit) uint32 { return s.slots[l.Node()]<<1 | uint32(l&1) }

// gather gives a slot to the inputs and gates under the conjuncts, and returns the gates in order.
func (s *simulation) gather(g *aig.Graph, conjuncts []aig.Lit) (gates []step) {
	shape := func(n aig.Node) (k kind, x, y, z aig.Lit) {
		x, y, z, isIte := g.AsIte(n)
		switch {
		case !isIte:
			x, y = g.Args(n)
			return and, x, y, aig.False
		case y == z.Not():
			return xor, x, z, aig.False
		case x.Inverted():
			return ite, x.Not(), z, y
		}
		return ite, x, y, z
	}
	cone, needed := g.Cone(conjuncts...), make([]bool, g.Len())
	for _, c := range conjuncts {
		needed[c.Node()] = true
	}
	for _, n := range slices.Backward(cone) {
		if needed[n] && g.IsAnd(n) {
			_, x, y, z := shape(n)
			needed[x.Node()], needed[y.Node()], needed[z.Node()] = true, true, true
		}
	}
	for _, n := range cone {
		if !needed[n] {
			continue
		}
		if s.slots[n] = uint32(len(s.slots)); g.IsAnd(n) {
			k, x, y, z := shape(n)
			gates = append(gates, step{s.operand(x), s.operand(y), s.operand(z), s.slots[n], k})
		} else {
			s.inputs = append(s.inputs, n)
		}
	}
	return gates
}

// orderInputs puts last, where they change most often, the inputs that add the fewest gates to compute.
func (s *simulation) orderInputs(gates []step) {
	support := make([]uint64, len(s.slots))
	for i, input := range s.inputs {
		support[s.slots[input]] = 1 << i
	}
	for _, gate := range gates {
		support[gate.out] = support[gate.x>>1] | support[gate.y>>1] | support[gate.z>>1]
	}
	open, order := uint64(1)<<len(s.inputs)-1, make([]aig.Node, len(s.inputs))
	for place := len(order) - 1; place >= 0; place-- {
		var readers [maxInputs]int
		for _, inputs := range support {
			for ; inputs != 0; inputs &= inputs - 1 {
				readers[bits.TrailingZeros64(inputs)]++
			}
		}
		best := bits.TrailingZeros64(open)
		for i := range order {
			if open>>i&1 != 0 && readers[i] < readers[best] {
				best = i
			}
		}
		order[place], open = s.inputs[best], open&^(1<<best)
		support = slices.DeleteFunc(support, func(inputs uint64) bool { return inputs>>best&1 != 0 })
	}
	s.inputs = order
}
