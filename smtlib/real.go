package smtlib

import (
	"bytes"
	"math/big"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Reals stand in one place only: a constant one is the last argument of ((_ to_fp 8 24) RNE 0.1).

// maxRealNesting bounds the recursion over the text of a real.
const maxRealNesting = 100

// converting returns the frame on top, if that is a to_fp.
func (p *parser) converting() *frame {
	if n := len(p.frames); n > 0 && p.frames[n-1].kind == inOperator && term.Operators()[p.frames[n-1].detail].Name() == term.FFromFloat.String() {
		return &p.frames[n-1]
	}
	return nil
}

// awaitsReal reports whether the next term follows the rounding mode of a to_fp.
func (p *parser) awaitsReal() bool {
	f := p.converting()
	return f != nil && len(p.values) == int(f.base)+1 && p.store.IsMode(p.store.Sort(p.values[f.base]))
}

// startsReal reports whether a word that stands for nothing else begins a real.
func (p *parser) startsReal(t token) bool {
	return p.awaitsReal() && p.lookUp(functions, t) == nil && (featureOf(p.value(t)) == integers || featureOf(p.value(t)) == reals || p.text[t.start] == '-')
}

// rounded parses the real that starts at an offset, and returns the float that it rounds to. The to_fp leaves that as it is.
func (p *parser) rounded(start int) (term.ID, error) {
	f := p.converting()
	format := ieee.Format{Exponent: int(f.indices[0]), Significand: int(f.indices[1])}
	if err := term.CheckFormat(format); err != nil {
		return term.None, storeError(int(f.start), err)
	}
	p.at = start
	number, err := p.real(0)
	if err != nil {
		return term.None, err
	}
	return p.store.Rational(format, p.values[f.base], number), nil
}

// real parses a numeral, a decimal, or arithmetic on those.
func (p *parser) real(depth int) (*big.Rat, error) {
	t := p.next()
	if t.kind != opening {
		return p.decimal(t)
	}
	head := p.next()
	operation := map[string]func(z, x, y *big.Rat) *big.Rat{
		"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "/": (*big.Rat).Quo, "to_real": (*big.Rat).Add,
	}[string(p.bytes(head))]
	switch {
	case operation == nil:
		return nil, p.unsupported(head, reals)
	case depth > maxRealNesting:
		return nil, overLimit(t.start, "this number nests deeper than the limit of %d", maxRealNesting)
	}
	number, err := p.real(depth + 1)
	if err == nil && p.is(head, "-") && p.peek().kind == closing {
		number.Neg(number)
	}
	if err == nil && (p.is(head, "/") && p.peek().kind == closing || p.is(head, "to_real") && p.peek().kind != closing) {
		err = errorAt(head.start, "%s has the wrong number of arguments", p.show(head))
	}
	for err == nil && p.peek().kind != closing {
		var operand *big.Rat
		switch operand, err = p.real(depth + 1); {
		case err != nil:
		case p.is(head, "/") && operand.Sign() == 0:
			err = lacking(head.start, "a division by zero", reals)
		case p.at-t.start > maxDigits:
			err = overLimit(t.start, "this number is longer than the limit of %d characters", maxDigits)
		default:
			operation(number, number, operand)
		}
	}
	if err != nil {
		return nil, err
	}
	return number, p.expectClosing()
}

// decimal takes a minus sign too, as Z3 does.
func (p *parser) decimal(t token) (*big.Rat, error) {
	whole, fraction, hasPoint := bytes.Cut(p.bytes(t), []byte("."))
	switch isDecimal := allDigits(bytes.TrimPrefix(whole, []byte("-"))) && (!hasPoint || allDigits(fraction)); {
	case !isDecimal && t.kind == closing:
		return nil, p.unexpected(t, "a number")
	case !isDecimal:
		return nil, p.unsupported(t, reals)
	case t.end-t.start > maxDigits:
		return nil, overLimit(t.start, "this number is longer than the limit of %d characters", maxDigits)
	}
	digits, _ := new(big.Int).SetString(string(whole)+string(fraction), 10)
	return new(big.Rat).SetFrac(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)), nil
}
