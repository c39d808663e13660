package theory

import "github.com/bitcraig/bitcraig/internal/word/term"

// Lemmas compare the same few indices again and again. A SAT solver finds out that equality is
// transitive one bit at a time, and anew for each three of them, so it is told (Bryant and Velev,
// "Boolean Satisfiability with Transitivity Constraints").

const (
	// narrowWord is the width up to which the bits are as good.
	narrowWord = 4
	// maxTriangles bounds these lemmas, whose number is cubic.
	maxTriangles = 1000
)

// triangles is the graph of the equalities of words in a problem's lemmas.
type triangles struct {
	neighbours map[term.ID][]term.ID
	equalities map[[2]term.ID]term.ID
	count      int
}

// closeTriangles adds an equality to the graph, with a lemma for each triangle that it completes.
func (p *Problem) closeTriangles(equality term.ID) {
	s, g := p.store, &p.triangles
	x, y := s.Arg(equality, 0), s.Arg(equality, 1)
	if s.Width(x) <= narrowWord || g.count >= maxTriangles || g.equalities[[2]term.ID{x, y}] != term.None {
		return
	}
	if g.neighbours == nil {
		g.neighbours, g.equalities = map[term.ID][]term.ID{}, map[[2]term.ID]term.ID{}
	}
	if len(g.neighbours[x]) > len(g.neighbours[y]) {
		x, y = y, x
	}
	for _, z := range g.neighbours[x] {
		if a, b, c := equality, g.equalities[[2]term.ID{x, z}], g.equalities[[2]term.ID{y, z}]; c != term.None {
			g.count++
			lemma := s.And(s.Or(s.Not(a), s.Not(b), c), s.Or(s.Not(a), b, s.Not(c)), s.Or(a, s.Not(b), s.Not(c)))
			p.give(Lemma{Formula: lemma})
		}
	}
	g.neighbours[x], g.neighbours[y] = append(g.neighbours[x], y), append(g.neighbours[y], x)
	g.equalities[[2]term.ID{x, y}], g.equalities[[2]term.ID{y, x}] = equality, equality
}
