package verify

// pollInterval is how many literals of hints are read between looks at the context.
const pollInterval = 1 << 20

// A checker follows hints, and never searches. Its scanner reads the proof.
type checker struct {
	*scanner
	clauses database
	isFalse []bool // by literal; clear between lines
	trail   []literal
	buffer  []literal
	work    int
}

func (c *checker) cover(lits []literal) {
	for _, l := range lits {
		if int(l|1) >= len(c.isFalse) {
			c.isFalse = append(c.isFalse, make([]bool, int(l|1)+1-len(c.isFalse))...)
		}
	}
}

// falsify makes the literals false, and returns one that was true, or 0.
func (c *checker) falsify(lits []literal) (clash literal) {
	c.cover(lits)
	for _, l := range lits {
		if c.isFalse[l^1] {
			clash = l
		}
		c.isFalse[l] = true
	}
	c.trail = append(c.trail, lits...)
	return clash
}

func (c *checker) clear() {
	for _, l := range c.trail {
		c.isFalse[l] = false
	}
	c.trail = c.trail[:0]
}

func (c *checker) add(id int64, clause []literal) {
	switch e := c.clauses.find(id); {
	case id <= 0:
		c.reject("a clause needs a positive number, not %d", id)
	case e != nil && e.state != deleted:
		c.reject("there is already a clause %d", id)
	case int64(len(c.clauses.arena))+int64(len(clause)) >= maxArena:
		c.reject("the clauses in use have more than the limit of %d literals", int64(maxArena))
	}
	c.cover(clause)
	c.clauses.add(id, clause)
}

// need returns a clause that must be in the given state.
func (c *checker) need(id int64, want state) *entry {
	e := c.clauses.find(id)
	switch {
	case e == nil:
		c.reject("there is no clause %d", id)
	case e.state != want:
		c.reject("clause %d %s", id, [...]string{active: "is not weakened", weakened: "is weakened", deleted: "was deleted"}[e.state])
	}
	return e
}

// checkHints reads hints. Once the clause is false, each must leave one literal to be true, until one leaves none.
func (c *checker) checkHints(clause []literal) {
	refuted := c.falsify(clause) != 0
	for id := range c.ids {
		if id < 0 {
			c.reject("hint %d starts a RAT step, which is not supported", id)
		}
		hint := c.clauses.literals(c.need(id, active))
		if refuted {
			continue
		}
		var unit literal
		for _, l := range hint {
			if c.isFalse[l] || l == unit {
				continue
			}
			if unit != 0 {
				c.reject("hint %d is not unit: neither %d nor %d is false", id, unit.dimacs(), l.dimacs())
			}
			unit = l
		}
		if refuted = unit == 0; !refuted && !c.isFalse[unit^1] {
			c.isFalse[unit^1], c.trail = true, append(c.trail, unit^1)
		}
		if c.work += len(hint); c.work > pollInterval {
			c.work = 0
			c.poll()
		}
	}
	if !refuted {
		c.reject("the hints end without a conflict")
	}
	c.clear()
}

// checkLemma reads the literals and hints of clause id, and reports whether it is the empty clause.
func (c *checker) checkLemma(id int64) bool {
	c.buffer = c.literals(c.buffer)
	c.checkHints(c.buffer)
	c.add(id, c.buffer)
	return len(c.buffer) == 0
}

func (c *checker) deleteClauses() {
	for id := range c.ids {
		c.clauses.remove(c.need(id, active))
	}
}
