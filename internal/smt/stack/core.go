package stack

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
)

// maxCoreTrials is how often a racer is asked whether it can do without some formulas. It is enough to single out a dozen.
const maxCoreTrials = 48

// CoreWithoutProof returns, in order, the positions of formulas that are unsatisfiable together, or nil if that takes a proof.
// Any position that does not matter may be among them.
func (s *Search) CoreWithoutProof(ctx context.Context, matters func(position int) bool) []int {
	switch {
	case s.proof != nil:
		return nil
	case s.winner != nil && !s.refuted:
		return s.winnersCore(ctx, matters)
	case !s.HasStoredProof():
		return nil
	}
	failed, suspects := s.Solver.Blame()
	if slices.ContainsFunc(suspects, matters) {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(append(failed, suspects...))))
}

// winnersCore drops ever smaller groups of formulas while the racer that refuted them still does. The SAT solver may never find a proof.
func (s *Search) winnersCore(ctx context.Context, matters func(position int) bool) []int {
	all := table.Range(0, len(s.Formulas))
	var dropped []int
	groups := [][]int{slices.DeleteFunc(slices.Clone(all), func(position int) bool { return !matters(position) })}
	for trial := 0; trial < min(len(groups), maxCoreTrials) && ctx.Err() == nil; trial++ {
		group := groups[trial]
		if without := slices.Concat(dropped, group); s.winner(ctx, s.Without(without)) == sat.Unsat {
			dropped = without
		} else if len(group) > 1 {
			groups = append(groups, group[:len(group)/2], group[len(group)/2:])
		}
	}
	for _, position := range dropped {
		all[position] = -1
	}
	return slices.DeleteFunc(all, func(position int) bool { return position < 0 })
}
