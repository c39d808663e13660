package linear

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestShadowsSumLiteralsSoThatLocalWordsCancel(t *testing.T) {
	for _, c := range [][2]string{
		{"(bvslt (bvadd a b) k) (bvsle (bvmul k 3) x)", "(bvsle (bvadd (bvmul (bvadd a b) 3) 3) x)"},
		{"(bvult a k) (= (bvadd k b) x)", "(bvult (bvadd a b) x)"},
	} {
		scope := termtest.NewScope(8)
		k := scope.Terms("a b x k")[3]
		shadows, _ := Shadows(scope.Store, scope.Terms(c[0]), func(word term.ID) bool { return word != k })
		assert.Contains(t, shadows, scope.Term(c[1]), c[0])
	}
}
