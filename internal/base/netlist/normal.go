package netlist

import "slices"

// The constants, as literals of any type.
const (
	False = 0
	True  = 1
)

// And returns the conjunction of args, which it reorders and overwrites.
func (n *Netlist[L]) And(args ...L) L {
	if len(args) == 2 {
		args[0], args[1] = min(args[0], args[1]), max(args[0], args[1])
	} else {
		slices.Sort(args)
	}
	kept, last := args[:0], L(True)
	for _, l := range args {
		switch {
		case l == last^1:
			return False
		case l != last:
			kept, last = append(kept, l), l
		}
	}
	if len(kept) < 2 {
		return last
	}
	return n.gate(And, kept...)
}

// Xor returns the exclusive or of a and b.
func (n *Netlist[L]) Xor(a, b L) L {
	flip := (a ^ b) & 1
	switch a, b = min(a, b)&^1, max(a, b)&^1; a {
	case b:
		return flip
	case False:
		return b ^ flip
	}
	return n.gate(Xor, a, b) ^ flip
}

// Ite returns yes if cond holds, and else no.
func (n *Netlist[L]) Ite(cond, yes, no L) L {
	// In each branch the condition is known.
	if yes^cond <= 1 {
		yes ^= cond ^ 1
	}
	if no^cond <= 1 {
		no ^= cond
	}
	switch k, a, b, c, flip := NormalIte(cond, yes, no); k {
	case And:
		return n.And(a, b) ^ flip
	case Xor:
		return n.Xor(a, b)
	default:
		return n.gate(Ite, a, b, c) ^ flip
	}
}

// NormalIte returns the smallest gate that gives an if-then-else, with its
// arguments; flip is 1 if its output must be inverted, which that of an Xor
// never is. However the arguments are inverted, the gate is the same.
func NormalIte[L ~uint32](cond, yes, no L) (k Kind, a, b, c, flip L) {
	if cond&1 != 0 {
		cond, yes, no = cond^1, no, yes
	}
	switch {
	case cond == False || yes == no:
		return And, True, no, 0, 0
	case yes == no^1:
		return Xor, cond, no, 0, 0
	case yes <= True:
		return And, cond ^ 1, no ^ yes, 0, yes
	case no <= True:
		return And, cond, yes ^ no, 0, no
	}
	flip = yes & 1
	return Ite, cond, yes ^ flip, no ^ flip, flip
}
