package smtlib

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/bitcraig/bitcraig/internal/word/term"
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

// A shortfall is the error of a command that may well be valid, but needs a feature that we lack.
type shortfall struct {
	needs feature
	error
}

func (e shortfall) Unwrap() error { return e.error }

// An unknownWord is an operator or a sort that we do not know, and that another solver may.
type unknownWord struct{ error }

func (e unknownWord) Unwrap() error { return e.error }

// A nameTaken is the error for a name that already has a meaning.
type nameTaken struct {
	by entry
	error
}

func (e nameTaken) Unwrap() error { return e.error }

// A fault is a panic that has been turned into an error.
type fault struct{ cause any }

func (e fault) Error() string { return fmt.Sprint("internal fault: ", e.cause) }

// overLimit is errorAt for valid input that is too large.
func overLimit(offset int, format string, args ...any) error {
	return shortfall{largerSizes, errorAt(offset, format, args...)}
}

// storeError places an error of package term, and tells one of its limits from a mistake in the script.
func storeError(offset int, err error) error {
	if _, tooLarge := errors.AsType[term.LimitError](err); tooLarge {
		return overLimit(offset, "%w", err)
	}
	return placedError{offset, err}
}

// errorReply keeps out of the text whatever would upset a client that counts parentheses or lines.
func errorReply(text string) string {
	return `(error "` + strings.Map(func(c rune) rune {
		if i := strings.IndexRune(`()"\`, c); i >= 0 {
			return rune("[]'/"[i])
		}
		return blankControl(c)
	}, text) + `")`
}

func blankControl(c rune) rune {
	if unicode.IsControl(c) {
		return ' '
	}
	return c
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
