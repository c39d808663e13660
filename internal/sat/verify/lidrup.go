package verify

import (
	"slices"
	"strings"
)

// A run is an interaction and its proof, which are read in step. The interaction may leave out the answers.
type run struct {
	*checker
	problem *scanner
	// cubes says that the problem is in the form that CaDiCaL reads: bare clauses, and a line with a for each query.
	cubes bool

	inputs   []literal // every input clause so far, each ended by 0: models satisfy even the deleted ones
	assumed  []literal
	stated   []literal // in the problem's line at hand
	refuted  []literal // the clause that the last core gives
	status   string    // of the last query
	answered bool
}

// The answers to a query.
const (
	satisfiable   = "SATISFIABLE"
	unsatisfiable = "UNSATISFIABLE"
	unknown       = "UNKNOWN"
)

func (r *run) check() {
	if r.next() == 'p' && r.word()+" "+r.word() != "p lidrup" {
		r.reject("an ICNF problem takes a proof with the header p lidrup")
	}
	for r.problem.next() != end {
		if r.takeInput() {
			r.checkInput(r.advance())
			continue
		}
		if kind := r.problem.word(); kind != "q" && kind != "a" {
			r.problem.reject("expected an input clause (i) or a query (q or a), found %q", kind)
		}
		kind := r.advanceToQuery()
		if kind == "" && r.cubes && r.status == satisfiable {
			return // one cube with a model is enough for CaDiCaL
		}
		r.expect(kind, "q")
		r.checkQuery(r.readBoth("query"))
	}
	kind := r.advanceToQuery()
	if kind == "q" && r.cubes && r.status == "" { // without cubes, the clauses are solved once
		if len(r.literals(r.buffer)) > 0 {
			r.reject("this query has assumptions, but %s has none", r.problem.name)
		}
		r.checkQuery(nil)
		kind = r.advance()
	}
	if kind != "" {
		r.reject("%s has ended, but the proof goes on with %q", r.problem.name, kind)
	}
	if !r.answered {
		r.problem.reject("no query is answered, so there is nothing to verify")
	}
}

// takeInput moves to the literals of the problem's next line, if that is an input clause.
func (r *run) takeInput() bool {
	c := r.problem.next()
	if c == 'i' {
		if kind := r.problem.word(); kind != "i" {
			r.problem.reject("expected an input clause (i), found %q", kind)
		}
	}
	return c == 'i' || r.cubes && (c == '-' || '0' <= c && c <= '9')
}

// advanceToQuery is advance, but also passes the clause with which CaDiCaL rules out a cube
// that it has refuted. The proof calls that an input, though it follows from the core.
func (r *run) advanceToQuery() string {
	kind := r.advance()
	if kind != "i" || !r.cubes || r.status != unsatisfiable {
		return kind
	}
	id := r.number()
	r.buffer = r.literals(r.buffer)
	if l := r.outside(r.refuted, r.buffer); l != 0 {
		r.reject("this input clause is not in %s, and lacks literal %d of the last core's negation", r.problem.name, l.dimacs())
	}
	r.add(id, r.buffer)
	return r.advance()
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

func (r *run) checkInput(kind string) {
	r.expect(kind, "i")
	id := r.number()
	clause := r.readBoth("input clause")
	r.add(id, clause)
	r.inputs = append(append(r.inputs, clause...), 0)
}

func (r *run) checkQuery(assumed []literal) {
	r.assumed = append(r.assumed[:0], assumed...)
	kind := r.advance()
	for ; kind == "i" && r.takeInput(); kind = r.advance() { // as a user propagator adds them
		r.checkInput(kind)
	}
	r.expect(kind, "s")
	r.status = r.keyword()
	if r.claim("s") != "" {
		r.expect(r.status, r.problem.keyword())
	}
	switch r.status {
	case satisfiable:
		r.checkModel()
	case unsatisfiable:
		r.checkCore()
	case unknown:
		if r.next() == 'e' { // the literals that CaDiCaL had found, of which nothing is claimed here
			r.expect(r.word(), "e")
			r.buffer = r.literals(r.buffer)
		}
		return
	default:
		r.reject("expected %s, %s or %s, found %q", satisfiable, unsatisfiable, unknown, r.status)
	}
	r.answered = true
}

// claim takes the kind of the problem's next line, if it is one of the given letters.
func (r *run) claim(kinds string) string {
	if !strings.ContainsRune(kinds, rune(r.problem.next())) {
		return ""
	}
	kind := r.problem.word()
	if len(kind) > 1 {
		r.problem.reject("expected the letter that starts a line, found %q", kind)
	}
	return kind
}

// checkModel takes the proof's model. The problem may have a model too (m), or just some of its values (v).
func (r *run) checkModel() {
	if r.stated = r.stated[:0]; r.claim("mv") != "" {
		r.stated = r.problem.literals(r.stated)
	}
	r.expect(r.word(), "m")
	r.buffer = r.literals(r.buffer)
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

// checkCore takes the proof's core. The problem may have the same (u), or say of some assumptions whether they failed (f).
func (r *run) checkCore() {
	kind := r.claim("uf")
	r.expect(r.word(), "u")
	switch kind {
	case "u":
		r.readBoth("core")
	case "f":
		r.checkFailed()
	default:
		r.buffer = r.literals(r.buffer)
	}
	if l := r.outside(r.buffer, r.assumed); l != 0 {
		r.reject("the core has literal %d, which is no assumption", l.dimacs())
	}
	r.refuted = append(r.refuted[:0], negated(r.buffer)...)
	r.checkHints(r.refuted)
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
