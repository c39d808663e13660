package bitblast

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func isSigned(op term.Op) bool   { return op == term.SDiv || op == term.SRem }
func isQuotient(op term.Op) bool { return op == term.UDiv || op == term.SDiv }

// nonlinear writes a product, quotient or remainder to out. Of a product, out may take only the low bits.
func (c *circuit) nonlinear(out, x, y word, op term.Op) {
	if op == term.Mul {
		c.multiply(out, x, y)
		return
	}
	x, y, negative := c.magnitudes(x, y, op)
	quotient, remainder := c.divide(x, y)
	if isQuotient(op) {
		c.negateIf(out, quotient, negative)
	} else {
		c.negateIf(out, remainder, negative)
	}
}

// magnitudes reduces op to its unsigned form: it returns the operands of that, and when to negate its result.
func (c *circuit) magnitudes(x, y word, op term.Op) (absX, absY word, negative aig.Lit) {
	if !isSigned(op) {
		return x, y, aig.False
	}
	negative = sign(x)
	if op == term.SDiv {
		negative = c.Xor(sign(x), sign(y))
	}
	return c.negateIf(make(word, len(x)), x, sign(x)), c.negateIf(make(word, len(y)), y, sign(y)), negative
}

// adders estimates the full adders in the circuit of a product, quotient or remainder.
func adders(op term.Op, x, y word) int64 {
	if op == term.Mul {
		factor, rows := schedule(x, y)
		return addersOfRows(factor, rows, len(x))
	}
	steps, span := int64(len(trim(x))), int64(min(len(trim(x)), len(trim(y))))
	if isSigned(op) && isConstant(y) && sign(y) == aig.True {
		span = min(steps, int64(len(trim(negated(y)))))
	}
	if isConstant(y) && len(rowsOf(y)) == 1 { // a power of two
		return steps
	}
	return steps*span - span*span/2
}

// A row of a multiplier adds or subtracts the shifted factor if cond holds.
type row struct {
	cond     aig.Lit
	shift    int
	subtract bool
}

// rowsOf returns the rows that multiply by x. A run of three or more ones takes only two.
func rowsOf(x word) []row {
	var rows []row
	for i := 0; i < len(x); i++ {
		end := i
		for end < len(x) && x[end] == aig.True {
			end++
		}
		if end-i >= 3 {
			rows = append(rows, row{aig.True, i, true})
			if end < len(x) {
				rows = append(rows, row{aig.True, end, false})
			}
			i = end - 1
		} else if x[i] != aig.False {
			rows = append(rows, row{x[i], i, false})
		}
	}
	return rows
}

// schedule picks the operand with fewer rows as the multiplier, whichever comes first.
func schedule(x, y word) (factor word, rows []row) {
	rowsX, rowsY := rowsOf(x), rowsOf(y)
	if len(rowsX) < len(rowsY) || len(rowsX) == len(rowsY) && slices.Compare(x, y) < 0 {
		return y, rowsX
	}
	return x, rowsY
}

func addersOfRows(factor word, rows []row, width int) int64 {
	var count int64
	span := len(trim(factor))
	for _, r := range rows[min(1, len(rows)):] {
		count += int64(max(min(span, width-r.shift), 0))
	}
	return count
}

// multiply shifts and adds. The low bits have the same gates however long out is.
func (c *circuit) multiply(out, x, y word) {
	factor, rows := schedule(x, y)
	c.afford(addersOfRows(factor, rows, len(out)) * (gatesPerAdder + 1))
	fill(out, aig.False)
	addend := make(word, len(out))
	for _, r := range rows {
		if r.shift >= len(out) {
			continue
		}
		sum := out[r.shift:]
		for i := 0; i < len(sum) && c.proceed(); i++ {
			addend[i] = c.And(r.cond, factor[i])
		}
		c.add(sum, sum, addend, r.subtract)
	}
}

// divide is restoring division. The running remainder is never wider than the
// bits brought down so far, nor than the divisor, which halves the circuit at least.
func (c *circuit) divide(x, y word) (quotient, remainder word) {
	quotient, remainder = make(word, len(x)), slices.Clone(x)
	if !c.afford(adders(term.UDiv, x, y) * (gatesPerAdder + 3)) {
		return quotient, remainder
	}
	fitsIn := make(word, len(y)+1) // fitsIn[n]: y has no bit from n up
	fitsIn[len(y)] = aig.True
	for i := len(y) - 1; i >= 0 && c.proceed(); i-- {
		fitsIn[i] = c.And(fitsIn[i+1], y[i].Not())
	}
	span, top := len(trim(y)), len(trim(x))
	zeros := slices.IndexFunc(y, func(l aig.Lit) bool { return l != aig.False })
	fill(quotient, fitsIn[0])
	difference := make(word, len(x))
	for i := top - 1; i >= 0 && span > 0 && c.proceed(); i-- {
		end := min(top-i, span+1)
		if end <= zeros {
			continue
		}
		part, divisor := remainder[i+zeros:i+end], y[zeros:end] // the divisor's trailing zeros change nothing
		quotient[i] = c.And(fitsIn[end], c.less(part, divisor, false).Not())
		c.add(difference[:len(part)], part, divisor, true)
		c.choose(part, quotient[i], difference, part)
	}
	for i := span; i < top && c.proceed(); i++ {
		remainder[i] = c.And(fitsIn[0], x[i])
	}
	return quotient, remainder
}
