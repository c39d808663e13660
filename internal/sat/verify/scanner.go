package verify

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/bitcraig/bitcraig/internal/base/textfile"
)

// The limits of a file.
const (
	maxVariable = 1 << 26
	maxList     = 1 << 26 // literals or hints in one line
	maxDigits   = 18      // fit an int64
	maxWord     = 20      // longer than any keyword
)

const readSize = 1 << 16 // makes system calls rare

const end = -1

// A scanner reads words and numbers. Line ends count as blanks, since a zero ends each list.
type scanner struct {
	ctx    context.Context
	name   string
	in     io.Reader
	buf    []byte
	at     int
	err    error // of in, once buf is used up
	lines  int   // that have ended
	line   int   // of the last token
	inLine bool  // the current line has had a token
}

func newScanner(ctx context.Context, f File) *scanner {
	return &scanner{ctx: ctx, name: f.Name, in: textfile.NewReader(f.Reader), buf: make([]byte, 0, readSize), line: 1}
}

func (s *scanner) reject(format string, args ...any) {
	panic(rejection{&Error{s.name, s.line, fmt.Sprintf(format, args...)}})
}

func (s *scanner) poll() {
	if s.ctx.Err() != nil {
		panic(rejection{context.Cause(s.ctx)})
	}
}

// peek returns the next byte, or end.
func (s *scanner) peek() int {
	if s.at < len(s.buf) {
		return int(s.buf[s.at])
	}
	return s.fill()
}

func (s *scanner) fill() int {
	for s.err == nil {
		s.poll()
		var n int
		if n, s.err = s.in.Read(s.buf[:cap(s.buf)]); n > 0 {
			s.buf, s.at = s.buf[:n], 0
			return int(s.buf[0])
		}
	}
	if !errors.Is(s.err, io.EOF) {
		s.reject("%v", s.err)
	}
	return end
}

// isBlank counts in the mark that ends a text file under DOS.
func isBlank(c int) bool { return c == ' ' || '\t' <= c && c <= '\r' || c == 0x1a }

// next passes blanks and comments, and returns the first byte of the next token, or end.
func (s *scanner) next() int {
	for inComment := false; ; s.at++ {
		switch c := s.peek(); {
		case c == '\n':
			s.lines++
			s.inLine, inComment = false, false
		case c == end:
			return end
		case inComment || isBlank(c):
		case c == 'c' && !s.inLine:
			inComment = true
		default:
			s.line, s.inLine = s.lines+1, true
			return c
		}
	}
}

// word returns the next token, or the start of a long one. It is empty at the end.
func (s *scanner) word() string {
	var word []byte
	for c := s.next(); c != end && !isBlank(c) && len(word) < maxWord; c = s.peek() {
		if c < ' ' {
			s.reject("this is not a text file: it has the byte %#02x; CaDiCaL writes text with --no-binary", c)
		}
		word = append(word, byte(c))
		s.at++
	}
	return string(word)
}

// keyword is word for the start of a line, where the file may not end.
func (s *scanner) keyword() string {
	word := s.word()
	if word == "" {
		s.reject("the file ends too early")
	}
	return word
}

func (s *scanner) number() int64 {
	c, sign := s.next(), int64(1)
	if c == '-' {
		s.at++
		c, sign = s.peek(), -1
	}
	n, digits := int64(0), 0
	for ; '0' <= c && c <= '9'; c = s.peek() {
		if digits++; digits > maxDigits {
			s.reject("a number is longer than the limit of %d digits", maxDigits)
		}
		n = 10*n + int64(c-'0')
		s.at++
	}
	switch {
	case digits == 0 && c == end:
		s.reject("the file ends in the middle of a line")
	case digits == 0 && isBlank(c) || n == 0 && digits > 0 && sign < 0:
		s.reject("a minus sign needs a number other than 0")
	case c != end && !isBlank(c):
		s.reject("expected a number, found %q", s.word())
	}
	return sign * n
}

// literals reads up to a zero into buf[:0].
func (s *scanner) literals(buf []literal) []literal {
	for buf = buf[:0]; ; {
		switch n := s.number(); {
		case n == 0:
			return buf
		case n > maxVariable || n < -maxVariable:
			s.reject("literal %d is beyond the limit of %d variables", n, maxVariable)
		case len(buf) == maxList:
			s.reject("this list is longer than the limit of %d literals", maxList)
		case n < 0:
			buf = append(buf, literal(-2*n+1))
		default:
			buf = append(buf, literal(2*n))
		}
	}
}

// ids yields the clause numbers up to a zero.
func (s *scanner) ids(yield func(int64) bool) {
	for id := s.number(); id != 0 && yield(id); {
		id = s.number()
	}
}
