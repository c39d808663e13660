package sat

import "slices"

// Gates of one kind with equivalent inputs have equivalent outputs (Biere et
// al., Clausal Congruence Closure). The proof gets two binary clauses for each
// merge, or a unit for a gate that has become constant, from the prover.

// The constants, as inputs of a gate in normal form.
const (
	trueLit  = noLit - 1
	falseLit = noLit
)

// A closure is the state of one run of congruence closure.
type closure struct {
	*classes
	gates   []storedGate // with a sentinel at the end
	inputs  []lit
	clauses []clauseRef

	// The uses of a class form a ring through the indices of inputs.
	user    []uint32 // by input: its gate
	nextUse []uint32
	anyUse  []uint32 // by variable: an index plus one, or 0

	pending     []uint32          // gates to normalise
	byHash      map[uint64]uint32 // may be out of date
	spread      int               // how much of the trail the representatives know
	form, other gate
	prover      prover
}

// A storedGate's inputs and clauses end where those of the next begin.
type storedGate struct {
	output               lit
	inputs, clauses      uint32
	ite, pending, merged bool
}

// mergeGates links the outputs of equal gates, to a fixed point.
func (c *classes) mergeGates() {
	s := c.s
	k := &closure{classes: c, anyUse: make([]uint32, s.NumVars()), spread: len(s.trail), prover: prover{s: s}}
	// Room for a circuit of and gates, which take 16 words each.
	n := len(s.arena) / 16
	k.gates, k.pending, k.clauses = reserve(k.gates, n), reserve(k.pending, 2*n), reserve(k.clauses, 3*n)
	k.inputs, k.user, k.nextUse = reserve(k.inputs, 2*n), reserve(k.user, 2*n), reserve(k.nextUse, 2*n)
	finder, store := gateFinder{s: s}, k.store
	for v := range variable(s.NumVars()) {
		if s.active(v) && s.mayGoOn() {
			finder.each(v, store)
		}
	}
	k.byHash = make(map[uint64]uint32, len(k.gates))
	k.gates = append(k.gates, storedGate{inputs: uint32(len(k.inputs)), clauses: uint32(len(k.clauses))})
	for i := 0; i < len(k.pending) && s.mayGoOn(); i++ {
		k.visit(k.pending[i])
		for ; k.spread < len(s.trail); k.spread++ {
			k.spreadUnit(s.trail[k.spread])
		}
	}
}

func (k *closure) store(g *gate) bool {
	index := uint32(len(k.gates))
	k.gates = append(k.gates, storedGate{g.output, uint32(len(k.inputs)), uint32(len(k.clauses)), g.ite, true, false})
	k.pending, k.clauses = append(k.pending, index), append(k.clauses, g.clauses...)
	for _, l := range g.inputs {
		use := uint32(len(k.inputs))
		k.inputs, k.user, k.nextUse = append(k.inputs, l), append(k.user, index), append(k.nextUse, use)
		k.addUses(k.find(l).Var(), use+1)
	}
	return k.s.mayGoOn()
}

// addUses splices a ring, named as in anyUse, into that of v.
func (k *closure) addUses(v variable, ring uint32) {
	if own := k.anyUse[v]; own == 0 {
		k.anyUse[v] = ring
	} else if ring != 0 {
		k.nextUse[own-1], k.nextUse[ring-1] = k.nextUse[ring-1], k.nextUse[own-1]
	}
}

func (k *closure) revisitUsers(v variable) {
	if k.anyUse[v] == 0 {
		return
	}
	for use := k.nextUse[k.anyUse[v]-1]; ; use = k.nextUse[use] {
		k.s.ticks++
		if g := &k.gates[k.user[use]]; !g.pending && !g.merged {
			g.pending = true
			k.pending = append(k.pending, k.user[use])
		}
		if use == k.anyUse[v]-1 {
			return
		}
	}
}

// spreadUnit passes the truth of l on to its representative and their gates.
func (k *closure) spreadUnit(l lit) {
	s, root := k.s, k.find(l)
	if root == l {
		k.revisitUsers(l.Var())
	} else if s.values[root] != isTrue {
		s.lits = append(s.lits[:0], root)
		s.insert(s.deriveShort(s.lits, s.unitID(l.Var()), k.implication[l]), s.lits)
	}
}

// current returns the representative of l, or a constant.
func (k *closure) current(l lit) lit {
	l = k.find(l)
	switch k.s.values[l] {
	case isTrue:
		return trueLit
	case isFalse:
		return falseLit
	}
	return l
}

