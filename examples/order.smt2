; A says a < l <= b, and B says b <= m <= a. Only a and b are shared.
; The interpolant is what A tells B: that a is below b.
(set-option :produce-interpolants true)
(set-logic QF_BV)
(declare-const a (_ BitVec 32))
(declare-const b (_ BitVec 32))
(declare-const l (_ BitVec 32))
(declare-const m (_ BitVec 32))
(assert (! (and (bvult a l) (bvule l b)) :named A))
(assert (! (and (bvule b m) (bvule m a)) :named B))
(set-info :status unsat)
(check-sat)
(get-interpolant (A))
