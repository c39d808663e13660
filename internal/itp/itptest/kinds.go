package itptest

import "fmt"

var f = fmt.Sprintf

var kinds = []struct {
	name  string
	write func(d *draft)
}{
	{"order-chain", func(d *draft) {
		chain, last := "(lt a l0)", d.IntN(4)
		for i := range last {
			chain += f(" (%s l%d l%d)", d.pick("lt", "le", "="), i, i+1)
		}
		d.cut(f("%s (le l%d b)", chain, last), "(lt a b)", "(le b m) (le m a)")
	}},
	{"interval", func(d *draft) {
		low, k, l := d.number(4), d.number(4), d.number(4)
		d.cut(f("(bvule k %d) (bvule l %d) (= x (bvadd k l %d))", k, l, low),
			f("(and (bvule %d x) (bvule x %d))", low, low+k+l),
			f("(or (bvult x m) (bvugt x n)) (bvule m %d) (bvuge n %d)", low, low+k+l))
	}},
	{"clamp", func(d *draft) {
		d.cut("(le a b) (= k (ite (lt l a) a l)) (= x (ite (lt b k) b k))", "(and (le a x) (le x b))",
			"(le m a) (le b n) (or (lt x m) (lt n x))")
	}},
	{"between", func(d *draft) {
		d.cut(f("(bvule a l) (bvule l b) (= x (bvadd a (bvlshr (bvsub l a) %d)))", 1+d.IntN(2)), "(and (bvule a x) (bvule x b))",
			"(bvule b m) (or (bvult x a) (bvult m x))")
	}},
	{"shrinking", func(d *draft) {
		smaller := d.pick("(bvand l k)", "(bvlshr l 1)", "(bvudiv l (bvor k 1))", "(bvurem l k)", "(ite (bvult k l) k l)")
		d.cut(f("(bvule l n) (= x %s)", smaller), "(bvule x n)", "(bvult n m) (bvule m x)")
	}},
	{"residue", func(d *draft) {
		bits, rest := 1+d.IntN(3), d.number(1)
		d.cut(f("(= x (bvadd (bvmul l %d) (bvshl k %d) %d))", (2*d.IntN(4)+1)<<bits, bits, rest),
			f("(= ((_ extract %d 0) x) #b%0*b)", bits-1, bits, rest%(1<<bits)),
			f("(= x (bvadd (bvmul m %d) %d))", 1<<bits, rest+1<<(bits-1)))
	}},
	{"field", func(d *draft) {
		d.cut("(= x (bvor (bvand l -7) 2))", "(= ((_ extract 2 1) x) #b01)", "(= y (bvxor x (bvshl m 3))) (distinct (bvand y 6) 2)")
	}},
	{"affine", func(d *draft) {
		a, b, c := 2+d.IntN(5), 2+d.IntN(5), d.number(2)
		d.cut(f("(= x (bvadd k l)) (= y (bvsub l j)) (= z (bvadd (bvmul k %d) (bvmul l %d) (bvmul j %d) %d))", a, a+b, -b, c),
			f("(= z (bvadd (bvmul x %d) (bvmul y %d) %d))", a, b, c),
			f("(= m (bvsub z (bvmul y %d))) (bvult (bvsub m %d) n) (bvule n (bvmul x %d))", b, c, a))
	}},
	{"same-operation", func(d *draft) {
		op := d.pick("bvmul", "bvudiv", "bvurem", "bvshl", "bvand")
		d.cut(f("(= (bvadd l 1) (bvadd a 1)) (= p (%s l b))", op), f("(= p (%s a b))", op), f("(= m b) (= q (%s a m)) (lt p q)", op))
	}},
	{"distance", func(d *draft) {
		gap := d.number(2)
		d.cut(f("(bvule l %d) (= y (bvadd x l))", gap), f("(bvule (bvsub y x) %d)", gap), f("(bvugt m %d) (= x (bvsub y m))", gap))
	}},
	{"either-order", func(d *draft) {
		d.cut("(ite c? (lt x l) (lt y l)) (le l a)", "(or (lt x a) (lt y a))", "(le a m) (le m x) (le m y)")
	}},
	{"gap", func(d *draft) {
		low := d.number(3)
		high := low + 2 + d.number(3)
		d.cut(f("(le k %d) (le %d l) (or (le x k) (le l x))", low, high), f("(or (le x %d) (le %d x))", low, high),
			f("(lt %d m) (le m x) (le x n) (lt n %d)", low, high))
	}},
	{"one-of-three", func(d *draft) {
		d.cut("(= x (ite p? a (ite q? b c)))", "(or (= x a) (= x b) (= x c))", "(lt a m) (lt b m) (distinct c x) (le m x)")
	}},
	{"speeds", func(d *draft) {
		k, c := 2+d.IntN(5), d.number(2)
		relation := f("(= y@ (bvadd (bvmul x@ %d) %d))", k, c)
		d.unroll(f("(= x0 0) (= y0 %d)", c), f("(= x' (ite go@? (bvadd x@ d@) x@)) (= y' (ite go@? (bvadd y@ (bvmul d@ %d)) y@))", k),
			relation, f("(not %s)", relation))
	}},
	{"accounts", func(d *draft) {
		d.unroll("(= a0 total) (= b0 0) (= c0 0)",
			`(= a' (ite p@? (bvsub a@ d@) a@)) (= c' (ite q@? (bvadd c@ e@) c@))
			 (= b' (bvadd b@ (ite p@? d@ 0) (ite q@? (bvneg e@) 0)))`,
			"(= total (bvadd a@ b@ c@))", "(= a@ m) (= (bvadd b@ m) (bvneg c@)) (distinct total 0)")
	}},
	{"swap", func(d *draft) {
		d.unroll("(= (bvadd x0 y0) n)", "(= x' (ite c@? y@ (bvadd x@ 1))) (= y' (ite c@? x@ (bvsub y@ 1)))",
			"(= n (bvadd x@ y@))", "(= x@ n) (distinct y@ 0)")
	}},
	{"reset", func(d *draft) {
		d.unroll("(= w0 r0) (= c0 0)",
			`(= w' (ite clear@? 0 (ite put@? (bvadd w@ 1) w@))) (= r' (ite clear@? 0 (ite put@? r@ (bvadd r@ 1))))
			 (= c' (ite clear@? 0 (ite put@? (bvadd c@ 1) (bvsub c@ 1))))`,
			"(= c@ (bvsub w@ r@))", "(= w@ r@) (distinct c@ 0)")
	}},
	{"multiplier", func(d *draft) {
		d.unroll("(= p0 (bvmul i0 b))", "(= i' (ite go@? (bvadd i@ 1) i@)) (= p' (ite go@? (bvadd p@ b) p@))",
			"(= p@ (bvmul i@ b))", "(= i@ n) (distinct p@ (bvmul b n))")
	}},
	{"stride", func(d *draft) {
		d.unroll("(= x0 (bvshl l 2))", f("(= x' (bvadd x@ (ite go@? (bvshl d@ 2) %d)))", 4*d.number(4)),
			"(= ((_ extract 1 0) x@) #b00)", "(distinct (bvurem x@ 4) 0)")
	}},
	{"closing-in", func(d *draft) {
		d.unroll("(le i0 j0) (le j0 n)",
			"(= i' (ite (and up@? (lt i@ j@)) (bvadd i@ 1) i@)) (= j' (ite (and (not up@?) (lt i@ j@)) (bvsub j@ 1) j@))",
			"(and (le i@ j@) (le j@ n))", "(or (lt j@ i@) (lt n j@))")
	}},
	{"wrapping", func(d *draft) {
		last := d.number(2)
		d.unroll(f("(bvule x0 %d)", last), f("(= x' (ite (= x@ %d) 0 (ite go@? (bvadd x@ 1) x@)))", last),
			f("(bvule x@ %d)", last), f("(bvult %d m) (bvule m x@)", last))
	}},
	{"ceiling", func(d *draft) {
		top := d.number(1)
		d.unroll(f("(le x0 %d)", d.IntN(top)), f("(= x' (ite (le (bvadd x@ d@) %d) (bvadd x@ d@) x@))", top),
			f("(le x@ %d)", top), f("(lt %d x@)", top))
	}},
	{"growth", func(d *draft) {
		steps := d.steps()
		most := d.number(steps)
		d.unrollFor(steps, "(= x0 0)", f("(bvule d@ %d) (= x' (bvadd x@ d@))", most),
			func(i int) string { return f("(bvule x@ %d)", i*most) }, f("(bvugt x@ %d)", steps*most))
	}},
	{"window", func(d *draft) {
		size := d.number(2)
		d.unroll(f("(bvule (bvsub w0 r0) %d)", size),
			f(`(= w' (ite (and put@? (distinct w@ (bvadd r@ %d))) (bvadd w@ 1) w@))
			   (= r' (ite (and (not put@?) (distinct w@ r@)) (bvadd r@ 1) r@))`, size),
			f("(bvule (bvsub w@ r@) %d)", size), f("(= w@ (bvadd r@ m)) (bvugt m %d)", size))
	}},
	{"valid-bit", func(d *draft) {
		d.unroll("(not v0?)", "(= v'? (ite load@? (lt d@ n) v@?)) (= x' (ite load@? d@ x@))",
			"(or (not v@?) (lt x@ n))", "v@? (le n m) (le m x@)")
	}},
	{"phases", func(d *draft) {
		k := d.number(2)
		d.unroll("(not odd0?) (= x0 y0)",
			f("(= odd'? (xor odd@? go@?)) (= x' (ite (and go@? (not odd@?)) (bvadd x@ %d) x@)) (= y' (ite (and go@? odd@?) (bvadd y@ %[1]d) y@))", k),
			f("(ite odd@? (= x@ (bvadd y@ %d)) (= x@ y@))", k),
			f("(distinct x@ (ite odd@? (bvadd y@ %d) y@))", k))
	}},
	{"late-start", func(d *draft) {
		k := d.number(2)
		d.unroll(f("(bvule x0 %d) (= y0 %[1]d)", k),
			f("(bvult x@ -1) (= x' (bvadd x@ 1)) (= y' (ite (bvult x@ %d) y@ (bvadd y@ 1)))", k),
			f("(ite (bvult x@ %d) (= y@ %[1]d) (= x@ y@))", k), f("(bvule %d x@) (distinct x@ y@)", k))
	}},
}
