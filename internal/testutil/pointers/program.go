// Package pointers draws the queries that a software model checker asks: a path through a
// program with pointers, one statement to a part, that ends in an assertion which cannot fail.
package pointers

import (
	"fmt"
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/bv"
)

const (
	width     = 32
	variables = 3 // of each type
)

// A program is a path in static single assignment form, with the present version of each variable.
type program struct {
	*bv.Manager
	random   *rand.Rand
	symbols  []bv.Term
	pointers [variables]bv.Term
	integers [variables]bv.Term
	memory   bv.Term
	heapEnd  bv.Term
	hash     bv.Term
}

// newProgram returns a program and its first statement, which gives each pointer a block of its own.
func newProgram(seed uint64) (*program, bv.Term) {
	p := &program{Manager: bv.NewManager(), random: rand.New(rand.NewPCG(seed, 1))}
	word := p.WordSort(width)
	p.memory, p.hash = p.fresh("mem", p.ArraySort(word, word)), p.fresh("hash", p.FunctionSort([]bv.Sort{word}, word))
	p.heapEnd = p.fresh("end", word)
	start := []bv.Term{p.number(4096).ULe(p.heapEnd), p.heapEnd.ULt(p.number(1 << 28))}
	for i := range variables {
		p.pointers[i], p.integers[i] = p.fresh("p", word), p.fresh("x", word)
		start = append(start, p.allocate(&p.pointers[i], "p"))
	}
	if p.random.IntN(4) == 0 {
		start = append(start, p.memory.Eq(p.ConstArray(p.memory.Sort(), p.number(0))))
	}
	return p, p.And(start...)
}

func (p *program) fresh(name string, sort bv.Sort) bv.Term {
	p.symbols = append(p.symbols, p.Declare(fmt.Sprint(name, len(p.symbols)), sort))
	return p.symbols[len(p.symbols)-1]
}

func (p *program) number(n int) bv.Term { return p.Int(int64(n), width) }

func (p *program) pointer() *bv.Term { return &p.pointers[p.random.IntN(variables)] }

func (p *program) integer() *bv.Term { return &p.integers[p.random.IntN(variables)] }

func (p *program) field(base bv.Term, n int) bv.Term {
	if n == 0 {
		return base
	}
	return base.Add(p.number(4 * n))
}

func (p *program) address() bv.Term { return p.field(*p.pointer(), max(p.random.IntN(4)-1, 0)) }

func (p *program) value() bv.Term {
	switch p.random.IntN(4) {
	case 0:
		return p.number(p.random.IntN(20))
	case 1:
		return p.integer().Add(p.number(1 + p.random.IntN(3)))
	}
	return *p.integer()
}

// assign makes a new version of a variable.
func (p *program) assign(variable *bv.Term, name string, value bv.Term) bv.Term {
	*variable = p.fresh(name, value.Sort())
	return variable.Eq(value)
}

// input returns a new number below a bound, and the formula that it is.
func (p *program) input(bound int) (n, isBelow bv.Term) {
	n = p.fresh("in", p.WordSort(width))
	return n, n.ULt(p.number(bound))
}

func (p *program) allocate(pointer *bv.Term, name string) bv.Term {
	end := p.heapEnd
	return p.assign(pointer, name, end).And(p.assign(&p.heapEnd, "end", end.Add(p.number(64<<p.random.IntN(5)))))
}

func (p *program) store(address, value bv.Term) bv.Term {
	return p.assign(&p.memory, "mem", p.memory.Store(address, value))
}

// statement draws the next one. It may be a guard that cannot hold.
func (p *program) statement() bv.Term {
	switch x, q, at := p.integer(), p.pointer(), p.address(); p.random.IntN(20) {
	case 0, 1, 2, 3:
		return p.store(at, p.value())
	case 4, 5, 6:
		return p.assign(x, "x", p.memory.Select(at))
	case 7:
		return p.store(at, p.memory.Select(at).Add(p.value()))
	case 8:
		return p.store(at, *q)
	case 9:
		return p.assign(q, "p", p.memory.Select(at))
	case 10:
		return p.assign(q, "p", at)
	case 11:
		return p.allocate(q, "p")
	case 12: // a write to some element of a buffer
		n, isBelow := p.input(4 << p.random.IntN(3))
		return isBelow.And(p.store(at.Add(n.Mul(p.number(4))), p.value()))
	case 13:
		n, isBelow := p.input(2 + p.random.IntN(100))
		return isBelow.And(p.assign(x, "x", n))
	case 14:
		return p.assign(x, "x", p.value())
	case 15:
		return p.assign(x, "x", p.hash.Call(p.value()))
	case 16:
		return p.assign(&p.memory, "mem", x.ULt(p.value()).Ite(p.memory.Store(at, p.value()), p.memory))
	case 17:
		other := p.address()
		return p.assign(&p.memory, "mem", p.memory.Store(at, p.memory.Select(other)).Store(other, p.memory.Select(at)))
	case 18:
		return p.memory.Select(at).ULt(p.value())
	default:
		return q.Eq(at).Not()
	}
}

// claims lists what the program might assert at its end. Each reads the memory.
func (p *program) claims() (claims []bv.Term) {
	var cells []bv.Term
	for _, base := range p.pointers {
		for n := range 3 {
			cells = append(cells, p.memory.Select(p.field(base, n)))
		}
	}
	for i, cell := range cells {
		for _, other := range append(append(cells[:i:i], p.integers[:]...), p.pointers[:]...) {
			claims = append(claims, cell.Eq(other), cell.Eq(other.Add(p.number(1))), cell.Eq(p.hash.Call(other)), cell.ULt(other))
		}
		claims = append(claims, cell.Eq(p.number(0)), cell.ULt(p.number(20)), cell.ULt(p.number(128)))
	}
	for _, base := range p.pointers {
		n, isBelow := p.input(4 << p.random.IntN(3))
		element := p.memory.Select(base.Add(n.Mul(p.number(4))))
		claims = append(claims, isBelow.Implies(element.Eq(p.number(0))), isBelow.Implies(element.ULt(p.number(128))))
	}
	return claims
}
