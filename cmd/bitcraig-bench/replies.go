package main

import (
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/sexp"
)

// A question is a command that gets a reply, with the verdict that the script expects of it.
type question struct{ command, expected string }

// questions lists those of a script, as far as it can be read.
func questions(script string) (asked []question) {
	expected := ""
	for e, err := range sexp.Read(script) {
		switch command := e.Head(); {
		case err != nil || command == "exit":
			return asked
		case command == "set-info" && e.At(1).Atom == ":status":
			expected = e.At(2).Atom
		case strings.HasPrefix(command, "check-sat"):
			asked, expected = append(asked, question{"check-sat", expected}), ""
		case strings.HasPrefix(command, "get-") || command == "echo":
			asked = append(asked, question{command: command})
		}
	}
	return asked
}

// readReplies tells whether text answers all that was asked, and sums the sizes of its interpolants.
func readReplies(asked []question, text string) (_ status, size int) {
	for e, err := range sexp.Read(text) {
		switch {
		case e.Atom == "success" || e.Atom == "unsupported":
			continue
		case err != nil || len(asked) == 0 || e.Head() == "error":
			return failed, 0
		}
		switch q := asked[0]; q.command {
		case "check-sat":
			if !isVerdict(e.Atom) {
				return failed, 0
			} else if isVerdict(q.expected) && e.Atom != q.expected {
				return wrong, 0
			}
		case "get-interpolant":
			size += sizeOfTerms(e)
		case "get-interpolants":
			if e.Atom != "" {
				return failed, 0
			}
			size += sizeOfTerms(e.List...)
		}
		asked = asked[1:]
	}
	if len(asked) > 0 {
		return failed, 0
	}
	return answered, size
}

func isVerdict(word string) bool { return word == "sat" || word == "unsat" }
