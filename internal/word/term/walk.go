package term

import (
	"iter"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A Walker visits each term once over all of its walks. The zero Walker has seen nothing.
type Walker struct {
	seen table.Table[ID, bool]
}

// Unseen yields the terms under roots that no walk has finished yet, arguments
// first and from left to right. A term at which the loop breaks stays unseen.
// The loop's body may add terms to s, and may start another walk.
func (w *Walker) Unseen(s *Store, roots ...ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		var room [32]ID
		for _, root := range roots {
			if w.seen.Get(root) {
				continue
			}
			for path := append(room[:0], root); len(path) > 0; {
				t := path[len(path)-1]
				if arg := w.firstUnseen(s.Args(t)); arg != None {
					path = append(path, arg)
					continue
				}
				if !w.seen.Get(t) && !yield(t) {
					return
				}
				w.seen.Set(t, true)
				path = path[:len(path)-1]
			}
		}
	}
}

func (w *Walker) firstUnseen(terms []ID) ID {
	for _, t := range terms {
		if !w.seen.Get(t) {
			return t
		}
	}
	return None
}

// Seen reports whether a walk has finished t.
func (w *Walker) Seen(t ID) bool { return w.seen.Get(t) }

// Skip keeps later walks out of t.
func (w *Walker) Skip(t ID) { w.seen.Set(t, true) }

// Forget lets later walks visit t again.
func (w *Walker) Forget(t ID) { w.seen.Set(t, false) }

// Walk yields each term under roots once, arguments first.
func (s *Store) Walk(roots ...ID) iter.Seq[ID] { return new(Walker).Unseen(s, roots...) }

// AnyTerm reports whether some term under roots passes a test.
func (s *Store) AnyTerm(roots []ID, test func(ID) bool) bool {
	for t := range s.Walk(roots...) {
		if test(t) {
			return true
		}
	}
	return false
}

// IsOver reports whether all symbols under roots are allowed.
func (s *Store) IsOver(isAllowed func(symbol ID) bool, roots ...ID) bool {
	return !s.AnyTerm(roots, func(t ID) bool { return s.Op(t) == Var && !isAllowed(t) })
}

// A Finder is AnyTerm for many roots, and looks at each term once over all calls. Those must have the same test.
type Finder struct {
	walker Walker
	found  table.Table[ID, bool]
}

// Finds reports whether some term under t passes the test.
func (f *Finder) Finds(s *Store, t ID, test func(ID) bool) bool {
	for u := range f.walker.Unseen(s, t) {
		f.found.Set(u, test(u) || slices.ContainsFunc(s.Args(u), f.found.Get))
	}
	return f.found.Get(t)
}

// Symbols returns the symbols under roots, oldest first.
func (s *Store) Symbols(roots ...ID) []ID {
	var symbols []ID
	for t := range s.Walk(roots...) {
		if s.Op(t) == Var {
			symbols = append(symbols, t)
		}
	}
	slices.Sort(symbols)
	return symbols
}

// Size counts the distinct operator applications under roots. Negation is free.
func (s *Store) Size(roots ...ID) int {
	size := 0
	for t := range s.Walk(roots...) {
		if s.counts(t) {
			size++
		}
	}
	return size
}

// SizeIsAtMost compares the Size with a limit, in a time that the limit bounds.
func (s *Store) SizeIsAtMost(limit int, roots []ID) bool {
	return !s.AnyTerm(roots, func(t ID) bool {
		if s.counts(t) {
			limit--
		}
		return limit < 0
	})
}

func (s *Store) counts(t ID) bool {
	op := s.Op(t)
	return op.Arity() > 0 && op != Not && op != BVNot && !s.IsFunction(s.Sort(t))
}

// Gates estimates the circuits of roots, up to a small factor.
func (s *Store) Gates(roots []ID) int64 {
	others, nonlinear := s.GatesByKind(roots)
	return others + nonlinear
}

// GatesByKind splits that estimate into the gates of products and quotients, and the others.
func (s *Store) GatesByKind(roots []ID) (others, nonlinear int64) {
	for t := range s.Walk(roots...) {
		switch op, width := s.Op(t), int64(max(s.Width(t), 1)); {
		case Mul <= op && op <= SRem && s.Op(s.Arg(t, 0)) != Const && s.Op(s.Arg(t, 1)) != Const:
			nonlinear += width * width
		case op.Compares():
			others += int64(s.Width(s.Arg(t, 0)))
		case op != Const && op < Concat:
			others += width
		}
	}
	return others, nonlinear
}

