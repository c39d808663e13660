package rewrite

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// examples holds terms on which each rule fires. Words have four bits.
var examples = map[string]string{
	"constant-right":           "(= 0 x) (bvadd 3 x)",
	"involution":               "(bvnot (bvnot x)) (bvneg (bvneg x))",
	"junction-constant":        "(bvand x 0) (bvand x -1) (bvor x 0) (bvor x -1)",
	"junction-same":            "(bvand x x) (or p? p?)",
	"junction-opposite":        "(bvor x (bvnot x)) (and (bvult x y) (bvule y x)) (or (bvsle x y) (bvslt y x))",
	"junction-repeat":          "(and p? (and q? p?)) (bvor (bvor x y) x)",
	"absorption":               "(and p? (or q? p?)) (bvor (bvand x y) x)",
	"junction-opposite-inside": "(and p? (and q? (not p?))) (or (and p? q?) (not p?)) (bvand x (bvor (bvnot x) y))",
	"xor-constant":             "(bvxor x 0) (bvxor x -1) (xor p? true)",
	"xor-same":                 "(bvxor x x) (xor p? (not p?))",
	"xor-cancel":               "(bvxor x (bvxor y x)) (xor (xor p? q?) p?)",
	"gather-constants":         "(bvadd (bvadd x 3) 14) (bvmul (bvmul x 3) 6) (bvand (bvand x 6) 3)",
	"older-left":               "(bvadd (bvsub x y) x)",

	"ite-decided":         "(ite true x y) (ite false x y) (ite p? x x)",
	"ite-not":             "(ite (not p?) x y)",
	"ite-same-condition":  "(ite p? (ite p? x y) z) (ite p? x (ite p? y z))",
	"ite-junction":        "(ite p? true q?) (ite p? false q?) (ite p? q? true) (ite p? q? false) (ite p? p? q?) (ite p? q? p?)",
	"ite-equivalence":     "(ite p? q? (not q?))",
	"ite-equal-branches":  "(ite (= x y) x y) (ite (= x y) y x)",
	"equal-ite-constants": "(= (ite p? #b1 #b0) #b1) (= (ite p? 2 3) 3) (= (ite p? 2 3) 4)",

	"bit-is-zero":   "(= a:1 #b0)",
	"flag-inverted": "(ite p? #b0 #b1)",
	"flag-of-bit":   "(ite (= a:1 #b1) #b1 #b0) (ite (not (= a:1 #b1)) #b1 #b0)",
	"flag-rises":    "(bvnot (ite p? #b1 #b0)) (bvand a:1 (ite p? #b1 #b0)) (ite q? a:1 (ite p? #b1 #b0))",
	"equal-flags":   "(= (ite p? #b1 #b0) (ite q? #b1 #b0))",
	"bit-is-set":    "(= (bvand a:1 b:1) #b1) (= (bvor a:1 b:1) #b1) (= (bvxor a:1 b:1) #b1) (= (bvnot a:1) #b1) (= (ite p? a:1 b:1) #b1)",

	"compare-same":        "(= x x) (bvult x x) (bvule x x) (bvslt x x) (bvsle x x)",
	"equal-opposite":      "(= x (bvnot x)) (= (not p?) p?)",
	"equal-truth":         "(= p? true) (= p? false)",
	"equal-invert":        "(= (bvnot x) 3) (= (bvneg x) 3) (= (bvadd x 5) 3) (= (bvsub x 5) 3) (= (bvsub 5 x) 3) (= (bvxor x 5) 3) (= (bvsub x y) 0)",
	"equal-same-operator": "(= (bvneg x) (bvneg y)) (= (bvadd x z) (bvadd z y)) (= (bvsub z x) (bvsub z y)) (= (concat x z) (concat y z))",
	"equal-own-summand":   "(= (bvadd y x) x) (= x (bvsub x y))",
	"equal-masked":        "(= (bvand x 6) 4) (= (bvand x 5) 2) (= (bvand x 12) 0)",
	"equal-padded":        "(= ((_ zero_extend 2) a:2) 3) (= ((_ zero_extend 2) a:2) 7) (= ((_ sign_extend 2) a:2) -2) (= (concat a:2 #b01) 9) (= (concat #b10 a:2) 9)",
	"not-order":           "(not (bvult x y)) (not (bvule x y)) (not (bvslt x y)) (not (bvsle x y))",
	"order-extreme":       "(bvult x 0) (bvult x 1) (bvult x -1) (bvult 0 x) (bvule 0 x) (bvule x 14) (bvslt 7 x) (bvsle x -8) (bvsle -7 x) (bvslt 6 x)",
	"order-extended":      "(bvult ((_ zero_extend 2) a:2) 4) (bvule 2 ((_ zero_extend 2) a:2)) (bvule 9 ((_ zero_extend 2) a:2)) (bvult ((_ zero_extend 1) x) ((_ zero_extend 1) y))",

	"by-zero":         "(bvadd x 0) (bvsub x 0) (bvurem x 0) (bvsrem x 0) (bvshl x 0) (bvlshr x 0) (bvashr x 0)",
	"by-one":          "(bvmul x 1) (bvudiv x 1) (bvsdiv x 1) (bvsdiv a:1 #b1)",
	"of-zero":         "(bvurem 0 x) (bvsrem 0 x) (bvshl 0 x) (bvlshr 0 x) (bvashr 0 x)",
	"nothing-left":    "(bvsub x x) (bvurem x x) (bvsrem x x) (bvlshr x x)",
	"times-zero":      "(bvmul x 0)",
	"divide-by-zero":  "(bvudiv x 0)",
	"times-minus-one": "(bvmul x -1)",
	"power-of-two":    "(bvmul x 4) (bvudiv x 8) (bvurem x 4) (bvurem x 1)",
	"add-sub-cancel":  "(bvadd (bvsub x y) y) (bvadd y (bvsub x y))",
	"sub-cancel":      "(bvsub (bvadd x y) x) (bvsub x (bvsub x y))",
	"sub-negates":     "(bvsub 0 x) (bvsub x (bvadd x y))",
	"add-negated":     "(bvadd (bvneg x) y)",
	"sub-negated":     "(bvsub x (bvneg y))",
	"twos-complement": "(bvadd (bvnot x) 1)",
	"gather-offsets":  "(bvadd (bvsub x 3) 1) (bvsub (bvadd x 3) 1) (bvsub (bvsub x 3) 7)",
	"shift-out":       "(bvshl x 4) (bvlshr x 9)",
	"shift-twice":     "(bvshl (bvshl x 1) 2) (bvlshr (bvlshr x 9) 9) (bvashr (bvashr x 3) 3)",

	"extract-extract":   "((_ extract 2 1) ((_ extract 3 1) x))",
	"extract-concat":    "((_ extract 3 1) (concat x y)) ((_ extract 6 4) (concat x y))",
	"extract-extension": "((_ extract 3 1) ((_ zero_extend 3) x)) ((_ extract 5 0) ((_ sign_extend 3) x)) ((_ extract 6 4) ((_ zero_extend 3) x)) ((_ extract 5 5) ((_ sign_extend 3) x))",
	"extract-shift":     "((_ extract 1 0) (bvshl x 2)) ((_ extract 3 2) (bvshl x 1)) ((_ extract 3 2) (bvlshr x 2)) ((_ extract 1 0) (bvlshr x 2))",
	"extract-promoted":  "((_ extract 3 0) (bvneg ((_ zero_extend 2) x))) ((_ extract 3 0) (bvsub ((_ sign_extend 2) x) ((_ zero_extend 2) y))) ((_ extract 3 0) (bvadd (bvmul ((_ sign_extend 2) x) ((_ zero_extend 2) y)) (bvnot ((_ sign_extend 2) z))))",
	"reciprocal":        "((_ extract 7 5) (bvmul ((_ zero_extend 4) x) #b00001011)) (bvlshr (bvmul ((_ zero_extend 4) x) #b00001101) #b00000110)",
	"extract-masked":    "((_ extract 1 0) (bvand x 12)) ((_ extract 1 0) (bvor x 7))",
	"extract-not":       "((_ extract 2 1) (bvnot x))",
	"extend-twice":      "((_ sign_extend 1) ((_ sign_extend 2) x)) ((_ sign_extend 1) ((_ zero_extend 2) x))",
	"concat-zeros":      "(concat #b00 x)",
	"concat-neighbours": "(concat ((_ extract 3 2) x) ((_ extract 1 1) x)) (concat (concat x #b1) #b0) (concat ((_ extract 3 2) x) (concat ((_ extract 1 0) x) y))",
	"concat-sign":       "(concat a:1 a:1) (concat ((_ extract 3 3) x) x) (concat a:1 ((_ sign_extend 2) a:1)) (concat ((_ extract 2 2) x) ((_ extract 2 1) x))",

	"join-shifts":          "(bvshl (bvshl x y) z) (bvlshr (bvlshr x y) z) (bvashr (bvashr x z) y)",
	"equal-difference":     "(= (bvsub x y) 3)",
	"by-shifted-one":       "(bvudiv x (bvshl 1 y)) (bvurem x (bvshl 1 y))",
	"shift-leaves-product": "(bvmul x (bvshl 1 y)) (bvmul (bvshl z y) x)",
}

