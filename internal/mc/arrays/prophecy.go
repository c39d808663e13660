package arrays

import (
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A property of all cells of a memory has no short invariant without a quantifier. So an index is chosen at the
// start and never changes, and a failure counts only if it reads there (Mann, Irfan, Griggio, Padon and Barrett,
// "Counterexample-Guided Prophecy"). Every bad run has such a choice, and an invariant then holds of every index.

const (
	// maxProphecies bounds the indices. Each adds a tracked cell to every memory.
	maxProphecies = 3
	// maxDelays bounds the registers between all reads and the failure. Each doubles the size of the invariant.
	maxDelays = 3
)

// Prophesy adds a state for each of the reads that lead to a failure soonest, and returns those states.
// It returns none if there is no such read, or too many.
func Prophesy(s *system.System) (_ transform.Step, indices []bv.Term) {
	addresses, depth := failingReads(s)
	if addresses == nil {
		return transform.Unchanged(s), nil
	}
	m, foretold, fulfilled := s.Terms, *s, s.Terms.Bool(true)
	foretold.States = slices.Clone(s.States)
	var prophecies []transform.Prophecy
	var delays []bv.Term
	for _, address := range addresses {
		p := transform.Prophecy{Index: m.Declare("index", s.Term(address).Sort()), Address: s.Term(address)}
		indices, foretold.States = append(indices, p.Index), append(foretold.States, system.State{Symbol: p.Index, Init: p.Index, Next: p.Index})
		hit := p.Address.Eq(p.Index)
		for range depth {
			later := m.Symbol("hit", bv.Bool)
			delays, foretold.States = append(delays, later), append(foretold.States, system.State{Symbol: later, Init: m.Bool(true), Next: hit})
			hit = later
		}
		prophecies, fulfilled = append(prophecies, p), fulfilled.And(hit)
	}
	if foretold.Bad = s.Bad.And(fulfilled); depth > 0 {
		// A register may keep what it has read from another cell. The run that reads it has ended then.
		foretold.Constraint = s.Constraint.And(s.Bad.Implies(fulfilled))
	}
	step := transform.Unchanged(&foretold)
	step.Proof = func(p transform.Proof) transform.Proof {
		// The source lacks the delays, so they may have any values. Induction over that many frames gives them the right ones.
		for _, delay := range delays {
			with := func(value bool) bv.Term {
				return p.Invariant.Substitute(bv.NewSubstitution([]bv.Term{delay}, []bv.Term{m.Bool(value)}))
			}
			p.Invariant = with(false).Or(with(true))
		}
		p.Prophecies, p.Depth = prophecies, depth
		return p
	}
	return step, indices
}

// SuitsProphecy reports whether Prophesy would change s.
func SuitsProphecy(s *system.System) bool {
	addresses, _ := failingReads(s)
	return addresses != nil
}

// failingReads goes back from Bad through the states that are words, one frame at a time, until it meets reads.
func failingReads(s *system.System) (addresses []term.ID, delay int) {
	store, nexts := s.Store(), map[term.ID]term.ID{}
	for _, state := range s.States {
		nexts[system.ID(state.Symbol)] = system.ID(state.Next)
	}
	var walker term.Walker
	for roots := []term.ID{system.ID(s.Bad)}; delay <= maxDelays; delay++ {
		var earlier []term.ID
		for t := range walker.Unseen(store, roots...) {
			if nexts[t] != term.None && store.Sort(t).IsWord() {
				earlier = append(earlier, nexts[t])
			}
			if store.Op(t) != term.Select {
				continue
			}
			// An address that never changes is tracked without help.
			if address := store.Arg(t, 1); store.Op(address) != term.Const && nexts[address] != address && !slices.Contains(addresses, address) {
				addresses = append(addresses, address)
			}
			if len(addresses) > maxProphecies || len(addresses)*delay > maxDelays {
				return nil, 0
			}
		}
		if roots = earlier; addresses != nil {
			break
		}
	}
	return addresses, delay
}
