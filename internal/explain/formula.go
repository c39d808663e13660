package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxNesting is the depth at which a subterm is named, though it occurs once. It also bounds all recursion over a formula.
const maxNesting = 10

// A formula is a term as phrases, breadth first from its root, so that any prefix is the top of it.
type formula []*node

type node struct {
	phrase
	term     term.ID
	name     string // $1, $2, … if it is written apart
	isSymbol bool
	args     []int // a constant has a node for each use
	length   int   // of its text on one line
}

func newFormula(store *term.Store, root term.ID) formula {
	named := chooseNames(store, root)
	s := speller{store, named.Get, math.MaxInt}
	f, names := formula{{phrase: s.phrase(root), term: root, isSymbol: store.Op(root) == term.Var}}, 0
	var index table.Table[term.ID, int]
	for i := 0; i < len(f); i++ {
		for _, o := range f[i].operands {
			if o.literal != "" {
				f[i].args, f = append(f[i].args, len(f)), append(f, &node{phrase: leaf(o.literal), term: o.term})
				continue
			}
			if index.Get(o.term) == 0 {
				n := &node{phrase: s.phrase(o.term), term: o.term, isSymbol: store.Op(o.term) == term.Var}
				if named.Get(o.term) {
					names++
					n.name = fmt.Sprint("$", names)
				}
				index.Set(o.term, len(f))
				f = append(f, n)
			}
			f[i].args = append(f[i].args, index.Get(o.term))
		}
	}
	for _, n := range f {
		f.measure(n)
	}
	return f
}

// chooseNames marks the subterms that repeat or nest too deep.
func chooseNames(store *term.Store, root term.ID) *table.Table[term.ID, bool] {
	var named table.Table[term.ID, bool]
	var uses, height table.Table[term.ID, int]
	order := slices.Collect(store.Walk(root))
	for _, t := range order {
		for _, arg := range operandsOf(store, t) {
			*uses.At(arg)++
		}
	}
	for _, t := range order {
		op := store.Op(t)
		for _, arg := range operandsOf(store, t) {
			step := 1
			if store.Op(arg) == op && (infixOperators[op].chains || op == term.Concat) {
				step = 0
			}
			if uses.Get(arg) > 1 && !brief(store, arg) || height.Get(arg)+step > maxNesting {
				named.Set(arg, true)
				height.Set(arg, 0)
			}
			height.Set(t, max(height.Get(t), height.Get(arg)+step))
		}
	}
	return &named
}

// briefDepth bounds a term that reads better repeated than named.
const briefDepth = 4

// brief reports whether t is a symbol, or a read or application like a[i] or f(x),
// under a few slices, negations and comparisons with a constant.
func brief(store *term.Store, t term.ID) bool {
	for range briefDepth {
		switch op, args := store.Op(t), store.Args(t); {
		case len(args) == 0:
			return true
		case op == term.Select || op == term.Call:
			return store.Op(args[0]) == term.Var && store.Op(args[1]).Arity() == 0
		case op == term.Not || op == term.BVNot || op == term.Extract || op.Compares() && store.Op(args[1]) == term.Const:
			t = args[0]
		case op.Compares() && store.Op(args[0]) == term.Const:
			t = args[1]
		default:
			return false
		}
	}
	return false
}

// enclosed reports whether argument i of n is in parentheses.
func (f formula) enclosed(n *node, i int) bool {
	arg := f[n.args[i]]
	return arg.name == "" && n.encloses(i, arg.level)
}

func (f formula) measure(n *node) int {
	if n.length == 0 {
		for _, text := range n.around {
			n.length += columns(text)
		}
		for i := range n.args {
			n.length += f.argLength(n, i)
		}
	}
	return n.length
}

func (f formula) argLength(n *node, i int) int {
	switch arg := f[n.args[i]]; {
	case arg.name != "":
		return len(arg.name)
	case f.enclosed(n, i):
		return f.measure(arg) + len("()")
	default:
		return f.measure(arg)
	}
}

// infix returns the root and each named subterm on one line.
func (f formula) infix() (root string, definitions []definition) {
	line := func(n *node) string {
		var out strings.Builder
		f.write(&out, n)
		return out.String()
	}
	for _, n := range f {
		if n.name != "" {
			definitions = append(definitions, definition{n.name, line(n)})
		}
	}
	return line(f[0]), definitions
}

func (f formula) write(out *strings.Builder, n *node) {
	for i, index := range n.args {
		out.WriteString(n.around[i])
		switch arg := f[index]; {
		case arg.name != "":
			out.WriteString(arg.name)
		case f.enclosed(n, i):
			out.WriteByte('(')
			f.write(out, arg)
			out.WriteByte(')')
		default:
			f.write(out, arg)
		}
	}
	out.WriteString(n.around[len(n.args)])
}
