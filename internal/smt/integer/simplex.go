package integer

import (
	"math/big"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
)

// This is the simplex method of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)" (CAV 2006),
// with Bland's rule. Each row has one denominator, and a variable that is not basic has a whole value.

// What the work on an entry of the tableau costs that is not zero, and a greatest common divisor.
const ticksPerEntry, ticksPerDivisor = 2, 8

// bulk is how many times as much a long number costs.
func bulk(n *big.Int) int64 { return 1 + int64(n.BitLen()/192) }

var one = big.NewInt(1)

// A kind orders the variables that are split on.
type kind int

const (
	wraps kind = iota
	gap        // between two quotients
	quotient
	word
	slack // a sum of others, and so whole once they are
)

type variable struct {
	index  int
	kind   kind
	bounds [2]*formula // lower and upper, or nil
	row    *row        // nil unless it is basic
	column int         // if it is not
	value  big.Int     // if it is not
}

// A row says that its basic variable is a sum over the columns, divided by a positive number.
type row struct {
	basic       *variable
	factors     []big.Int
	denominator big.Int
	numerator   big.Int // of the present value
	isCurrent   bool
}

type tableau struct {
	work    *meter.Meter
	columns []*variable
	rows    []*row
	scratch [2]big.Int
}

func side(isUpper bool) int {
	if isUpper {
		return 1
	}
	return 0
}

// passes reports whether a comparison with a limit is on its wrong side.
func passes(order int, isUpper bool) bool { return order != 0 && order > 0 == isUpper }

// limit adds a bound, and returns the one that it crosses, or nil.
func (t *tableau) limit(f *formula) (crossed *formula) {
	v := f.variable
	own, other := &v.bounds[side(f.isUpper)], v.bounds[side(!f.isUpper)]
	switch {
	case *own != nil && !passes((*own).limit.Cmp(f.limit), f.isUpper):
		return nil
	case other != nil && passes(other.limit.Cmp(f.limit), f.isUpper):
		return other
	}
	if *own = f; v.row == nil && t.breaks(f) {
		t.set(v, f.limit)
	}
	return nil
}

// set gives a value to a variable that is not basic.
func (t *tableau) set(v *variable, value *big.Int) {
	v.value.Set(value)
	for _, r := range t.rows {
		r.isCurrent = r.isCurrent && r.factors[v.column].Sign() == 0
	}
}

// fraction returns the value of a variable.
func (t *tableau) fraction(v *variable) (numerator, denominator *big.Int) {
	r := v.row
	if r == nil {
		return &v.value, one
	}
	if !r.isCurrent {
		r.isCurrent = true
		r.numerator.SetInt64(0)
		for k, column := range t.columns {
			if r.factors[k].Sign() != 0 {
				r.numerator.Add(&r.numerator, t.scratch[0].Mul(&r.factors[k], &column.value))
				t.work.Ticks += ticksPerEntry
			}
		}
	}
	return &r.numerator, &r.denominator
}

func (t *tableau) breaks(bound *formula) bool {
	numerator, denominator := t.fraction(bound.variable)
	return passes(numerator.Cmp(t.scratch[0].Mul(bound.limit, denominator)), bound.isUpper)
}

func (t *tableau) floor(v *variable) *big.Int { return new(big.Int).Div(t.fraction(v)) }

func (t *tableau) isWhole(v *variable) bool {
	numerator, denominator := t.fraction(v)
	return denominator.Cmp(one) == 0 || t.scratch[0].Rem(numerator, denominator).Sign() == 0
}

// solve pivots until all variables are within bounds, or a row shows some of those that they cannot be within.
func (t *tableau) solve(bounds []*formula) (conflict []*formula, result sat.Result) {
	defer func() {
		for _, f := range bounds {
			f.variable.bounds = [2]*formula{}
		}
	}()
	for _, f := range bounds {
		if crossed := t.limit(f); crossed != nil {
			return []*formula{f, crossed}, sat.Unsat
		}
	}
	for t.work.Spend(ticksPerEntry * (1 + len(t.rows))) {
		var broken *formula
		for _, r := range t.rows {
			for _, b := range r.basic.bounds {
				if b != nil && (broken == nil || r.basic.index < broken.variable.index) && t.breaks(b) {
					broken = b
				}
			}
		}
		if broken == nil {
			return nil, sat.Sat
		}
		var entering *variable
		leaving, conflict := broken.variable, []*formula{broken}
		for k, v := range t.columns {
			sign := leaving.row.factors[k].Sign()
			if sign == 0 {
				continue
			}
			if b := v.bounds[side(sign > 0 != broken.isUpper)]; b != nil && b.limit.Cmp(&v.value) == 0 {
				conflict = append(conflict, b)
			} else if entering == nil || v.index < entering.index {
				entering = v
			}
		}
		if entering == nil {
			return conflict, sat.Unsat
		}
		t.pivot(leaving, entering)
		t.set(leaving, broken.limit)
	}
	return nil, sat.Unknown
}

func (t *tableau) pivot(leaving, entering *variable) {
	r, k := leaving.row, entering.column
	r.denominator, r.factors[k] = r.factors[k], r.denominator
	for j := range r.factors {
		if (j != k) == (r.denominator.Sign() > 0) {
			r.factors[j].Neg(&r.factors[j])
		}
	}
	r.denominator.Abs(&r.denominator)
	r.basic, entering.row, leaving.row, leaving.column, t.columns[k] = entering, r, nil, k, leaving
	for _, other := range t.rows {
		if other == r || other.factors[k].Sign() == 0 {
			continue
		}
		multiple := t.scratch[1].Set(&other.factors[k])
		other.factors[k].SetInt64(0)
		for j := range other.factors {
			if f := &other.factors[j]; f.Sign() != 0 || r.factors[j].Sign() != 0 {
				f.Add(f.Mul(f, &r.denominator), t.scratch[0].Mul(multiple, &r.factors[j]))
				t.work.Ticks += 2 * ticksPerEntry * bulk(f)
			}
		}
		other.denominator.Mul(&other.denominator, &r.denominator)
		t.reduce(other)
		t.work.Ticks += int64(len(other.factors) / 4)
	}
}

// reduce divides a row by what all its numbers have in common.
func (t *tableau) reduce(r *row) {
	divisor := t.scratch[0].Set(&r.denominator)
	for j := 0; j < len(r.factors) && divisor.Cmp(one) > 0; j++ {
		if r.factors[j].Sign() != 0 {
			gcd(divisor, &r.factors[j])
			t.work.Ticks += ticksPerDivisor * bulk(divisor) * bulk(&r.factors[j])
		}
	}
	if divisor.Cmp(one) > 0 {
		r.denominator.Quo(&r.denominator, divisor)
		for j := range r.factors {
			if r.factors[j].Sign() != 0 {
				r.factors[j].Quo(&r.factors[j], divisor)
			}
		}
	}
}

// gcd replaces a, which is not negative, by its greatest common divisor with b. That of package big allocates, even for small numbers.
func gcd(a, b *big.Int) {
	if a.BitLen() > 62 || b.BitLen() > 62 {
		a.GCD(nil, nil, a, b)
		return
	}
	x, y := a.Int64(), max(b.Int64(), -b.Int64())
	for y != 0 {
		x, y = y, x%y
	}
	a.SetInt64(x)
}
