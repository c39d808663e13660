package guard

import (
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// No SAT solver sees that x*(y+z) is x*y + x*z on wide words, and package linear, which does, is what a
// check must not trust. So this is a second normaliser, kept small enough to be read at a sitting.

// Beyond these, a polynomial counts as one unknown, which keeps the work linear.
const (
	maxSummands = 64
	maxDegree   = 8
)

// A monomial is its factors in order, and then term.None.
type monomial [maxDegree]term.ID

// A polynomial has the coefficient of each monomial, and none that is zero.
type polynomial map[monomial]term.Value

// An algebra gives each term an image that is equal to it wherever the definitions hold.
type algebra struct {
	store       *term.Store
	definitions map[term.ID]term.ID
	images      table.Table[term.ID, term.ID]
	polynomials map[term.ID]polynomial // by image
}

// multiplyOut returns formulas with the same models, in which defined symbols are substituted
// and equal polynomials are one term. It returns nil if there is no arithmetic.
func multiplyOut(s *term.Store, formulas []term.ID) []term.ID {
	a := &algebra{store: s, definitions: map[term.ID]term.ID{}, polynomials: map[term.ID]polynomial{}}
	conjuncts := s.Conjuncts(formulas...)
	var defined []term.ID
	for _, c := range conjuncts {
		for i := 0; i < 2 && s.Op(c) == term.Eq; i++ {
			if x := s.Arg(c, i); s.Op(x) == term.Var && a.definitions[x] == term.None {
				a.definitions[x], defined = s.Arg(c, 1-i), append(defined, x)
				break
			}
		}
	}
	images := table.Map(conjuncts, a.image)
	if len(a.polynomials) == 0 {
		return nil
	}
	for _, x := range defined { // With these, a model of the images is one of the formulas.
		images = append(images, s.Make(term.Eq, x, a.image(a.definitions[x])))
	}
	return images
}

// image walks depth first. A symbol that its own definition reaches stays as it is there.
func (a *algebra) image(root term.ID) term.ID {
	s := a.store
	for path := []term.ID{root}; len(path) > 0; {
		t := path[len(path)-1]
		needs, definition := s.Args(t), a.definitions[t]
		if s.Op(t) == term.Var {
			a.images.Set(t, t)
		}
		if definition != term.None {
			needs = []term.ID{definition}
		}
		if i := slices.IndexFunc(needs, func(u term.ID) bool { return a.images.Get(u) == term.None }); i >= 0 {
			path = append(path, needs[i])
			continue
		}
		if path = path[:len(path)-1]; definition != term.None {
			a.images.Set(t, a.images.Get(definition))
		} else if a.images.Get(t) == term.None {
			a.images.Set(t, a.rebuild(t))
		}
	}
	return a.images.Get(root)
}

// rebuild returns the image of t, whose arguments have theirs.
func (a *algebra) rebuild(t term.ID) term.ID {
	s, width := a.store, a.store.Width(t)
	args := table.Map(s.Args(t), a.images.Get)
	arg := func(i int) polynomial { return a.polynomial(args[i]) }
	var p polynomial
	switch op := s.Op(t); {
	case len(args) == 0:
		return t
	case op == term.Eq && args[0] == args[1]:
		return term.True
	case op == term.Eq:
		slices.Sort(args)
	case op == term.Add:
		p = sum(arg(0), arg(1))
	case op == term.Sub:
		p = sum(arg(0), product(arg(1), constant(term.Ones(width))))
	case op == term.Neg:
		p = product(arg(0), constant(term.Ones(width)))
	case op == term.BVNot && a.polynomials[args[0]] != nil: // -x - 1
		p = product(sum(arg(0), constant(term.Uint(1, width))), constant(term.Ones(width)))
	case op == term.Mul:
		p = product(arg(0), arg(1))
	case op == term.Shl && s.Op(args[1]) == term.Const:
		p = product(arg(0), constant(term.Uint(1, width).Shl(s.Value(args[1]).Distance())))
	}
	if p == nil || len(p) > maxSummands {
		return s.With(t, args...)
	}
	image := a.write(p, width)
	a.polynomials[image] = p
	return image
}

func (a *algebra) polynomial(image term.ID) polynomial {
	if p := a.polynomials[image]; p != nil {
		return p
	}
	if a.store.Op(image) == term.Const {
		return constant(a.store.Value(image))
	}
	return polynomial{{image}: term.Uint(1, a.store.Width(image))}
}

// write returns the one term of p.
func (a *algebra) write(p polynomial, width int) term.ID {
	s := a.store
	join := func(op term.Op, x, y term.ID) term.ID {
		if x == term.None {
			return y
		}
		return s.Make(op, x, y)
	}
	total := term.None
	for _, m := range slices.SortedFunc(maps.Keys(p), func(m, n monomial) int { return slices.Compare(n[:], m[:]) }) {
		summand := term.None
		for _, factor := range m.factors() {
			summand = join(term.Mul, summand, factor)
		}
		if summand == term.None || !p[m].Is(1) {
			summand = join(term.Mul, summand, s.Const(p[m]))
		}
		total = join(term.Add, total, summand)
	}
	if total == term.None {
		return s.Uint(0, width)
	}
	return total
}

func (m monomial) factors() []term.ID {
	return slices.DeleteFunc(m[:], func(factor term.ID) bool { return factor == term.None })
}

func (p polynomial) add(m monomial, coefficient term.Value) polynomial {
	if old, known := p[m]; known {
		coefficient = coefficient.Add(old)
	}
	if p[m] = coefficient; coefficient.Is(0) {
		delete(p, m)
	}
	return p
}

func constant(v term.Value) polynomial { return polynomial{}.add(monomial{}, v) }

func sum(p, q polynomial) polynomial {
	result := maps.Clone(p)
	for m, coefficient := range q {
		result.add(m, coefficient)
	}
	return result
}

// product returns nil if the degree gets too high.
func product(p, q polynomial) polynomial {
	result := polynomial{}
	for m, c := range p {
		for n, d := range q {
			factors := slices.Concat(m.factors(), n.factors())
			if len(factors) > maxDegree {
				return nil
			}
			slices.Sort(factors)
			var joined monomial
			copy(joined[:], factors)
			result.add(joined, c.Mul(d))
		}
	}
	return result
}
