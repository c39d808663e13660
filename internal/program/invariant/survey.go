package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Every sample is evaluated on all that a survey finds, so there are limits. Sizes count the operators of a term as a tree.
const (
	maxAtoms, maxAtomSize = 40, 10 // of a place
	maxGoals, maxGoalSize = 12, 60
	maxHintSize           = 2000
	maxConstants          = 48 // of one width
)

// A survey is what the text of a program suggests to guess.
type survey struct {
	notes      []notes // by place
	orders     []region.Order
	thresholds map[int][]term.Value
	variables  map[term.ID]*variable // by parameter
}

// The notes of a place are terms over its parameters.
type notes struct {
	atoms   []term.ID // comparisons and flags
	goals   []term.ID // that rule out a failure, and their parts
	opaque  []term.ID // words that are not linear in the parameters
	initial []term.ID // equations that hold when a loop is entered
}

func (g *graph) notes(p *place) *notes {
	if g.survey == nil {
		g.survey = &survey{notes: make([]notes, len(g.places))}
		g.trace()
		g.findConstants()
		g.findAtoms()
	}
	return &g.survey.notes[p.index]
}

// findConstants takes those of the rules, with their neighbours, and the orders that occur.
func (g *graph) findConstants() {
	s, constants, widths := g.Store, map[int][]term.ID{}, []int{}
	var roots []term.ID
	for _, r := range g.rules {
		roots = slices.Concat(roots, r.terms(), r.head.params)
	}
	var all []term.Value
	for t := range s.Walk(roots...) {
		g.Ticks += meter.TicksPerTerm
		switch op := s.Op(t); {
		case op == term.Const && s.Width(t) > 1:
			all = append(all, s.Value(t))
		case op == term.Var && s.Width(t) > 1 && !slices.Contains(widths, s.Width(t)):
			widths, all = append(widths, s.Width(t)), append(all, term.Ones(s.Width(t)))
		case (op == term.SLt || op == term.SLe || op == term.SDiv || op == term.SRem || op == term.SignExtend) && g.survey.orders == nil:
			g.survey.orders = []region.Order{region.Signed}
		}
	}
	g.survey.orders, g.survey.thresholds = append(g.survey.orders, region.Unsigned), map[int][]term.Value{}
	for _, width := range widths {
		for _, v := range all {
			if v.Width() <= width || v.LShr(width).Is(0) {
				constants[width] = gather(constants[width], maxConstants, s.Const(v.Resize(width)))
			}
		}
		// A loop that counts up to a constant stops within a stride of it.
		one := term.Uint(1, width)
		offsets := []term.ID{s.Uint(0, width), s.Const(one), s.Const(one.Neg())}
		for _, p := range g.places {
			for _, x := range p.params {
				for _, stride := range g.survey.variables[x].strides {
					if v := s.Value(stride); v.Width() == width && v.Negative() {
						offsets = gather(offsets, maxOffsets, stride, s.Const(v.Add(one)))
					} else if v.Width() == width {
						offsets = gather(offsets, maxOffsets, stride, s.Const(v.Sub(one)))
					}
				}
			}
		}
		var values []term.Value
		for _, c := range append(constants[width], offsets[0]) {
			for _, offset := range offsets {
				values = append(values, s.Value(c).Add(s.Value(offset)))
			}
		}
		slices.SortFunc(values, term.Value.Compare)
		g.survey.thresholds[width] = slices.CompactFunc(values, term.Value.Equal)
	}
}

// maxOffsets bounds the thresholds around one constant.
const maxOffsets = 7

