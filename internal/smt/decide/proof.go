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
