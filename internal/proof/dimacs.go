package proof

// DIMACS returns l as the files of SAT solvers spell it: variables count from 1, and a sign negates.
func (l Lit) DIMACS() int64 {
	if l.Negated() {
		return -int64(l.Var()) - 1
	}
	return int64(l.Var()) + 1
}
