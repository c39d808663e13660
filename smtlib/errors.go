package smtlib

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
)

// A placedError knows where in its command it arose. Any other error is placed at the command's start.
type placedError struct {
	offset int
	error
}

func (e placedError) Unwrap() error { return e.error }

func errorAt(offset int, format string, args ...any) error {
	return placedError{offset, fmt.Errorf(format, args...)}
}

// A fatal error leaves no way to run the next command.
type fatal struct{ error }

func (e fatal) Unwrap() error { return e.error }

// errorReply keeps out of the text whatever would upset a client that counts parentheses or lines.
func errorReply(text string) string {
	return `(error "` + strings.Map(func(c rune) rune {
		if i := strings.IndexRune(`()"\`, c); i >= 0 {
			return rune("[]'/"[i])
		}
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text) + `")`
}

// show returns t for an error message.
func (s *scanner) show(t token) string {
	const longest = 60
	switch text := s.bytes(t); {
	case t.kind == opening || t.kind == list:
		return "a list"
	case t.kind == closing:
		return "a closing parenthesis"
	case len(text) > longest:
		return string(text[:longest]) + "..."
	default:
		return string(text)
	}
}

func (s *scanner) unexpected(t token, wanted string) error {
	return errorAt(t.start, "expected %s, found %s", wanted, s.show(t))
}

func count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", several)
}

// Suggest returns the clause of an error message that names the candidate
// nearest to a mistyped word, or nothing if none is near. The first wins a tie.
func Suggest(word string, candidates iter.Seq[string]) string {
	const longest = 64
	if len(word) > longest {
		return ""
	}
	nearest, least := "", min(max(len(word)/3, 1), 3)+1
	for candidate := range candidates {
		if gap := len(candidate) - len(word); -least < gap && gap < least {
			// To replace every character is to write another word.
			if d := distance(strings.ToLower(word), strings.ToLower(candidate)); d < least && d < max(len(word), len(candidate)) {
				nearest, least = candidate, d
			}
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + nearest + "?"
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(old[j], old[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
