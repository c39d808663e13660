// Package textfile reads text as people save it.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// NewReader returns the text of r without gzip or a byte-order mark, with
// UTF-16 turned into UTF-8, and with every line ending as "\n". Other bytes
// pass unchanged. It waits for no input beyond the character that it is to return.
func NewReader(r io.Reader) io.Reader { return &reader{raw: r} }

type reader struct {
	raw, decoded io.Reader
	afterCR      bool
}

func (r *reader) Read(p []byte) (n int, err error) {
	if r.decoded == nil {
		if r.decoded, err = decode(r.raw); err != nil {
			return 0, err
		}
	}
	for n == 0 && err == nil && len(p) > 0 {
		n, err = r.decoded.Read(p)
		n = r.mendLineEnds(p[:n])
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the file is cut short: %w", err)
	}
	return n, err
}

func (r *reader) mendLineEnds(p []byte) (n int) {
	if !r.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	for _, c := range p {
		secondHalf := r.afterCR && c == '\n'
		if r.afterCR = c == '\r'; r.afterCR {
			c = '\n'
		}
		if !secondHalf {
			p[n] = c
			n++
		}
	}
	return n
}

func decode(raw io.Reader) (io.Reader, error) {
	in := bufio.NewReader(raw)
	if startsWith(in, "\x1f\x8b") {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		in = bufio.NewReader(unzipped)
	}
	// No command and no line is as short as one byte, so two can be awaited.
	head, err := in.Peek(2)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case len(head) < 2:
		return bytes.NewReader(head), nil
	case skip(in, "\xff\xfe") || head[0] != 0 && head[1] == 0:
		return &utf16Reader{in: in, order: binary.LittleEndian}, nil
	case skip(in, "\xfe\xff") || head[0] == 0 && head[1] != 0:
		return &utf16Reader{in: in, order: binary.BigEndian}, nil
	}
	skip(in, "\xef\xbb\xbf")
	return in, nil
}

// startsWith looks at no more bytes than it takes to tell.
func startsWith(in *bufio.Reader, prefix string) bool {
	for i := range len(prefix) {
		if head, _ := in.Peek(i + 1); len(head) <= i || head[i] != prefix[i] {
			return false
		}
	}
	return true
}

func skip(in *bufio.Reader, prefix string) bool {
	if !startsWith(in, prefix) {
		return false
	}
	_, err := in.Discard(len(prefix))
	return err == nil
}

type utf16Reader struct {
	in      *bufio.Reader
	order   binary.ByteOrder
	pending bytes.Buffer
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	for r.pending.Len() == 0 || r.pending.Len() < len(p) && r.in.Buffered() >= 4 {
		c, err := r.unit()
		if err == nil && utf16.IsSurrogate(c) {
			var low rune
			if low, err = r.unit(); err != nil {
				err = io.ErrUnexpectedEOF
			} else if c = utf16.DecodeRune(c, low); c == utf8.RuneError {
				err = errors.New("the UTF-16 text has half of a surrogate pair")
			}
		}
		if err != nil {
			n, _ := r.pending.Read(p)
			return n, err
		}
		r.pending.WriteRune(c)
	}
	return r.pending.Read(p)
}

func (r *utf16Reader) unit() (rune, error) {
	pair, err := r.in.Peek(2)
	if len(pair) == 1 && errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return 0, err
	}
	c := rune(r.order.Uint16(pair))
	_, err = r.in.Discard(2)
	return c, err
}
