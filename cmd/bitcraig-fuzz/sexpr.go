package main

import (
	"fmt"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/sexp"
)

// An sexpr is an atom, or else a list. The run has a reader of its own so that the judge sees
// the text as a client would. It recurses, as scripts and replies here are shallow.
type sexpr = sexp.Expr

// list makes a list of sexprs, lists of them, and anything else as an atom.
func list(items ...any) (e sexpr) {
	for _, item := range items {
		switch item := item.(type) {
		case sexpr:
			e.List = append(e.List, item)
		case []sexpr:
			e.List = append(e.List, item...)
		default:
			e.List = append(e.List, atom(item))
		}
	}
	return e
}

func atom(value any) sexpr {
	if text, ok := value.(string); ok {
		return sexpr{Atom: text}
	}
	return sexpr{Atom: fmt.Sprint(value)}
}

// format writes one command on each line.
func format(commands []sexpr) string {
	var text strings.Builder
	for _, command := range commands {
		text.WriteString(command.String() + "\n")
	}
	return text.String()
}

// mustParse is for text in this program's source.
func mustParse(text string) []sexpr {
	all, err := sexp.Parse(text)
	if err != nil {
		panic(err)
	}
	return all
}
