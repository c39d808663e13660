package btor2

import (
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An operator says how a keyword is read, and which operator of SMT-LIB it is.
type operator struct {
	operands, indices int
	onVectors         string // empty if it takes only single bits
	onFormulas        string // if there is one that does the same to single bits
	inverted          bool
	onArrays          bool
}

var operators = func() map[string]operator {
	table := map[string]operator{
		"not":     {operands: 1, onVectors: "bvnot", onFormulas: "not"},
		"and":     {operands: 2, onVectors: "bvand", onFormulas: "and"},
		"or":      {operands: 2, onVectors: "bvor", onFormulas: "or"},
		"xor":     {operands: 2, onVectors: "bvxor", onFormulas: "xor"},
		"eq":      {operands: 2, onVectors: "=", onFormulas: "=", onArrays: true},
		"iff":     {operands: 2, onFormulas: "="},
		"implies": {operands: 2, onFormulas: "=>"},
		"ite":     {operands: 3, onVectors: "ite", onFormulas: "ite", onArrays: true},
		"slice":   {operands: 1, indices: 2, onVectors: "extract"},
		"uext":    {operands: 1, indices: 1, onVectors: "zero_extend"},
		"sext":    {operands: 1, indices: 1, onVectors: "sign_extend"},
	}
	for keyword, opposite := range map[string]string{"nand": "and", "nor": "or", "xnor": "xor", "neq": "eq"} {
		op := table[opposite]
		op.inverted = true
		table[keyword] = op
	}
	for keyword := range strings.FieldsSeq("neg inc dec redand redor redxor") {
		table[keyword] = operator{operands: 1, onVectors: "bv" + keyword}
	}
	for keyword := range strings.FieldsSeq(`add sub mul udiv urem sdiv srem smod rol ror ult ugt slt sgt
		uaddo saddo usubo ssubo umulo smulo sdivo`) {
		table[keyword] = operator{operands: 2, onVectors: "bv" + keyword}
	}
	for keyword, name := range map[string]string{
		"ulte": "bvule", "ugte": "bvuge", "slte": "bvsle", "sgte": "bvsge",
		"sll": "bvshl", "srl": "bvlshr", "sra": "bvashr", "concat": "concat",
	} {
		table[keyword] = operator{operands: 2, onVectors: name}
	}
	return table
}()

// parseOperation reads the rest of a line that applies an operator.
func (r *reader) parseOperation(l *line, keyword string) term.ID {
	op, known := operators[keyword]
	if !known {
		l.fail("unknown keyword %.40q", keyword)
	}
	sort := r.sort(l)
	args, indices := make([]term.ID, op.operands), make([]int, op.indices)
	for i := range args {
		if op.onVectors == "" || keyword == "ite" && i == 0 {
			args[i] = r.operandOf(l, term.BoolSort)
		} else if i > 0 && keyword != "concat" && (keyword != "ite" || i == 2) {
			args[i] = r.operandOf(l, r.Sort(args[i-1]))
		} else {
			args[i] = r.operand(l)
		}
		if l.err == nil && !op.onArrays && !r.Sort(args[i]).IsWord() {
			l.fail("operand %s is an array, which %s does not take", l.last, keyword)
		}
	}
	for i := range indices {
		indices[i] = l.number("an index", 0)
	}
	if l.err != nil {
		return term.None
	}
	t, err := r.apply(op, indices, args)
	if err != nil {
		l.fail("%w", err)
	}
	return r.result(l, keyword, t, sort)
}

// parseAccess reads the rest of a line that reads or writes a cell.
func (r *reader) parseAccess(l *line, keyword string) term.ID {
	sort, array := r.sort(l), r.operand(l)
	if l.err == nil && !r.IsArray(r.Sort(array)) {
		l.fail("the first operand of %s must be an array", keyword)
	}
	op, args := term.Select, []term.ID{array, r.operandOf(l, r.Index(r.Sort(array)))}
	if keyword == "write" {
		op, args = term.Write, append(args, r.operandOf(l, r.Result(r.Sort(array))))
	}
	if l.err != nil {
		return term.None
	}
	return r.result(l, keyword, r.Make(op, args...), sort)
}

// result checks that t has the sort that its line claims.
func (r *reader) result(l *line, keyword string, t term.ID, sort term.Sort) term.ID {
	if l.err == nil && r.Sort(t) != sort {
		l.fail("%s gives %s here, but its line has %s", keyword, r.describe(r.Sort(t)), r.describe(sort))
	}
	return t
}

func (r *reader) apply(op operator, indices []int, args []term.ID) (term.ID, error) {
	name := op.onFormulas
	if name == "" || r.Sort(args[len(args)-1]) != term.BoolSort {
		name = op.onVectors
	}
	if op.onFormulas == "" {
		for i := range args {
			args[i] = r.asVector(args[i])
		}
	}
	t, err := r.Apply(name, indices, args...)
	if t = r.asSignal(t); err == nil && op.inverted {
		t = r.invert(t)
	}
	return t, err
}

func (r *reader) invert(t term.ID) term.ID {
	if r.Width(t) == 0 {
		return r.Not(t)
	}
	return r.Make(term.BVNot, t)
}

// asVector turns a formula into a vector of one bit.
func (r *reader) asVector(t term.ID) term.ID {
	switch one := r.Uint(1, 1); {
	case r.Width(t) > 0:
		return t
	case r.Op(t) == term.Const:
		return r.Const(r.Value(t).Resize(1))
	case r.Op(t) == term.Eq && r.Arg(t, 1) == one:
		return r.Arg(t, 0)
	default:
		return r.Make(term.Ite, t, one, r.Uint(0, 1))
	}
}

// asSignal turns a vector of one bit into a formula.
func (r *reader) asSignal(t term.ID) term.ID {
	switch {
	case r.Width(t) != 1:
		return t
	case r.Op(t) == term.Ite && r.Arg(t, 1) == r.Uint(1, 1) && r.Arg(t, 2) == r.Uint(0, 1):
		return r.Arg(t, 0)
	}
	return r.Bit(t, 0)
}
