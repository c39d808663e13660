package explain

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// leastDrift is how many queries must each give an atom a new constant. Two may well be a loop's two bounds.
	leastDrift = 3
	// largestStepped bounds the nodes of an atom whose constants are compared one by one.
	largestStepped = 200
)

// A history tells how the answers move from query to query, as in the log of a verifier.
type history struct {
	Queries []entry `json:"queries"`
	Drifts  []drift `json:"drifts"`
}

// An entry sums up one query.
type entry struct {
	Cuts     int       `json:"cuts"`
	Largest  int       `json:"largest"`
	Seconds  float64   `json:"seconds"`
	Methods  []string  `json:"methods"`
	NewAtoms []newAtom `json:"newAtoms"`
}

// A newAtom is in no earlier interpolant.
type newAtom struct {
	Infix  string `json:"infix"`
	Query  int    `json:"query"`
	Cut    int    `json:"cut"`
	Drifts bool   `json:"drifts,omitempty"`

	term term.ID
}

// A drift is an atom that returns with only its constants changed. A verifier
// that learns one such atom for each turn of a loop ends only when the loop does.
type drift struct {
	Atoms   []newAtom `json:"atoms"`
	Queries int       `json:"queries"`        // that add one
	Step    string    `json:"step,omitempty"` // if one constant changes, through evenly spaced values
}

func newHistory(store *term.Store, answers []answer) *history {
	variables := guessVariables(store, answers)
	exact, blind := newMatcher(store, variables, false), newMatcher(store, variables, true)
	h := &history{Drifts: []drift{}}
	known, families := map[int]bool{}, map[int]*drift{}
	var order []*drift
	for i, a := range answers {
		e := entry{Cuts: len(a.Interpolants), Seconds: a.time.Seconds(), Methods: []string{}, NewAtoms: []newAtom{}}
		for v, interpolant := range a.Interpolants {
			if e.Largest = max(e.Largest, store.Size(interpolant.Term)); !slices.Contains(e.Methods, interpolant.Method) {
				e.Methods = append(e.Methods, interpolant.Method)
			}
			for t, negated := range atomsOf(store, interpolant.Term) {
				if known[exact.number(t)] {
					continue
				}
				known[exact.number(t)] = true
				e.NewAtoms = append(e.NewAtoms, newAtom{Infix: spellLiteral(store, t, negated), Query: i, Cut: v, term: t})
				shape := blind.number(t)
				if families[shape] == nil {
					families[shape] = new(drift)
					order = append(order, families[shape])
				}
				families[shape].add(e.NewAtoms[len(e.NewAtoms)-1])
			}
		}
		h.Queries = append(h.Queries, e)
	}
	for _, d := range order {
		if d.Queries >= leastDrift {
			d.Step = d.step(blind)
			h.Drifts = append(h.Drifts, *d)
		}
	}
	slices.SortStableFunc(h.Drifts, func(x, y drift) int { return y.Queries - x.Queries })
	for _, e := range h.Queries {
		for i, atom := range e.NewAtoms {
			e.NewAtoms[i].Drifts = families[blind.number(atom.term)].Queries >= leastDrift
		}
	}
	return h
}

func spellLiteral(store *term.Store, atom term.ID, negated bool) string {
	return infix.NewPreview(store, store.NotIf(atom, negated && store.Sort(atom) == term.BoolSort)).String()
}

func (d *drift) add(atom newAtom) {
	if len(d.Atoms) == 0 || d.Atoms[len(d.Atoms)-1].Query != atom.Query {
		d.Queries++
	}
	d.Atoms = append(d.Atoms, atom)
}

// step returns the distance between the values of the one constant that changes, if it is always the same.
func (d *drift) step(blind *matcher) string {
	var rows [][]term.ID
	for _, atom := range d.Atoms {
		rows = append(rows, blind.constants(atom.term, largestStepped))
	}
	var values []term.Value
	for i, first := range rows[0] {
		if !slices.ContainsFunc(rows, func(row []term.ID) bool { return row[i] != first }) {
			continue
		}
		if values != nil || !blind.store.Sort(first).IsWord() {
			return ""
		}
		for _, row := range rows {
			values = append(values, blind.store.Value(row[i]))
		}
	}
	// A counter may pass either end of the unsigned or of the signed range.
	for _, compare := range []func(x, y term.Value) int{term.Value.Compare, term.Value.CompareSigned} {
		slices.SortFunc(values, compare)
		var gaps []term.Value
		for i := 1; i < len(values); i++ {
			gaps = append(gaps, values[i].Sub(values[i-1]))
		}
		if gaps = slices.CompactFunc(gaps, term.Value.Equal); len(gaps) == 1 {
			return gaps[0].Big().String()
		}
	}
	return ""
}

// examples returns the first atoms of a drift and its last.
func (d drift) examples() []newAtom {
	if len(d.Atoms) <= leastDrift+1 {
		return d.Atoms
	}
	return append(slices.Clip(d.Atoms[:leastDrift]), d.Atoms[len(d.Atoms)-1])
}

func (d drift) String() string {
	text := fmt.Sprintf("%d forms in queries %d to %d", len(d.Atoms), d.Atoms[0].Query+1, d.Atoms[len(d.Atoms)-1].Query+1)
	if d.Step != "" {
		text += ", in steps of " + d.Step
	}
	return text
}
