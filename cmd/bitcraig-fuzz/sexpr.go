package main

import (
	"errors"
	"fmt"
	"iter"
	"strings"
)

// An sexpr is an atom, or else a list. The run has a reader of its own so that the judge sees
// the text as a client would. It recurses, as scripts and replies here are shallow.
type sexpr struct {
	atom string
	list []sexpr
}

// list makes a list of sexprs, lists of them, and anything else as an atom.
func list(items ...any) (e sexpr) {
	for _, item := range items {
		switch item := item.(type) {
		case sexpr:
			e.list = append(e.list, item)
		case []sexpr:
			e.list = append(e.list, item...)
		default:
			e.list = append(e.list, atom(item))
		}
	}
	return e
}

func atom(value any) sexpr {
	if text, ok := value.(string); ok {
		return sexpr{atom: text}
	}
	return sexpr{atom: fmt.Sprint(value)}
}

// at returns member i, or the empty list.
func (e sexpr) at(i int) sexpr {
	if i < len(e.list) {
		return e.list[i]
	}
	return sexpr{}
}

func (e sexpr) head() string { return e.at(0).atom }

func (e sexpr) tail() []sexpr { return e.list[min(1, len(e.list)):] }

// all yields e and everything in it.
func (e sexpr) all() iter.Seq[sexpr] { return func(yield func(sexpr) bool) { e.visit(yield) } }

func (e sexpr) visit(yield func(sexpr) bool) bool {
	if !yield(e) {
		return false
	}
	for _, member := range e.list {
		if !member.visit(yield) {
			return false
		}
	}
	return true
}

// rewritten applies change to everything in e, from the atoms up.
func (e sexpr) rewritten(change func(sexpr) sexpr) sexpr {
	members := make([]sexpr, len(e.list))
	for i, member := range e.list {
		members[i] = member.rewritten(change)
	}
	return change(sexpr{e.atom, members})
}

func (e sexpr) renamed(names map[string]sexpr) sexpr {
	return e.rewritten(func(member sexpr) sexpr {
		if image, ok := names[member.atom]; ok {
			return image
		}
		return member
	})
}

func (e sexpr) appendTo(text []byte) []byte {
	if e.atom != "" {
		return append(text, e.atom...)
	}
	text = append(text, '(')
	for i, member := range e.list {
		if i > 0 {
			text = append(text, ' ')
		}
		text = member.appendTo(text)
	}
	return append(text, ')')
}

func (e sexpr) String() string { return string(e.appendTo(nil)) }

// format writes one command on each line.
func format(commands []sexpr) string {
	var text []byte
	for _, command := range commands {
		text = append(command.appendTo(text), '\n')
	}
	return string(text)
}

var errUnbalanced = errors.New("the parentheses or quotes do not balance")

func parse(text string) ([]sexpr, error) {
	open := []sexpr{{}}
	for {
		if text = strings.TrimLeft(text, " \t\r\n"); text == "" {
			break
		}
		var done sexpr
		switch text[0] {
		case ';':
			_, text, _ = strings.Cut(text, "\n")
			continue
		case '(':
			open, text = append(open, sexpr{}), text[1:]
			continue
		case ')':
			if len(open) == 1 {
				return nil, errUnbalanced
			}
			done, open, text = open[len(open)-1], open[:len(open)-1], text[1:]
		case '"', '|':
			end := strings.IndexByte(text[1:], text[0]) + 2
			if end < 2 {
				return nil, errUnbalanced
			}
			done, text = atom(text[:end]), text[end:]
		default:
			end := strings.IndexAny(text, " \t\r\n();")
			if end < 0 {
				end = len(text)
			}
			done, text = atom(text[:end]), text[end:]
		}
		open[len(open)-1].list = append(open[len(open)-1].list, done)
	}
	if len(open) > 1 {
		return nil, errUnbalanced
	}
	return open[0].list, nil
}

// mustParse is for text in this program's source.
func mustParse(text string) []sexpr {
	all, err := parse(text)
	if err != nil {
		panic(err)
	}
	return all
}
