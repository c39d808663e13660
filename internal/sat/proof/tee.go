package proof

// Tee returns a Tracer that reports each step to all of the tracers, in order.
func Tee(tracers ...Tracer) Tracer { return tee(tracers) }

type tee []Tracer

func (ts tee) Input(id ID, clause []Lit) {
	for _, t := range ts {
		t.Input(id, clause)
	}
}

func (ts tee) Derive(id ID, clause []Lit, chain []ID) {
	for _, t := range ts {
		t.Derive(id, clause, chain)
	}
}

func (ts tee) Delete(id ID) {
	for _, t := range ts {
		t.Delete(id)
	}
}

func (ts tee) Weaken(id ID) {
	for _, t := range ts {
		t.Weaken(id)
	}
}

func (ts tee) Restore(id ID) {
	for _, t := range ts {
		t.Restore(id)
	}
}
