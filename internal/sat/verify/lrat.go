package verify

// readDIMACS takes the clauses of a problem whose header has been read up to its counts.
func (c *checker) readDIMACS(problem *scanner) {
	variables, count := problem.number(), problem.number()
	if variables < 0 || count < 0 {
		problem.reject("the header has a negative count")
	}
	for id := int64(1); id <= count; id++ {
		if problem.next() == end {
			problem.reject("the file ends after %d of the header's %d clauses", id-1, count)
		}
		c.buffer = problem.literals(c.buffer)
		for _, l := range c.buffer {
			if int64(l>>1) > variables {
				problem.reject("literal %d is beyond the header's %d variables", l.dimacs(), variables)
			}
		}
		c.add(id, c.buffer)
	}
	if problem.next() != end {
		problem.reject("the file goes on after the header's %d clauses", count)
	}
}

func (c *checker) checkLRAT() {
	if first := c.next(); first == 'p' || first == 'i' || first == 'q' {
		c.reject("a DIMACS problem takes an LRAT proof, whose lines start with a number")
	}
	refuted := false
	for c.next() != end {
		id := c.number()
		if c.next() != 'd' {
			refuted = c.checkLemma(id) || refuted
		} else if word := c.word(); word == "d" {
			c.deleteClauses()
		} else {
			c.reject("expected a number or d, found %q", word)
		}
	}
	if !refuted {
		c.reject("the proof ends without the empty clause")
	}
}
