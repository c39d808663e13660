package term

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFormat(t *testing.T) {
	s := NewStore()
	p, q, x, y := s.Var("p", 0), s.Var("|q|", 0), s.Var("x", 4), s.Var("y 1", 4)
	sum, product := s.Make(Add, x, y), s.Make(Mul, x, x)
	both, square := s.And(p, q), s.Make(Mul, sum, sum)
	for want, term := range map[string]ID{
		"true":         True,
		"(= x #b0101)": s.Make(Eq, x, s.Uint(5, 4)),
		"((_ sign_extend 3) ((_ extract 2 1) x))":                                                          s.Extend(SignExtend, s.Extract(x, 2, 1), 3),
		"(and p |q| (not p) (or (not p) p |q|))":                                                           s.And(both, s.And(s.Not(p), s.Or(s.Not(p), p, q))),
		"(let ((_let0 (and p |q|))) (and _let0 (not _let0)))":                                              s.And(both, s.Not(both)),
		"(let ((_let0 (bvadd x |y 1|))) (let ((_let1 (bvmul _let0 _let0))) (bvsub _let1 _let1)))":          s.Make(Sub, square, square),
		"(let ((_let0 (bvadd x |y 1|)) (_let1 (bvmul x x))) (= (bvmul _let0 _let0) (bvurem _let1 _let1)))": s.Make(Eq, square, s.Make(URem, product, product)),
	} {
		assert.Equal(t, want, Format(s, term))
	}
}

func TestLetsTakeNoNameThatIsInUse(t *testing.T) {
	s := NewStore()
	sum := s.Make(Add, s.Var("_let0", 4), s.Var("|_let1|", 4))
	square := s.Make(Mul, sum, sum)
	printer := Printer{Taken: func(name string) bool { return name == "_let3" }}
	assert.Equal(t, "(let ((_let2 (bvadd _let0 |_let1|))) (bvmul _let2 _let2))", string(printer.Append(nil, s, square)))
	assert.Equal(t, "(let ((_let4 (bvadd _let0 |_let1|))) (bvmul _let4 _let4))", string(printer.Append(nil, s, square)))
}

func TestFormatIsLinearInTheGraph(t *testing.T) {
	const depth = 200_000
	s := NewStore()
	x := s.Var("x", 8)
	doubled, nested := x, x
	for range depth {
		doubled, nested = s.Make(Add, doubled, doubled), s.Make(Neg, nested)
	}
	assert.Less(t, len(Format(s, doubled)), 60*depth)
	assert.Equal(t, strings.Repeat("(bvneg ", depth)+"x"+strings.Repeat(")", depth), Format(s, nested))
}

func TestQuote(t *testing.T) {
	for name, want := range map[string]string{"x@1": "x@1", "|x|": "|x|", "1x": "|1x|", "a#b": "|a#b|", "let": "|let|", "": "||", "é": "|é|", "a[0]": "|a[0]|"} {
		assert.Equal(t, want, Quote(name))
	}
}
