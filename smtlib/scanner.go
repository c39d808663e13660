package smtlib

import (
	"bytes"
	"math"
	"strings"
)

// The classes of bytes. A byte of neither class is part of a word.
const (
	blank      = 1 << iota
	structural // the reader must see it
)

var classes = [256]uint8{
	' ': blank, '\t': blank, '\r': blank, '\f': blank, '\v': blank, '\n': blank | structural,
	'(': structural, ')': structural, '"': structural, '|': structural, ';': structural,
}

type tokenKind uint8

const (
	opening tokenKind = iota + 1
	closing
	symbol
	keyword
	numeral
	literal // of a bit-vector or a real
	stringLiteral
	list // from an opening parenthesis to its closing one
)

// A token is a range of the command's text.
type token struct {
	kind       tokenKind
	start, end int
}

// A scanner splits one command into tokens. The reader has seen that its
// parentheses, bars and quotes are closed, so no scan can run past its end.
type scanner struct {
	text []byte
	at   int
}

func (s *scanner) next() token {
	text, i := s.text, s.at
	for ; classes[text[i]]&blank != 0 || text[i] == ';'; i++ {
		if text[i] == ';' {
			i += bytes.IndexByte(text[i:], '\n')
		}
	}
	t := token{kind: symbol, start: i}
	c := text[i]
	i++
	switch c {
	case '(':
		t.kind = opening
	case ')':
		t.kind = closing
	case '|':
		i += bytes.IndexByte(text[i:], '|') + 1
	case '"':
		t.kind = stringLiteral
		for i += bytes.IndexByte(text[i:], '"') + 1; text[i] == '"'; {
			i += bytes.IndexByte(text[i+1:], '"') + 2
		}
	default:
		for classes[text[i]] == 0 {
			i++
		}
		if c <= ':' {
			t.kind = kindOfWord(text[t.start:i])
		}
	}
	s.at, t.end = i, i
	return t
}

func kindOfWord(word []byte) tokenKind {
	switch c := word[0]; {
	case c == ':':
		return keyword
	case c == '#':
		return literal
	case !isDigit(c):
		return symbol
	case allDigits(word):
		return numeral
	}
	return literal
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func allDigits(word []byte) bool {
	for _, c := range word {
		if !isDigit(c) {
			return false
		}
	}
	return len(word) > 0
}

func (s *scanner) peek() token {
	t := s.next()
	s.at = t.start
	return t
}

// item is next, except that it takes a whole list as one token.
func (s *scanner) item() token {
	t := s.next()
	if t.kind != opening {
		return t
	}
	for depth := 1; depth > 0; {
		switch s.next().kind {
		case opening:
			depth++
		case closing:
			depth--
		}
	}
	return token{list, t.start, s.at}
}

// items returns the members of a list.
func (s *scanner) items(of token) (items []token) {
	inner := scanner{s.text, of.start + 1}
	for t := inner.item(); t.kind != closing; t = inner.item() {
		items = append(items, t)
	}
	return items
}

// split is items for the whole command, given where the lists in it end.
func (s *scanner) split(items []token, listEnds []int) []token {
	s.at = 1
	for t := s.next(); t.kind != closing; t = s.next() {
		if t.kind == opening {
			t.kind, t.end, listEnds = list, listEnds[0], listEnds[1:]
			s.at = t.end
		}
		items = append(items, t)
	}
	return items
}

func (s *scanner) bytes(t token) []byte { return s.text[t.start:t.end] }

// is reports whether t is spelled as word, without bars.
func (s *scanner) is(t token, word string) bool { return string(s.bytes(t)) == word }

// name returns a symbol without its bars, which do not make it another symbol.
func (s *scanner) name(t token) []byte {
	if s.text[t.start] == '|' {
		return s.text[t.start+1 : t.end-1]
	}
	return s.bytes(t)
}

// value returns what a symbol, a string or any other token says.
func (s *scanner) value(t token) string {
	if t.kind == stringLiteral {
		return strings.ReplaceAll(string(s.text[t.start+1:t.end-1]), `""`, `"`)
	}
	return string(s.name(t))
}

// number returns the value of a numeral.
func (s *scanner) number(t token) (int, error) {
	if t.kind != numeral {
		return 0, s.unexpected(t, "a numeral")
	}
	var n int64
	for _, c := range s.bytes(t) {
		if n = 10*n + int64(c-'0'); n > math.MaxInt32 {
			return 0, overLimit(t.start, "%s is over the limit of %d for an index or a count", s.show(t), math.MaxInt32)
		}
	}
	return int(n), nil
}

func (s *scanner) expect(kind tokenKind, what string) (token, error) {
	t := s.next()
	if t.kind != kind {
		return t, s.unexpected(t, what)
	}
	return t, nil
}

func (s *scanner) expectClosing() error {
	_, err := s.expect(closing, "a closing parenthesis")
	return err
}

// echo returns t as it was sent, but on one line.
func (s *scanner) echo(t token) string {
	if bytes.IndexByte(s.bytes(t), '\n') < 0 {
		return string(s.bytes(t))
	}
	var line []byte
	for inner, last := (scanner{s.text, t.start}), opening; inner.at < t.end; {
		u := inner.next()
		if last != opening && u.kind != closing {
			line = append(line, ' ')
		}
		line, last = append(line, s.bytes(u)...), u.kind
	}
	return string(line)
}

func (s *scanner) echoAll(tokens []token) (texts []string) {
	for _, t := range tokens {
		texts = append(texts, s.echo(t))
	}
	return texts
}
