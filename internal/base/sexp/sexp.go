// Package sexp reads and writes s-expressions for the programs that judge and measure replies.
// The solver does not use it, so they see the text as any client would.
package sexp

import (
	"errors"
	"iter"
	"strings"
)

// An Expr is an atom, or else a list. A symbol keeps its bars, and a string its quotes. The zero Expr is the empty list.
type Expr struct {
	Atom string
	List []Expr
}

// At returns member i, or the empty list.
func (e Expr) At(i int) Expr {
	if i < len(e.List) {
		return e.List[i]
	}
	return Expr{}
}

// Head returns the atom that a list starts with, or "".
func (e Expr) Head() string { return e.At(0).Atom }

// Tail returns all members but the first.
func (e Expr) Tail() []Expr { return e.List[min(1, len(e.List)):] }

// All yields e and everything in it.
func (e Expr) All() iter.Seq[Expr] { return func(yield func(Expr) bool) { e.visit(yield) } }

func (e Expr) visit(yield func(Expr) bool) bool {
	if !yield(e) {
		return false
	}
	for _, member := range e.List {
		if !member.visit(yield) {
			return false
		}
	}
	return true
}

// Rewritten applies change to everything in e, from the atoms up.
func (e Expr) Rewritten(change func(Expr) Expr) Expr {
	members := make([]Expr, len(e.List))
	for i, member := range e.List {
		members[i] = member.Rewritten(change)
	}
	return change(Expr{e.Atom, members})
}

// Renamed replaces the atoms that have an image.
func (e Expr) Renamed(names map[string]Expr) Expr {
	return e.Rewritten(func(member Expr) Expr {
		if image, ok := names[member.Atom]; ok {
			return image
		}
		return member
	})
}

func (e Expr) appendTo(text []byte) []byte {
	if e.Atom != "" {
		return append(text, e.Atom...)
	}
	text = append(text, '(')
	for i, member := range e.List {
		if i > 0 {
			text = append(text, ' ')
		}
		text = member.appendTo(text)
	}
	return append(text, ')')
}

func (e Expr) String() string { return string(e.appendTo(nil)) }

var errUnbalanced = errors.New("the parentheses or quotes do not balance")

// Read yields the expressions at the top of text, one at a time. An error is the last that it yields.
func Read(text string) iter.Seq2[Expr, error] {
	return func(yield func(Expr, error) bool) {
		var open []Expr
		for token, rest := cutToken(text); token != "" || len(open) > 0; token, rest = cutToken(rest) {
			done := Expr{Atom: token}
			switch {
			case token == "" || token == `"` || token == "|" || token == ")" && len(open) == 0:
				yield(Expr{}, errUnbalanced)
				return
			case token == "(":
				open = append(open, Expr{})
				continue
			case token == ")":
				done, open = open[len(open)-1], open[:len(open)-1]
			}
			if last := len(open) - 1; last >= 0 {
				open[last].List = append(open[last].List, done)
			} else if !yield(done, nil) {
				return
			}
		}
	}
}

// cutToken returns the first parenthesis or atom, or "" at the end. A quote or a bar that is not closed comes alone.
func cutToken(text string) (token, rest string) {
	const blanks = " \t\r\n"
	for text = strings.TrimLeft(text, blanks); strings.HasPrefix(text, ";"); text = strings.TrimLeft(text, blanks) {
		_, text, _ = strings.Cut(text, "\n")
	}
	end := strings.IndexAny(text, blanks+`();|"`)
	switch {
	case end < 0:
		end = len(text)
	case text[0] == '|' || text[0] == '"':
		end = strings.IndexByte(text[1:], text[0]) + 2
	case end == 0:
		end = 1
	}
	return text[:end], text[end:]
}

// Parse returns all expressions of text.
func Parse(text string) (all []Expr, _ error) {
	for e, err := range Read(text) {
		if err != nil {
			return nil, err
		}
		all = append(all, e)
	}
	return all, nil
}
