package drup

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// The limits of a proof.
const (
	maxNewVariables = 1 << 20 // beyond those of the problem
	maxLiterals     = 1 << 30 // in all lemmas together
	maxClause       = 1 << 24
	maxToken        = 20
)

var errCutOff = errors.New("the proof ends in the middle of a clause")

// A reader reads the steps of a DRUP or DRAT proof, in text or binary.
type reader struct {
	in        *bufio.Reader
	binary    bool
	variables int64 // at most
	step      int   // the one at hand, from 1
	token     []byte

	deletion bool
	lits     []proof.Lit
}

func newReader(in io.Reader, variables int) *reader {
	r := &reader{in: bufio.NewReaderSize(in, 1<<16), variables: int64(variables) + maxNewVariables}
	// A zero byte ends every binary step, and text has none.
	head, _ := r.in.Peek(r.in.Size())
	r.binary = bytes.IndexByte(head, 0) >= 0 || bytes.HasPrefix(head, []byte("a"))
	return r
}

// next reads a step, or returns io.EOF.
func (r *reader) next() error {
	r.step++
	r.deletion, r.lits = false, r.lits[:0]
	if err := r.readKind(); err != nil {
		return err
	}
	for {
		switch n, err := r.number(); {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return errCutOff
		case err != nil || n == 0:
			return err
		case n > r.variables || n < -r.variables:
			return fmt.Errorf("literal %d is beyond the limit of %d new variables", n, maxNewVariables)
		case len(r.lits) == maxClause:
			return fmt.Errorf("the clause is longer than the limit of %d literals", maxClause)
		default:
			r.lits = append(r.lits, proof.FromDIMACS(n))
		}
	}
}

func (r *reader) readKind() error {
	for inComment := false; ; {
		switch c, err := r.in.ReadByte(); {
		case err != nil:
			return err
		case r.binary && c != 'a' && c != 'd':
			return fmt.Errorf("a binary step starts with a or d, not with the byte %#02x", c)
		case inComment || c == 'c':
			inComment = c != '\n'
		case c == 'd' || r.binary:
			r.deletion = c == 'd'
			return nil
		case c > ' ':
			return r.in.UnreadByte()
		}
	}
}

func (r *reader) number() (int64, error) {
	if r.binary {
		code, err := binary.ReadUvarint(r.in)
		if err == nil && code == 1 {
			err = errors.New("a literal is minus zero")
		}
		return int64(code>>1) * (1 - 2*int64(code&1)), err
	}
	for r.token = r.token[:0]; len(r.token) < maxToken; {
		c, err := r.in.ReadByte()
		if err != nil && len(r.token) == 0 {
			return 0, err
		}
		if c > ' ' {
			r.token = append(r.token, c)
		} else if len(r.token) > 0 {
			break
		}
	}
	n, err := strconv.ParseInt(string(r.token), 10, 64)
	if err != nil || len(r.token) == maxToken {
		return 0, fmt.Errorf("expected a literal, found %q", r.token)
	}
	return n, nil
}
