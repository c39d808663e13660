package certify

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// lrat writes one check. DIMACS starts with the number of clauses and LRAT counts on from it, but
// refinement adds clauses until the end. So the events wait in spools.
type lrat struct {
	problem, proof *output
	clauses, steps spool // a step is an ID, then its literals and hints unless it is a deletion

	inputs, stepCount int
	position          table.Table[proof.ID, uint32] // of an input in the problem, from 1
	lastID            proof.ID

	asked      bool
	variables  int
	assumed    []proof.Lit // they become unit clauses
	refuted    bool
	failed     []proof.Lit
	conclusion proof.ID
}

func (w *lrat) Input(id proof.ID, clause []proof.Lit) {
	w.inputs++
	w.position.Set(id, uint32(w.inputs))
	w.lastID = id
	for _, l := range clause {
		w.variables = max(w.variables, int(l.Var())+1)
	}
	put(&w.clauses, clause...)
}

func (w *lrat) Derive(id proof.ID, clause []proof.Lit, chain []proof.ID) {
	if w.lastID = id; w.proof != nil {
		w.stepCount++
		put(&w.steps, chain...)
		put(&w.steps, id)
		put(&w.steps, clause...)
	}
}

func (w *lrat) Delete(id proof.ID) {
	if w.proof != nil {
		w.stepCount++
		put[proof.ID](&w.steps)
		put(&w.steps, id)
	}
}

func (*lrat) Weaken(proof.ID)  {}
func (*lrat) Restore(proof.ID) {}

func (w *lrat) ask(assumptions []proof.Lit) {
	w.asked, w.assumed = true, append(w.assumed[:0], assumptions...)
}

func (w *lrat) answer(result sat.Result, by *recorder) {
	if w.refuted = result == sat.Unsat; w.refuted {
		w.failed, w.conclusion = slices.Clone(by.Failed()), by.Conclusion()
	}
}

func (w *lrat) refuteFalse() {
	w.Input(w.lastID+1, nil)
	w.asked, w.refuted, w.conclusion = true, true, w.lastID
}

func (w *lrat) flush() error { return cmp.Or(w.clauses.flush(), w.steps.flush()) }

func (w *lrat) close() {
	w.clauses.close()
	w.steps.close()
}

func (w *lrat) finish() error {
	if !w.asked {
		return errNoCheck
	}
	units := map[proof.Lit]proof.ID{}
	for _, l := range w.assumed {
		w.Input(w.lastID+1, []proof.Lit{l})
		units[l] = w.lastID
	}
	if err := w.flush(); err != nil {
		return err
	}
	w.problem.word("p cnf").number(int64(w.variables)).number(int64(w.inputs)).end()
	var clause []proof.Lit
	for range w.inputs {
		clause = take(&w.clauses, clause)
		w.problem.lits(clause).end()
	}
	if w.refuted && w.proof != nil {
		last := table.Map(w.failed, func(l proof.Lit) proof.ID { return units[l] })
		if w.conclusion != 0 {
			last = append(last, w.conclusion)
		}
		w.writeProof(last)
	}
	return w.flush()
}

// writeProof copies the steps up to the empty clause. If they have none, it follows from the last hints.
func (w *lrat) writeProof(lastHints []proof.ID) {
	var clause []proof.Lit
	var chain, id []proof.ID
	latest := int64(w.inputs)
	for range w.stepCount {
		if chain, id = take(&w.steps, chain), take(&w.steps, id); len(id) == 0 {
			return
		}
		if len(chain) == 0 {
			w.proof.number(latest).word("d").number(w.number(id[0])).word("0").end()
			continue
		}
		clause, latest = take(&w.steps, clause), w.number(id[0])
		if w.writeLemma(latest, clause, chain); len(clause) == 0 {
			return
		}
	}
	w.writeLemma(int64(w.inputs)+int64(w.lastID)+1, nil, lastHints)
}

func (w *lrat) writeLemma(number int64, clause []proof.Lit, chain []proof.ID) {
	w.proof.number(number).lits(clause)
	for _, hint := range chain {
		w.proof.number(w.number(hint))
	}
	w.proof.word("0").end()
}

func (w *lrat) number(id proof.ID) int64 {
	if position := w.position.Get(id); position != 0 {
		return int64(position)
	}
	return int64(w.inputs) + int64(id)
}
