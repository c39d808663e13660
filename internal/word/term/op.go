package term

// An Op is the kind of a term. These are the operators that every client can
// read; the rest of the logic is written with them when a term is built.
type Op uint8

// The operators. All but Ite and Write take at most two arguments.
const (
	Invalid Op = iota
	Const
	Var

	Not
	And
	Or
	Xor
	Ite
	Eq

	BVNot
	BVAnd
	BVOr
	BVXor
	Neg
	Add
	Sub
	Mul
	UDiv
	URem
	SDiv
	SRem
	Shl
	LShr
	AShr

	ULt
	ULe
	SLt
	SLe

	Concat
	Extract
	ZeroExtend
	SignExtend

	Select
	Write      // store, in SMT-LIB
	ConstArray // has its one argument in every cell
	Diff       // an index at which two arrays differ, if they do
	Call       // a function on its first argument, which is a function of the others
	Element    // a constant of a declared sort
)

var ops = [...]struct {
	name  string
	arity uint8
}{
	Invalid: {"invalid", 0}, Const: {"constant", 0}, Var: {"symbol", 0},
	Not: {"not", 1}, And: {"and", 2}, Or: {"or", 2}, Xor: {"xor", 2}, Ite: {"ite", 3}, Eq: {"=", 2},
	BVNot: {"bvnot", 1}, BVAnd: {"bvand", 2}, BVOr: {"bvor", 2}, BVXor: {"bvxor", 2},
	Neg: {"bvneg", 1}, Add: {"bvadd", 2}, Sub: {"bvsub", 2}, Mul: {"bvmul", 2},
	UDiv: {"bvudiv", 2}, URem: {"bvurem", 2}, SDiv: {"bvsdiv", 2}, SRem: {"bvsrem", 2},
	Shl: {"bvshl", 2}, LShr: {"bvlshr", 2}, AShr: {"bvashr", 2},
	ULt: {"bvult", 2}, ULe: {"bvule", 2}, SLt: {"bvslt", 2}, SLe: {"bvsle", 2},
	Concat: {"concat", 2}, Extract: {"extract", 1}, ZeroExtend: {"zero_extend", 1}, SignExtend: {"sign_extend", 1},
	Select: {"select", 2}, Write: {"store", 3}, ConstArray: {"const", 1}, Diff: {"@diff", 2},
	Call: {"apply", 2}, Element: {"element", 0},
}

// String returns the operator's name in SMT-LIB.
func (op Op) String() string { return ops[op].name }

// Arity returns the number of arguments that op takes.
func (op Op) Arity() int { return int(ops[op].arity) }

// Compares reports whether op is an equality or an order.
func (op Op) Compares() bool { return op == Eq || ULt <= op && op <= SLe }
