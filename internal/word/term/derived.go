package term

// The operators of the logic that have no Op, written with those that do.

// fromFormulas takes the lowest bit first.
func fromFormulas(s *Store, _ []int, args []ID) ID {
	t := s.asBit(args[0])
	for _, bit := range args[1:] {
		t = s.Make(Concat, s.asBit(bit), t)
	}
	return t
}

func implies(s *Store, _ []int, args []ID) ID {
	t := args[len(args)-1]
	for i := len(args) - 2; i >= 0; i-- {
		t = s.Or(s.Not(args[i]), t)
	}
	return t
}

func distinct(s *Store, _ []int, args []ID) ID {
	// Search finds it hard to count that there are more arguments than values.
	if len(args) > s.Cardinality(s.Sort(args[0])) {
		return False
	}
	t := True
	for i, x := range args {
		for _, y := range args[i+1:] {
			t = s.And(t, s.Not(s.Make(Eq, x, y)))
		}
	}
	return t
}

func (s *Store) asBit(formula ID) ID { return s.Make(Ite, formula, s.Uint(1, 1), s.Uint(0, 1)) }

func (s *Store) isZero(x ID) ID { return s.Make(Eq, x, s.Uint(0, s.Width(x))) }

func (s *Store) isOnes(x ID) ID { return s.Make(Eq, x, s.Const(Ones(s.Width(x)))) }

func (s *Store) isMinSigned(x ID) ID { return s.Make(Eq, x, s.Const(MinSigned(s.Width(x)))) }

func (s *Store) sameSign(x, y ID) ID {
	top := s.Width(x) - 1
	return s.Make(Eq, s.Slice(x, top, top), s.Slice(y, top, top))
}

func (s *Store) signedModulo(x, y ID) ID {
	r := s.Make(SRem, x, y)
	return s.Make(Ite, s.Or(s.isZero(r), s.sameSign(x, y)), r, s.Make(Add, r, y))
}

// parity folds x in half until one bit is left.
func (s *Store) parity(x ID) ID {
	for w := s.Width(x); w > 1; w = s.Width(x) {
		half := (w + 1) / 2
		upper := s.Extract(x, w-1, half)
		if w%2 == 1 {
			upper = s.Extend(ZeroExtend, upper, 1)
		}
		x = s.Make(BVXor, upper, s.Extract(x, half-1, 0))
	}
	return x
}

func (s *Store) repeat(x ID, n int) ID {
	if n == 1 {
		return x
	}
	half := s.repeat(x, n/2)
	t := s.Make(Concat, half, half)
	if n%2 == 1 {
		t = s.Make(Concat, t, x)
	}
	return t
}

func (s *Store) rotateLeft(x ID, n int) ID {
	w := s.Width(x)
	if n %= w; n == 0 {
		return x
	}
	return s.Make(Concat, s.Extract(x, w-n-1, 0), s.Extract(x, w-1, w-n))
}

func (s *Store) rotateBy(forth, back Op, x, amount ID) ID {
	w := s.Width(x)
	width := s.Uint(uint64(w), w)
	if w&(w-1) == 0 {
		amount = s.Make(BVAnd, amount, s.Uint(uint64(w-1), w))
	} else {
		amount = s.Make(URem, amount, width)
	}
	return s.Make(BVOr, s.Make(forth, x, amount), s.Make(back, x, s.Make(Sub, width, amount)))
}
