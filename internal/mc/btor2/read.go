package btor2

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/textfile"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The limits of a file.
const (
	maxLines        = 1 << 24
	maxLineBytes    = 2 * term.MaxWidth // room for the widest constant in binary
	maxConstantBits = 1 << 30           // since a short line can stand for a wide constant
)

// An Error says what is wrong with a line.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// A node is what an id stands for: a sort, a value, or neither.
type node struct {
	sortWidth int
	value     term.ID
}

type reader struct {
	*term.Store
	model        *Model
	nodes        map[int]node
	stateIndex   map[term.ID]int
	initLines    map[int]int // by index of the state
	constantBits int
	lineNumber   int
}

// Read parses a model, in any encoding that package textfile knows. A fault in the text is an *Error.
func Read(ctx context.Context, text io.Reader) (*Model, error) {
	store := term.NewStore()
	r := &reader{
		Store: store, model: &Model{Store: store},
		nodes: map[int]node{}, stateIndex: map[term.ID]int{}, initLines: map[int]int{},
	}
	lines := bufio.NewScanner(textfile.NewReader(text))
	lines.Buffer(nil, maxLineBytes)
	for lines.Scan() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if r.lineNumber++; r.lineNumber > maxLines {
			return nil, &Error{r.lineNumber, fmt.Errorf("a model may have at most %d lines", maxLines)}
		}
		content, _, _ := strings.Cut(lines.Text(), ";")
		if words := strings.Fields(content); len(words) > 0 {
			if err := r.parse(&line{words: words}); err != nil {
				// A failed read cuts the last line short, and is then the real cause.
				return nil, &Error{r.lineNumber, cmp.Or(lines.Err(), err)}
			}
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, &Error{r.lineNumber + 1, fmt.Errorf("a line may have at most %d bytes", maxLineBytes)}
	} else if err != nil {
		return nil, &Error{r.lineNumber + 1, err}
	}
	if err := r.orderInits(); err != nil {
		return nil, err
	}
	return r.model, nil
}

func (r *reader) parse(l *line) error {
	id := l.number("an id at the start of the line", 1)
	keyword := l.word("a keyword")
	if _, taken := r.nodes[id]; taken {
		l.fail("id %d is already in use", id)
	}
	if l.err != nil {
		return l.err
	}
	signal := func(t term.ID) Signal { return Signal{t, cmp.Or(l.name(), fmt.Sprint(keyword, id))} }

	m := r.model
	var n node
	switch keyword {
	case "sort":
		n.sortWidth = parseSort(l)
	case "input", "state":
		width := r.sort(l)
		symbol := signal(term.None)
		symbol.Term = r.Var(symbol.Name, termWidth(width))
		if n.value = symbol.Term; keyword == "input" {
			m.Inputs = append(m.Inputs, symbol)
		} else {
			r.stateIndex[n.value] = len(m.States)
			m.States = append(m.States, State{Signal: symbol})
		}
	case "init", "next":
		r.parseUpdate(l, keyword)
	case "bad":
		m.Bads = append(m.Bads, signal(r.operandOfWidth(l, 1)))
	case "constraint":
		m.Constraints = append(m.Constraints, r.operandOfWidth(l, 1))
	case "output":
		m.Outputs = append(m.Outputs, signal(r.operand(l)))
	case "const", "constd", "consth", "zero", "one", "ones":
		n.value = r.parseConstant(l, keyword)
	case "read", "write":
		l.fail("arrays are not supported")
	case "justice":
		l.fail("justice properties are not supported")
	case "fair":
		l.fail("fairness constraints are not supported")
	default:
		n.value = r.parseOperation(l, keyword)
	}
	l.name()
	r.nodes[id] = n
	return l.err
}

func parseSort(l *line) (width int) {
	switch kind := l.word("bitvec"); kind {
	case "bitvec":
		if width = l.number("a width", 1); width > term.MaxWidth {
			l.fail("a bit-vector may have at most %d bits", term.MaxWidth)
		}
	case "array":
		l.fail("arrays are not supported; in Yosys, memory_map turns them into registers")
	default:
		l.fail("expected bitvec, found %.40q", kind)
	}
	return width
}

func (r *reader) parseUpdate(l *line, keyword string) {
	width := r.sort(l)
	index, isState := r.stateIndex[r.operandOfWidth(l, width)]
	if !isState {
		l.fail("the first operand of %s must be a state", keyword)
	}
	value := r.operandOfWidth(l, width)
	if l.err != nil {
		return
	}
	state := &r.model.States[index]
	place := &state.Next
	if keyword == "init" {
		place, r.initLines[index] = &state.Init, r.lineNumber
	}
	if *place != term.None {
		l.fail("state %.40q has a second %s", state.Name, keyword)
	}
	*place = value
}

// sort reads the id of a sort and returns its width.
func (r *reader) sort(l *line) int {
	id := l.number("the id of a sort", 1)
	width := r.nodes[id].sortWidth
	if width == 0 {
		l.fail("%d is not the id of an earlier sort", id)
	}
	return width
}

// operand reads the id of a value, which a minus sign inverts.
func (r *reader) operand(l *line) term.ID {
	id := l.number("an operand", -math.MaxInt)
	t := r.nodes[max(id, -id)].value
	if t == term.None {
		l.fail("%d is not the id of an earlier value", max(id, -id))
	} else if id < 0 {
		return r.invert(t)
	}
	return t
}

func (r *reader) operandOfWidth(l *line, width int) term.ID {
	t := r.operand(l)
	if l.err == nil && signalWidth(r.Store, t) != width {
		l.fail("operand %s has width %d, where %d is needed", l.last, signalWidth(r.Store, t), width)
	}
	return t
}

func (r *reader) parseConstant(l *line, keyword string) term.ID {
	width := r.sort(l)
	if r.constantBits += width; r.constantBits > maxConstantBits {
		l.fail("the constants of a model may have at most %d bits in all", maxConstantBits)
	}
	var n *big.Int
	switch keyword {
	case "zero":
		n = big.NewInt(0)
	case "one":
		n = big.NewInt(1)
	case "ones":
		n = big.NewInt(-1)
	case "const":
		if n = l.constant(2, width); len(l.last) != width {
			l.fail("the constant has %d digits, but its sort has width %d", len(l.last), width)
		}
	case "constd":
		n = l.constant(10, width)
	case "consth":
		n = l.constant(16, width)
	}
	if l.err != nil {
		return term.None
	}
	return r.Const(term.Big(n, termWidth(width)))
}

// termWidth returns the width of the term for a signal, which is a formula if that has one bit.
func termWidth(bits int) int {
	if bits == 1 {
		return 0
	}
	return bits
}
