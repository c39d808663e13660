package decide

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// ProofBytes returns the memory that the stored proof holds.
func (s *Solver) ProofBytes() int {
	if s.encoding == nil || s.encoding.proof == nil {
		return 0
	}
	return s.encoding.proof.Bytes()
}

// Position returns the assertion that the SAT solver is getting clauses for.
// They may also hold the definitions of symbols, unless Config.Keep names those.
func (s *Solver) Position() int { return s.encoding.conjuncts[s.encoding.encoder.Owner()].Position }

// Functions returns the gates that variables of the SAT solver stand for. They read no defined symbol.
func (s *Solver) Functions(variables []proof.Var) map[proof.Var]aig.Lit {
	return s.encoding.encoder.Functions(variables)
}

// Blame follows an unsat check with Config.Proof, and returns a core that takes no look at the proof. The SAT solver needed
// the failed positions, and may have used the suspects: those that are permanent, or were substituted into others.
func (s *Solver) Blame() (failed, suspects []int) {
	e := s.encoding
	for _, f := range e.encoder.Failed() {
		if !f.Valid {
			failed = append(failed, e.conjuncts[f.Owner].Position)
		}
	}
	for position := range e.permanent {
		suspects = append(suspects, position)
	}
	for _, owner := range e.fixed {
		suspects = append(suspects, e.conjuncts[owner].Position)
	}
	if len(e.frames) > 0 {
		for _, symbol := range e.defined[e.frames[0].defined:] {
			suspects = append(suspects, e.conjuncts[e.of.Get(symbol).owner].Position)
		}
	}
	return failed, suspects
}