func TestEachRuleAloneFiresAndKeepsTheMeaning(t *testing.T) {
	all := slices.Concat(rules()...)
	assert.Len(t, examples, len(all)-1)
	for _, rule := range all {
		t.Run(rule.name, func(t *testing.T) {
			scope := termtest.NewScope(4)
			inputs := scope.Terms(examples[rule.name])
			if rule.name == "same-width" { // which no reader of text leaves in a term
				x := scope.Term("x")
				inputs = []term.ID{scope.Store.Extract(x, 3, 0), scope.Store.Extend(term.SignExtend, x, 0)}
			}
			require.NotEmpty(t, inputs)
			for _, input := range inputs {
				r := &Rewriter{store: scope.Store, level: full}
				r.enable(&rule)
				output := r.Rewrite(input)
				text := term.Format(scope.Store, input) + " became " + term.Format(scope.Store, output)
				assert.NotEqual(t, input, output, text)
				assert.True(t, termtest.Equivalent(scope.Store, input, output), text)
			}
		})
	}
}

func TestReciprocalsOfAllSmallFactors(t *testing.T) {
	divisions := 0
	for width := 1; width <= 5; width++ {
		s := term.NewStore()
		x, r := s.Extend(term.ZeroExtend, s.Var("x", width), 6), New(s, full)
		for m := range uint64(130) {
			product := s.Make(term.Mul, x, s.Uint(m, width+6))
			for k := range width + 6 {
				for _, input := range []term.ID{s.Extract(product, min(k+2, width+5), k), s.Make(term.LShr, product, s.Uint(uint64(k), width+6))} {
					if output := undoReciprocal(r, r.node(input)); output != term.None {
						require.True(t, termtest.Equivalent(s, input, output), term.Format(s, input))
						divisions++
					}
				}
			}
		}
	}
	require.Greater(t, divisions, 500)
}