// findAtoms notes at each place what the rules from it test. It then carries that backwards and forwards along the other rules.
func (g *graph) findAtoms() {
	s := g.Store
	for _, r := range g.rules {
		for _, u := range r.body {
			g.note(u, r.terms())
			if own := g.over(u, r.guard); r.head == g.failure {
				n := g.notes(u.place)
				for _, goal := range append(own, s.And(own...)) {
					if goal = g.not(goal); g.size(goal) <= maxGoalSize && s.Op(goal) != term.Const {
						n.goals = gather(n.goals, maxGoals, s.Conjuncts(goal)...)
					}
				}
			}
		}
	}
	crossing := slices.DeleteFunc(g.inOrder(), func(r *rule) bool { return r.isLoop() || r.head == g.failure })
	for _, r := range slices.Backward(crossing) {
		for _, u := range r.body {
			if n := g.notes(u.place); u.place != r.head && !g.Spent() {
				g.note(u, mapped(g.notes(r.head).atoms, r.after))
				n.goals = gather(n.goals, maxGoals, g.over(u, mapped(g.notes(r.head).goals, r.after))...)
			}
		}
	}
	for _, r := range crossing {
		var known []term.ID
		for _, u := range r.body {
			if u.place != r.head {
				known = append(known, mapped(g.notes(u.place).atoms, u.before)...)
			}
		}
		head, implied, images := g.image(r, known)
		g.note(head, slices.Concat(implied, images))
		n := g.notes(r.head)
		for _, t := range g.over(head, implied) {
			if s.Op(t) == term.Eq {
				n.initial = gather(n.initial, maxAtoms, t)
			} else if len(s.Disjuncts(t)) > 1 {
				n.goals = gather(n.goals, maxGoals, t)
			}
		}
	}
}

// inOrder returns the rules as a search from those without a body meets them.
func (g *graph) inOrder() []*rule {
	order := slices.DeleteFunc(slices.Clone(g.rules), func(r *rule) bool { return len(r.body) > 0 })
	isMet := map[*rule]bool{}
	for k := 0; k < len(order); k++ {
		for _, r := range order[k].head.out {
			if !isMet[r] {
				isMet[r], order = true, append(order, r)
			}
		}
	}
	return order
}

// image writes what a rule implies, and more formulas about its body, with new symbols for its head wherever equations allow.
func (g *graph) image(r *rule, more []term.ID) (head use, implied, images []term.ID) {
	head = use{place: r.head, args: copies(g.Store, r.head.params)}
	var conjuncts []term.ID
	for i, arg := range r.args {
		conjuncts = append(conjuncts, g.Store.Make(term.Eq, head.args[i], arg))
	}
	solution := g.eliminate(append(conjuncts, r.guard...), head.args)
	for _, t := range more {
		images = append(images, solution.Apply(t))
	}
	return head, solution.Conjuncts, images
}

// over returns those of some small formulas that speak of the arguments of a use alone, as formulas about its place.
func (g *graph) over(u use, formulas []term.ID) (own []term.ID) {
	back := g.Store.Substitution(u.args, u.params)
	for _, t := range formulas {
		if g.Ticks += meter.TicksPerTerm; g.size(t) <= maxGoalSize && isOver(g.Store, t, u.args) {
			own = append(own, g.rewriter.Rewrite(back.Map(t)))
		}
	}
	return own
}

// note takes the small comparisons and the opaque words under roots that speak of a use alone.
func (g *graph) note(u use, roots []term.ID) {
	s, n := g.Store, g.notes(u.place)
	var found []term.ID
	for t := range s.Walk(roots...) {
		g.Ticks += meter.TicksPerTerm / 2
		if op := s.Op(t); g.size(t) <= maxAtomSize && (op.Compares() && s.Width(s.Arg(t, 0)) > 0 || isOpaque(s, t)) {
			found = append(found, t)
		}
	}
	for _, t := range g.over(u, found) {
		if s.Op(t) == term.Not {
			t = s.Arg(t, 0)
		}
		if isOpaque(s, t) {
			n.opaque = gather(n.opaque, maxOpaque, t)
		} else if s.Op(t).Compares() && !slices.Contains(n.atoms, g.not(t)) {
			n.atoms = gather(n.atoms, maxAtoms, t)
		}
	}
}

// isOpaque reports whether t is a word whose operator is not linear.
func isOpaque(s *term.Store, t term.ID) bool {
	switch s.Op(t) {
	case term.Const, term.Var, term.Add, term.Sub, term.Neg, term.BVNot, term.Ite:
		return false
	case term.Mul, term.Shl:
		return s.Op(s.Arg(t, 1)) != term.Const
	case term.Concat:
		return s.Op(s.Arg(t, 0)) == term.Const
	case term.Extract:
		return false
	}
	return s.Width(t) > 1
}
