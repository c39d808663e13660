; A caller passes x to a function that clears some of its bits, and finds the result above 100.
; The tree has the root "after" with two children, "before" and "callee".
(set-option :produce-interpolants true)
(set-logic QF_BV)
(declare-const n (_ BitVec 8))
(declare-const x (_ BitVec 8))
(declare-const mask (_ BitVec 8))
(declare-const result (_ BitVec 8))
(assert (! (and (bvule x n) (bvule n (_ bv100 8))) :named before))
(assert (! (= result (bvand x mask)) :named callee))
(assert (! (bvugt result (_ bv100 8)) :named after))
(set-info :status unsat)
(check-sat)
(get-interpolants before (callee) after)
