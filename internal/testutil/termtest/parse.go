// Package termtest lets tests write terms as text, draw them at random, and
// compare them by enumeration.
package termtest

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Scope reads terms in SMT-LIB's syntax, and declares symbols as it meets
// them. A name that ends in ? is Boolean, and one like b:1 gives its width.
// Other names, and decimal numbers, have the scope's width.
type Scope struct {
	Store   *term.Store
	width   int
	symbols map[string]term.ID
}

// NewScope returns a scope with a store of its own.
func NewScope(width int) *Scope {
	return &Scope{Store: term.NewStore(), width: width, symbols: map[string]term.ID{}}
}

// Terms reads a list of terms. It panics on a mistake, which is a test's own.
func (s *Scope) Terms(text string) []term.ID {
	tokens := strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text))
	var terms []term.ID
	for len(tokens) > 0 {
		terms = append(terms, s.read(&tokens))
	}
	return terms
}

// Term reads one term.
func (s *Scope) Term(text string) term.ID { return s.Terms(text)[0] }

func (s *Scope) read(tokens *[]string) term.ID {
	next := func() string {
		token := (*tokens)[0]
		*tokens = (*tokens)[1:]
		return token
	}
	if token := next(); token != "(" {
		return s.leaf(token)
	}
	var indices []int
	name := next()
	if name == "(" {
		next() // the underscore
		name = next()
		for token := next(); token != ")"; token = next() {
			indices = append(indices, must(strconv.Atoi(token)))
		}
	}
	var args []term.ID
	for (*tokens)[0] != ")" {
		args = append(args, s.read(tokens))
	}
	next()
	return must(s.Store.Apply(name, indices, args...))
}

func (s *Scope) leaf(token string) term.ID {
	if token == "true" || token == "false" {
		return s.Store.Const(term.Bool(token == "true"))
	}
	if digits, binary := strings.CutPrefix(token, "#b"); binary {
		return s.Store.Uint(must(strconv.ParseUint(digits, 2, 64)), len(digits))
	}
	if n, isNumber := new(big.Int).SetString(token, 10); isNumber {
		return s.Store.Const(term.Big(n, s.width))
	}
	if s.symbols[token] == term.None {
		name, width := token, s.width
		if before, after, found := strings.Cut(token, ":"); found {
			name, width = before, must(strconv.Atoi(after))
		} else if strings.HasSuffix(token, "?") {
			width = 0
		}
		s.symbols[token] = s.Store.Var(name, width)
	}
	return s.symbols[token]
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprint("bad term in a test: ", err))
	}
	return value
}
