package linear

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxCombined is the number of relations up to which their pairs are combined too, which is cubic.
const maxCombined = 8

// A Hull is the smallest affine space modulo 2^w around the samples of some words: the
// domain of Müller-Olm and Seidl, "Analysis of modular arithmetic" (ESOP 2005).
type Hull struct {
	store *term.Store
	words []term.ID
	// relations generate all the sums that are zero on every sample.
	relations []sum
}

// NewHull returns the empty hull of distinct words that have one width.
func NewHull(store *term.Store, words []term.ID) *Hull {
	width := store.Width(words[0])
	h := &Hull{store: store, words: slices.Sorted(slices.Values(words)), relations: []sum{{constant: term.Uint(1, width)}}}
	for _, word := range h.words {
		h.relations = append(h.relations, single(word, width))
	}
	return h
}

// Add includes a sample, and reports whether the hull grew.
func (h *Hull) Add(value func(word term.ID) term.Value) bool {
	var pivot *sum
	h.relations, pivot = eliminate(h.relations, func(relation sum) term.Value {
		total := relation.constant
		for _, x := range relation.summands {
			total = total.Add(x.coefficient.Mul(value(x.word)))
		}
		return total
	})
	return pivot != nil
}

// eliminate returns generators of the combinations of rows on which the linear
// function measure is zero. The pivot is a row whose measure divides all
// others, or nil if they are all zero. It overwrites rows.
func eliminate(rows []sum, measure func(sum) term.Value) (kernel []sum, pivot *sum) {
	measures := make([]term.Value, len(rows))
	best := 0
	for i, row := range rows {
		if measures[i] = measure(row); measures[i].TrailingZeros() < measures[best].TrailingZeros() {
			best = i
		}
	}
	if len(rows) == 0 || measures[best].Is(0) {
		return rows, nil
	}
	twos := measures[best].TrailingZeros()
	unit := rows[best].times(Inverse(oddPart(measures[best]))) // measures 2^twos
	kernel = rows[:0]
	for i, row := range rows {
		if i == best {
			row = unit.mapped(func(c term.Value) term.Value { return c.Shl(unit.width() - twos) })
		} else if !measures[i].Is(0) {
			row = row.minus(unit.times(measures[i].AShr(twos)))
		}
		if len(row.summands) > 0 || !row.constant.Is(0) {
			kernel = append(kernel, row)
		}
	}
	return kernel, &unit
}

// howell returns the relations in Howell form, which is the echelon form of
// modular arithmetic: each row leads with a power of two, for a word that is
// newer than the later rows' words, and the rows above it are reduced by it.
func (h *Hull) howell() []sum {
	var form []sum
	rest := slices.Clone(h.relations)
	for _, word := range slices.Backward(h.words) {
		var pivot *sum
		if rest, pivot = eliminate(rest, func(row sum) term.Value { return row.coefficient(word) }); pivot == nil {
			continue
		}
		twos := pivot.coefficient(word).TrailingZeros()
		for i, row := range form {
			form[i] = row.minus(pivot.times(quotientTowardsZero(row.coefficient(word), twos)))
		}
		form = append(form, *pivot)
	}
	return form
}

// quotientTowardsZero divides by 2^twos, so that small negative coefficients stay small.
func quotientTowardsZero(v term.Value, twos int) term.Value {
	if v.Negative() {
		return v.Neg().LShr(twos).Neg()
	}
	return v.LShr(twos)
}

// Equations returns formulas that together describe a hull that is not empty.
// The implied ones, from which two of those have lost a word, are often shorter.
func (h *Hull) Equations() (basis, implied []term.ID) {
	form := h.howell()
	for _, row := range form {
		basis = append(basis, printEquation(h.store, row))
	}
	slices.SortStableFunc(form, func(a, b sum) int { return cmp.Compare(a.twos(), b.twos()) })
	form = form[:min(len(form), maxCombined)]
	for i, a := range form {
		for _, b := range form[:i] {
			for _, x := range a.summands {
				if b.coefficient(x.word).Is(0) {
					continue
				}
				without, _ := eliminate([]sum{a, b}, func(row sum) term.Value { return row.coefficient(x.word) })
				for _, row := range without {
					if row.twos() == 0 {
						implied = append(implied, printEquation(h.store, row))
					}
				}
			}
		}
	}
	return basis, implied
}
