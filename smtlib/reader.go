package smtlib

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// Past these limits the start of the next command cannot be found, so they end the run.
const (
	maxCommand = 128 << 20 // bytes
	maxNesting = 1 << 22
)

// readSize keeps the text that is being scanned in the cache.
const readSize = 32 << 10

// A reader cuts its input into commands. It reads only when the command at
// hand is incomplete, so that a reply never waits for later input.
type reader struct {
	in  io.Reader
	err error // of in, once buf holds all that came before it

	buf        []byte
	start, end int   // of the command at hand
	listEnds   []int // where each list among its arguments ends, counted from start
	straying   bool  // text outside of commands has been reported

	known    int // how much of buf position accounts for
	position position
}

// A position counts lines, and characters within the line, from 0.
type position struct{ line, column int }

func (p position) after(text []byte) position {
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		p, text = position{line: p.line + bytes.Count(text, []byte{'\n'})}, text[last+1:]
	}
	p.column += utf8.RuneCount(text)
	return p
}

// locate returns the position of an offset into the command at hand.
func (r *reader) locate(offset int) position {
	r.position, r.known = r.position.after(r.buf[r.known:r.start]), r.start
	return r.position.after(r.buf[r.start:min(r.start+offset, len(r.buf))])
}

// place puts the line and column of an error in the command at hand before its text.
func (r *reader) place(err error) error {
	placed, _ := errors.AsType[placedError](err)
	at := r.locate(placed.offset)
	return fmt.Errorf("%d:%d: %w", at.line+1, max(at.column, 0)+1, err)
}

// next returns the next command, which is valid until the following call, or io.EOF.
func (r *reader) next() ([]byte, error) {
	if err := r.seekCommand(); err != nil {
		return nil, err
	}
	r.straying, r.listEnds = false, r.listEnds[:0]
	var closer byte // of the string, quoted symbol or comment that i is in
	for i, depth, opened := 0, 0, 0; ; {
		for text := r.buf[r.start:]; i < len(text); i++ {
			c := text[i]
			if classes[c] < structural {
				continue
			}
			switch {
			case closer != 0:
				if c == closer {
					closer = 0
				}
			case c == '(':
				if depth++; depth > maxNesting {
					return nil, fatal{errorAt(i, "parentheses nest deeper than the limit of %d", maxNesting)}
				}
			case c == ')':
				if depth--; depth == 1 {
					r.listEnds = append(r.listEnds, i+1)
				} else if depth == 0 {
					r.end = r.start + i + 1
					return text[:i+1], nil
				}
			case c == ';':
				closer = '\n'
			case c != '\n':
				closer, opened = c, i
			}
		}
		if err := r.fill(); errors.Is(err, io.EOF) {
			return nil, fatal{unfinished(closer, opened, depth)}
		} else if err != nil {
			return nil, err
		}
	}
}

func unfinished(closer byte, opened, depth int) error {
	switch closer {
	case '"':
		return errorAt(opened, "the input ends inside this string")
	case '|':
		return errorAt(opened, "the input ends inside this quoted symbol")
	}
	return errorAt(0, "the input ends inside this command, which lacks %s", spelling.Count(depth, "closing parenthesis", "closing parentheses"))
}

// seekCommand moves start to the next opening parenthesis. A run of other text is one error.
func (r *reader) seekCommand() error {
	inComment := false
	r.start = r.end
	for skipped := 0; skipped < maxCommand; skipped++ {
		if r.start == len(r.buf) {
			if err := r.fill(); err != nil {
				return err
			}
		}
		switch c := r.buf[r.start]; {
		case c == 0 && !inComment:
			return fatal{errors.New("this is not a text file: it has a zero byte")}
		case inComment || c == ';':
			inComment = c != '\n'
		case c == '(':
			return nil
		case classes[c]&blank == 0 && !r.straying && !r.skipMark():
			r.straying, r.end = true, r.start
			if c == ')' {
				return errors.New("this closing parenthesis closes nothing")
			}
			return errors.New("a command must start with an opening parenthesis")
		}
		r.start++
	}
	return fatal{fmt.Errorf("no command starts within the limit of %d MiB", maxCommand>>20)}
}

// skipMark moves to the last byte of a mark that joined files have between them: a byte-order mark, or Ctrl-Z.
func (r *reader) skipMark() bool {
	const mark = "\ufeff"
	for i := range len(mark) {
		if r.start+i == len(r.buf) && r.fill() != nil || r.buf[r.start+i] != mark[i] {
			return r.buf[r.start] == 0x1a
		}
	}
	r.start += len(mark) - 1
	return true
}

// fill drops what lies before start, and reads at least one more byte.
func (r *reader) fill() error {
	if r.start > 0 {
		r.locate(0)
		r.buf = r.buf[:copy(r.buf, r.buf[r.start:])]
		r.start, r.end, r.known = 0, 0, 0
	}
	have := len(r.buf)
	if have >= maxCommand {
		return fatal{fmt.Errorf("this command is longer than the limit of %d MiB", maxCommand>>20)}
	}
	if have == cap(r.buf) {
		r.buf = append(make([]byte, 0, max(2*have, readSize)), r.buf...)
	}
	for r.err == nil && len(r.buf) == have {
		var n int
		n, r.err = r.in.Read(r.buf[have:min(cap(r.buf), have+readSize)])
		r.buf = r.buf[:have+n]
	}
	switch {
	case len(r.buf) > have:
		return nil
	case errors.Is(r.err, io.EOF):
		return io.EOF
	}
	return fatal{r.err}
}
