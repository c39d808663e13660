package verify

import "slices"

// A run is an interaction and its proof, which are read in step.
type run struct {
	*checker
	problem  *scanner
	inputs   []literal // every input clause so far, each ended by 0: models satisfy even the deleted ones
	assumed  []literal
	stated   []literal // in the problem's line at hand
	answered bool
}

func (r *run) check() {
	if r.next() == 'p' && r.word()+" "+r.word() != "p lidrup" {
		r.reject("an ICNF problem takes a proof with the header p lidrup")
	}
	for r.problem.next() != end {
		switch kind := r.problem.word(); kind {
		case "i":
			r.checkInput()
		case "q":
			r.checkQuery()
		default:
			r.problem.reject("expected an input clause (i) or a query (q), found %q", kind)
		}
	}
	if kind := r.advance(); kind != "" {
		r.reject("%s has ended, but the proof goes on with %q", r.problem.name, kind)
	}
	if !r.answered {
		r.problem.reject("no query is answered, so there is nothing to verify")
	}
}

// advance checks the lines that only the proof has, and returns the kind of the next, or nothing at the end.
func (r *run) advance() string {
	for {
		switch kind := r.word(); kind {
		case "l":
			r.checkLemma(r.number())
		case "d":
			r.deleteClauses()
		case "w":
			r.change(active, weakened)
		case "r":
			r.change(weakened, active)
		default:
			return kind
		}
	}
}

func (r *run) change(from, to state) {
	for id := range r.ids {
		r.need(id, from).state = to
	}
}

// expect takes a word of the proof, which must repeat the problem's.
func (r *run) expect(found, want string) {
	if found == "" {
		r.reject("the proof ends before line %d of %s", r.problem.line, r.problem.name)
	}
	if found != want {
		r.reject("found %q where line %d of %s has %q", found, r.problem.line, r.problem.name, want)
	}
}

// outside returns a literal of some that is not in all, or 0.
func (r *run) outside(some, all []literal) literal {
	r.cover(some)
	r.falsify(all)
	defer r.clear()
	if i := slices.IndexFunc(some, func(l literal) bool { return !r.isFalse[l] }); i >= 0 {
		return some[i]
	}
	return 0
}

// readBoth reads a list from each file, which must have the same literals.
func (r *run) readBoth(what string) []literal {
	r.stated, r.buffer = r.problem.literals(r.stated), r.literals(r.buffer)
	if l := max(r.outside(r.stated, r.buffer), r.outside(r.buffer, r.stated)); l != 0 {
		r.reject("this %s differs from line %d of %s in literal %d", what, r.problem.line, r.problem.name, l.dimacs())
	}
	return r.buffer
}

func (r *run) checkInput() {
	r.expect(r.advance(), "i")
	id := r.number()
	clause := r.readBoth("input clause")
	r.add(id, clause)
	r.inputs = append(append(r.inputs, clause...), 0)
}

func (r *run) checkQuery() {
	r.expect(r.advance(), "q")
	r.assumed = append(r.assumed[:0], r.readBoth("query")...)
	if kind := r.problem.keyword(); kind != "s" {
		r.problem.reject("expected the status of the query (s), found %q", kind)
	}
	r.expect(r.advance(), "s")
	status := r.problem.keyword()
	r.expect(r.word(), status)
	switch status {
	case "SATISFIABLE":
		r.checkModel()
	case "UNSATISFIABLE":
		r.checkCore()
	case "UNKNOWN":
		return
	default:
		r.problem.reject("expected SATISFIABLE, UNSATISFIABLE or UNKNOWN, found %q", status)
	}
	r.answered = true
}

// checkModel takes the proof's model. The problem has a model too (m), or just some of its values (v).
func (r *run) checkModel() {
	kind := r.problem.keyword()
	if kind != "m" && kind != "v" {
		r.problem.reject("expected a model (m) or values (v), found %q", kind)
	}
	r.expect(r.word(), "m")
	r.stated, r.buffer = r.problem.literals(r.stated), r.literals(r.buffer)
	if l := r.outside(r.assumed, r.buffer); l != 0 {
		r.reject("the model lacks the assumption %d", l.dimacs())
	}
	if l := r.falsify(negated(r.buffer)); l != 0 {
		r.reject("the model has both %d and %d", l.dimacs(), (l ^ 1).dimacs())
	}
	satisfied, count := false, 0
	for _, l := range r.inputs {
		if l != 0 {
			satisfied = satisfied || r.isFalse[l^1]
			continue
		}
		if count++; !satisfied {
			r.reject("the model does not satisfy input clause %d, counted from the start of %s", count, r.problem.name)
		}
		satisfied = false
	}
	if l := r.falsify(negated(r.stated)); l != 0 {
		r.reject("the model contradicts literal %d in line %d of %s", (l ^ 1).dimacs(), r.problem.line, r.problem.name)
	}
	r.clear()
	r.poll()
}

// checkCore takes the proof's core. The problem has the same (u), or says of some assumptions whether they failed (f).
func (r *run) checkCore() {
	kind := r.problem.keyword()
	if kind != "u" && kind != "f" {
		r.problem.reject("expected a core (u) or failed assumptions (f), found %q", kind)
	}
	r.expect(r.word(), "u")
	if kind == "u" {
		r.readBoth("core")
	} else {
		r.checkFailed()
	}
	if l := r.outside(r.buffer, r.assumed); l != 0 {
		r.reject("the core has literal %d, which is no assumption", l.dimacs())
	}
	r.checkHints(negated(r.buffer))
}

// checkFailed reads the core, which may have no assumption that the problem lists negated, as not failed.
func (r *run) checkFailed() {
	r.stated, r.buffer = r.problem.literals(r.stated), r.literals(r.buffer)
	r.cover(r.buffer)
	r.falsify(r.stated)
	for _, l := range r.buffer {
		if r.isFalse[l^1] && !r.isFalse[l] {
			r.reject("the core has literal %d, which line %d of %s says has not failed", l.dimacs(), r.problem.line, r.problem.name)
		}
	}
	r.clear()
}

// negated turns the literals round in place.
func negated(lits []literal) []literal {
	for i := range lits {
		lits[i] ^= 1
	}
	return lits
}