// A Mapper rebuilds terms with some subterms replaced, each term once over all calls.
type Mapper struct {
	from, to *Store
	walker   Walker
	image    table.Table[ID, ID]
	symbols  []ID // those that were made anew in another store
	sorts    map[Sort]Sort
	step     func(ID) ID // or nil
}

// NewMapper returns a mapper from one store into another, or into the same.
// In another store, a symbol that was not replaced becomes a new one of the same name.
func NewMapper(from, to *Store) *Mapper { return &Mapper{from: from, to: to} }

// Substitution returns the mapper that puts each of images in place of the term at its index.
func (s *Store) Substitution(terms, images []ID) *Mapper {
	m := NewMapper(s, s)
	for i, t := range terms {
		m.Replace(t, images[i])
	}
	return m
}

// Replaced returns t with an image in place of one of its subterms.
func (s *Store) Replaced(t, subterm, image ID) ID {
	return s.Substitution([]ID{subterm}, []ID{image}).Map(t)
}

// NewTransformer returns a mapper within one store that works from the leaves up: it
// rebuilds each term over the images of its arguments, and takes what step makes of that.
func NewTransformer(s *Store, step func(ID) ID) *Mapper { return &Mapper{from: s, to: s, step: step} }

// Replace makes t map to image, which is not itself searched for more to replace.
// Between two stores, the sort of t then maps to that of image.
func (m *Mapper) Replace(t, image ID) {
	m.walker.Skip(t)
	m.image.Set(t, image)
	if m.from != m.to && image != None {
		m.pairSorts(m.from.Sort(t), m.to.Sort(image))
	}
}

func (m *Mapper) pairSorts(sort, image Sort) {
	if _, known := m.sorts[sort]; known || sort.IsWord() || m.from.info(sort).kind != m.to.info(image).kind {
		return
	}
	if m.from.IsDeclared(sort) {
		m.rememberSort(sort, image)
		return
	}
	m.pairSorts(m.from.Index(sort), m.to.Index(image))
	m.pairSorts(m.from.Result(sort), m.to.Result(image))
}

func (m *Mapper) rememberSort(sort, image Sort) {
	if m.sorts == nil {
		m.sorts = map[Sort]Sort{}
	}
	m.sorts[sort] = image
}

// Map returns the image of t.
func (m *Mapper) Map(t ID) ID {
	for u := range m.walker.Unseen(m.from, t) {
		image := m.rebuild(u)
		if m.step != nil {
			image = m.step(image)
		}
		m.image.Set(u, image)
	}
	return m.image.Get(t)
}

// Inverse returns a mapper back from the other store, under which the symbols made there become their originals.
func (m *Mapper) Inverse() *Mapper {
	back := NewMapper(m.to, m.from)
	for _, symbol := range m.symbols {
		back.Replace(m.image.Get(symbol), symbol)
	}
	back.sorts = make(map[Sort]Sort, len(m.sorts))
	for sort, image := range m.sorts {
		back.sorts[image] = sort
	}
	return back
}

// Mapped reports whether t has an image already.
func (m *Mapper) Mapped(t ID) bool { return m.walker.Seen(t) }

// MapSort returns the image of a sort. In another store, a declared sort becomes a new one of the same name.
func (m *Mapper) MapSort(sort Sort) Sort {
	if sort.IsWord() || m.from == m.to {
		return sort
	}
	image, known := m.sorts[sort]
	if known {
		return image
	}
	if info := m.from.info(sort); info.kind == declared {
		image = m.to.DeclareSort(info.name)
	} else {
		image = m.to.compose(info.kind, m.MapSort(info.index), m.MapSort(info.result))
	}
	m.rememberSort(sort, image)
	return image
}

func (m *Mapper) rebuild(t ID) ID {
	n := *m.from.nodes.At(t)
	switch {
	case n.op.Arity() == 0 && m.from == m.to:
		return t
	case n.op == Const:
		return m.to.Const(m.from.Value(t))
	case n.op == Literal:
		return m.to.literal(m.MapSort(n.sort), m.from.Value(t))
	case n.op == Var:
		m.symbols = append(m.symbols, t)
		return m.to.Symbol(m.from.Name(t), m.MapSort(n.sort))
	}
	n.sort = m.MapSort(n.sort)
	for i := range n.op.Arity() {
		n.args[i] = m.image.Get(n.args[i])
	}
	return m.to.intern(n)
}
