package main

import (
	"iter"
	"strings"
)

// tokens yields parentheses and atoms. A symbol keeps its bars, and a string its quotes.
func tokens(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text = strings.TrimSpace(text); text != ""; text = strings.TrimLeft(text, " \t\r\n") {
			end := 1
			switch first := text[0]; first {
			case ';':
				_, text, _ = strings.Cut(text, "\n")
				continue
			case '|', '"':
				end = strings.IndexByte(text[1:], first) + 2
			case '(', ')':
			default:
				if end = strings.IndexAny(text, " \t\r\n();|\""); end < 0 {
					end = len(text)
				}
			}
			if !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}

// expressions yields the tokens of each complete expression at the top of text.
func expressions(text string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var expression []string
		depth := 0
		for token := range tokens(text) {
			switch expression = append(expression, token); token {
			case "(":
				depth++
			case ")":
				depth = max(0, depth-1)
			}
			if depth == 0 {
				if !yield(expression) {
					return
				}
				expression = expression[:0]
			}
		}
	}
}

// A question is a command that gets a reply, with the verdict that the script expects of it.
type question struct{ command, expected string }

func questions(script string) (asked []question) {
	expected := ""
	for e := range expressions(script) {
		if len(e) < 3 {
			continue
		}
		switch command := e[1]; {
		case command == "exit":
			return asked
		case command == "set-info" && e[2] == ":status":
			expected = e[3]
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
	for e := range expressions(text) {
		switch {
		case e[0] == "success" || e[0] == "unsupported":
			continue
		case len(asked) == 0 || len(e) > 1 && e[1] == "error":
			return failed, 0
		}
		switch q := asked[0]; q.command {
		case "check-sat":
			if !isVerdict(e[0]) {
				return failed, 0
			} else if isVerdict(q.expected) && e[0] != q.expected {
				return wrong, 0
			}
		case "get-interpolant":
			size += sizeOfTerms(e)
		case "get-interpolants":
			if len(e) == 1 {
				return failed, 0
			}
			size += sizeOfTerms(e[1 : len(e)-1])
		}
		asked = asked[1:]
	}
	if len(asked) > 0 {
		return failed, 0
	}
	return answered, size
}

func isVerdict(word string) bool { return word == "sat" || word == "unsat" }
