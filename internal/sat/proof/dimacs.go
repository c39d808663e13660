package proof

// DIMACS returns l as the files of SAT solvers spell it: variables count from 1, and a sign negates.
func (l Lit) DIMACS() int64 {
	if l.Negated() {
		return -int64(l.Var()) - 1
	}
	return int64(l.Var()) + 1
}

// FromDIMACS returns the literal that n spells, which is not 0.
func FromDIMACS(n int64) Lit {
	if n < 0 {
		return Var(-n - 1).Lit().Not()
	}
	return Var(n - 1).Lit()
}
