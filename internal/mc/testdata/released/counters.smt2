; The model is safe if every check below is unsat. Signals of one bit are Bool.
(set-logic QF_BV)
(declare-const up (_ BitVec 16))
(declare-const down (_ BitVec 16))
(declare-const go Bool)
(declare-const up@1 (_ BitVec 16))
(declare-const down@1 (_ BitVec 16))
(declare-const go@1 Bool)

(define-fun invariant ((up (_ BitVec 16)) (down (_ BitVec 16))) Bool
  (or (and (= up #b0000000000000000) (= down #b0000001111101000)) (= (bvadd up down) #b0000001111101000)))

(define-fun initial ((up (_ BitVec 16)) (down (_ BitVec 16))) Bool
  (and (= up #b0000000000000000) (= down #b0000001111101000)))

(define-fun constraint ((up (_ BitVec 16)) (down (_ BitVec 16)) (go Bool)) Bool
  true)

(define-fun transition ((up (_ BitVec 16)) (down (_ BitVec 16)) (go Bool) (up@1 (_ BitVec 16)) (down@1 (_ BitVec 16))) Bool
  (and (= up@1 (ite go (bvadd up #b0000000000000001) up)) (= down@1 (ite go (bvsub down #b0000000000000001) down))))

(define-fun bad ((up (_ BitVec 16)) (down (_ BitVec 16)) (go Bool)) Bool
  (not (= (bvadd up down) #b0000001111101000)))

(push 1)
; initiation
(assert (initial up down))
(push 1)
(assert (not (invariant up down)))
(check-sat)
(pop 1)
(pop 1)

(push 1)
; consecution
(assert (invariant up down))
(assert (constraint up down go))
(assert (transition up down go up@1 down@1))
(push 1)
(assert (not (invariant up@1 down@1)))
(check-sat)
(pop 1)
(pop 1)

(push 1)
; safety
(assert (invariant up down))
(assert (constraint up down go))
(push 1)
(assert (bad up down go))
(check-sat)
(pop 1)
(pop 1)
