package btor2

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// A line hands out its words and keeps its first fault, after which what it hands out means nothing.
type line struct {
	words []string
	last  string
	err   error
}

func (l *line) fail(format string, args ...any) {
	if l.err == nil {
		l.err = fmt.Errorf(format, args...)
	}
}

func (l *line) word(expected string) string {
	if len(l.words) == 0 {
		l.fail("expected %s, but the line ends", expected)
		return ""
	}
	var comment bool
	l.last, _, comment = strings.Cut(l.words[0], ";")
	if l.words = l.words[1:]; comment {
		l.words = nil
	}
	return l.last
}

// newLine splits text at blanks, up to the first word that starts a comment.
func newLine(text string) *line {
	l := &line{}
	for word := range strings.FieldsSeq(text) {
		if word[0] == ';' {
			break
		}
		l.words = append(l.words, word)
	}
	return l
}

func (l *line) number(expected string, least int) int {
	word := l.word(expected)
	n, err := strconv.Atoi(word)
	if err != nil || n < least {
		l.fail("expected %s, found %.40q", expected, word)
	}
	return n
}

// constant reads a number that fits in width bits. Only a decimal one may be negative.
func (l *line) constant(base, width int) *big.Int {
	word := l.word("a constant")
	n, ok := new(big.Int).SetString(word, base)
	switch {
	case !ok || word[0] == '+' || word[0] == '-' && base != 10:
		l.fail("expected a constant in base %d, found %.40q", base, word)
	case n.BitLen() > width || n.Sign() < 0 && new(big.Int).Not(n).BitLen() >= width:
		l.fail("the constant %.40s does not fit in width %d", word, width)
	}
	return n
}

// name reads the symbol that may end the line. A semicolon is part of it, unless more words follow.
func (l *line) name() (name string) {
	switch len(l.words) {
	case 0:
	case 1:
		name, l.words = l.words[0], nil
	default:
		if name = l.word("a name"); len(l.words) > 0 {
			l.fail("unexpected %.40q after the name %.40q", l.words[0], name)
		}
	}
	return name
}
