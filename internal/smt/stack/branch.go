package stack

import "github.com/bitcraig/bitcraig/internal/smt/decide"

// NewStack returns an empty stack on the gates of e. It is for one query, during which the options stay as they are.
func (e *Env) NewStack() *Stack {
	k := New(e.Store, e.Opts, e.Log)
	k.built, k.env = solverOptions(*e.Opts), e
	k.solver = e.Circuit.NewSolver(decide.Config{Proof: k.wantsProof()})
	return k
}
