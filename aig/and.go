package aig

// And returns a and b. It applies the two-level rules of Brummayer and Biere
// ("Local Two-Level And-Inverter Graph Minimization without Blowup", 2006), none
// of which adds more than the one gate asked for.
func (g *Graph) And(a, b Lit) Lit {
	if !g.has(max(a, b).Node()) {
		return invalid
	}
	for {
		if a > b {
			a, b = b, a
		}
		switch {
		case a == False || a == b.Not():
			return False
		case a == True || a == b:
			return b
		}
		x, y := g.simplify(a, b)
		if x == a && y == b {
			return g.intern(gate{a, b})
		}
		a, b = x, y
	}
}

// Gate is And without the two-level rules, for copying a circuit whose structure must stay.
func (g *Graph) Gate(a, b Lit) Lit {
	if a, b = min(a, b), max(a, b); a <= True || a.Node() == b.Node() || !g.has(b.Node()) {
		return g.And(a, b)
	}
	return g.intern(gate{a, b})
}

// simplify returns a simpler pair with the same conjunction, or else a and b. It needs a < b.
func (g *Graph) simplify(a, b Lit) (Lit, Lit) {
	x, y := *g.gates.At(a.Node()), *g.gates.At(b.Node())
	if y.a == False {
		return a, b
	}
	if known := y.under(a).and(b); known != b {
		return a, known
	}
	if x.a == False {
		return a, b
	}
	switch {
	case !a.Inverted():
		return a, y.under(x.a).under(x.b).and(b)
	case !b.Inverted():
		return x.under(y.a).under(y.b).and(a), b
	case x.a == y.a && x.b == y.b.Not(), x.a == y.b && x.b == y.a.Not():
		return x.a.Not(), True
	case x.b == y.a && x.a == y.b.Not(), x.b == y.b && x.a == y.a.Not():
		return x.b.Not(), True
	}
	return a, b
}

// under returns n with the arguments that the fact decides made constant.
func (n gate) under(fact Lit) gate {
	if n.a^fact <= 1 {
		n.a = n.a ^ fact ^ 1
	}
	if n.b^fact <= 1 {
		n.b = n.b ^ fact ^ 1
	}
	return n
}

// and returns what is left of the literal l, whose gate has become n.
func (n gate) and(l Lit) Lit {
	switch {
	case n.a == False || n.b == False:
		return False.NotIf(l.Inverted())
	case n.a == True:
		return n.b.NotIf(l.Inverted())
	case n.b == True:
		return n.a.NotIf(l.Inverted())
	}
	return l
}
