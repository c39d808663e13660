package logic

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A vocabulary reads examples. The symbols p to s are formulas, a to d have one bit,
// u to w have four and x to z sixteen; x3 says that bit 3 of x is set.
type vocabulary struct {
	t       *testing.T
	store   *term.Store
	symbols map[byte]term.ID
	tokens  []string
}

func newVocabulary(t *testing.T) *vocabulary {
	v := &vocabulary{t: t, store: term.NewStore(), symbols: map[byte]term.ID{}}
	for i, names := range []string{"pqrs", "abcd", "uvw", "xyz"} {
		for _, name := range []byte(names) {
			v.symbols[name] = v.store.Var(string(name), []int{0, 1, 4, 16}[i])
		}
	}
	return v
}

func (v *vocabulary) parse(text string) term.ID {
	v.tokens = strings.Fields(strings.NewReplacer("(", "( ", ")", " )").Replace(text))
	return v.term()
}

func (v *vocabulary) next() (token string) {
	token, v.tokens = v.tokens[0], v.tokens[1:]
	return token
}

func (v *vocabulary) number(text string, base int) uint64 {
	n, err := strconv.ParseUint(text, base, 64)
	require.NoError(v.t, err)
	return n
}

func (v *vocabulary) term() term.ID {
	switch token := v.next(); {
	case token[0] == '-':
		v.tokens = append([]string{token[1:]}, v.tokens...)
		return v.store.Not(v.term())
	case token[0] == '#':
		return v.store.Uint(v.number(token[2:], 2), len(token)-2)
	case token != "(" && len(token) == 1:
		return v.symbols[token[0]]
	case token != "(":
		return v.store.Bit(v.symbols[token[0]], int(v.number(token[1:], 10)))
	}
	name := v.next()
	var args []term.ID
	for v.tokens[0] != ")" {
		args = append(args, v.term())
	}
	v.next()
	t, err := v.store.Apply(name, nil, args...)
	require.NoError(v.t, err)
	return t
}