// normalize writes a gate in terms of representatives, so that equal functions
// look the same. A gate that is a mere wire or constant gets one input.
func (k *closure) normalize(index uint32, form *gate) {
	g := k.gates[index]
	form.output, form.ite, form.inputs = k.current(g.output), g.ite, form.inputs[:0]
	for _, l := range k.inputs[g.inputs:k.gates[index+1].inputs] {
		form.inputs = append(form.inputs, k.current(l))
	}
	k.s.ticks += 4 + int64(len(form.inputs))
	if form.ite {
		form.normalizeIte()
	}
	if !form.ite {
		form.normalizeAnd()
	}
}

func (g *gate) normalizeAnd() {
	slices.Sort(g.inputs)
	g.inputs = slices.Compact(g.inputs)
	for i, l := range g.inputs {
		if l == falseLit || i > 0 && l == g.inputs[i-1].Not() {
			g.inputs = append(g.inputs[:0], falseLit)
			return
		}
	}
	if last := len(g.inputs) - 1; last > 0 && g.inputs[last] == trueLit {
		g.inputs = g.inputs[:last]
	}
}

func (g *gate) normalizeIte() {
	c, t, e := g.inputs[0], g.inputs[1], g.inputs[2]
	if c.Negated() {
		c, t, e = c.Not(), e, t
	}
	if t.Var() == c.Var() {
		t = trueLit ^ t&1
	}
	if e.Var() == c.Var() {
		e = falseLit ^ e&1
	}
	if e.Var() == trueLit.Var() && c != trueLit {
		c, t, e = c.Not(), e, t
	}
	// From here on, a constant branch is the first, and the first is positive.
	if t.Negated() {
		g.output, t, e = g.output.Not(), t.Not(), e.Not()
	}
	switch {
	case c == trueLit || t == e:
		g.ite, g.inputs = false, append(g.inputs[:0], t)
	case t == trueLit:
		g.ite, g.output, g.inputs = false, g.output.Not(), append(g.inputs[:0], c.Not(), e.Not())
	case t == e.Not() && t < c:
		g.inputs = append(g.inputs[:0], t, c, c.Not())
	default:
		g.inputs = append(g.inputs[:0], c, t, e)
	}
}

func (k *closure) visit(index uint32) {
	k.gates[index].pending = false
	form := &k.form
	k.normalize(index, form)
	if len(form.inputs) == 1 {
		k.merge(form.output, form.inputs[0], index)
		return
	}
	hash := uint64(0)
	if form.ite {
		hash++
	}
	for _, l := range form.inputs {
		hash = (hash<<29 ^ hash>>35 + uint64(l)) * 0x9e3779b97f4a7c15
	}
	k.s.ticks += 4
	if twin, ok := k.byHash[hash]; ok && twin != index {
		k.normalize(twin, &k.other)
		if form.ite == k.other.ite && slices.Equal(form.inputs, k.other.inputs) {
			k.merge(form.output, k.other.output, index, twin)
			return
		}
	}
	k.byHash[hash] = index
}

// merge equates two representatives or constants, on the strength of some
// gates. The first of those has then nothing more to tell.
func (k *closure) merge(a, b lit, gates ...uint32) {
	k.gates[gates[0]].merged = true
	if a == b {
		return
	}
	s, p := k.s, &k.prover
	s.stats.Congruent++
	p.reset()
	for _, index := range gates {
		k.premise(index)
	}
	parent, child := min(a, b), max(a, b)
	switch {
	case parent == child.Not():
		s.emptyID = p.prove()
	case child >= trueLit:
		unit := parent ^ child&1
		s.assignUnit(unit, p.prove(unit))
	default:
		k.link(child, parent, p.prove(child.Not(), parent), p.prove(child, parent.Not()))
		k.revisitUsers(child.Var())
		k.addUses(parent.Var(), k.anyUse[child.Var()])
	}
}

// premise gives the prover a gate and all that its normal form rests on.
func (k *closure) premise(index uint32) {
	g, next := k.gates[index], k.gates[index+1]
	k.premiseCurrent(g.output)
	for _, l := range k.inputs[g.inputs:next.inputs] {
		k.premiseCurrent(l)
	}
	for _, c := range k.clauses[g.clauses:next.clauses] {
		k.prover.add(k.s.arena.header(c).id, k.s.arena.lits(c)...)
	}
}

func (k *closure) premiseCurrent(l lit) {
	s, root := k.s, k.find(l)
	if s.values[root] == isFalse {
		l, root = l.Not(), root.Not()
	}
	if s.values[root] == isTrue {
		k.prover.add(s.unitID(root.Var()), root)
	}
	if root != l {
		k.prover.add(k.implication[l], l.Not(), root)
		k.prover.add(k.implication[l.Not()], l, root.Not())
	}
}
