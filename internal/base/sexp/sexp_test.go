package sexp

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseKeepsQuotedTextAndDropsComments(t *testing.T) {
	all, err := Parse("; (\n sat(echo\"a ) ; b\"|(x|\t())  ; )\n;")
	require.NoError(t, err)
	assert.Equal(t, `(sat (echo "a ) ; b" |(x| ()))`, Expr{List: all}.String())
}

func TestReadYieldsWhatComesBeforeAnImbalance(t *testing.T) {
	for _, text := range []string{"(a) )", "(a) (b", `(a) "b`, "(a) (|b)"} {
		var read []string
		var last error
		for e, err := range Read(text) {
			read, last = append(read, e.String()), err
		}
		assert.Equal(t, []string{"(a)", "()"}, read, text)
		assert.ErrorIs(t, last, errUnbalanced, text)
	}
}
