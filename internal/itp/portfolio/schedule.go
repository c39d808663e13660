package portfolio

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
)

// A row of the schedule takes a step if its condition holds. A condition reads the
// features of the query and the answers so far, and nothing else that a row has done.
type row struct {
	step
	when    func(*job) bool
	effort  effort
	backoff backoff
}

// A step is a method, and what it is applied to.
type step struct {
	name string
	isOn func(*option.Set) bool
	run  func(j *job, ctx context.Context, budget int64) (outcome, error)
	// whole is the method, if the step gives it the whole tree.
	whole *method
}

// The three tables below are all that can happen to a query, in order. The first of them to give an answer is the last.
// A row is passed over if its step has had as large a budget before, so of two neighbouring rows with the same step the
// second is for the queries that the first leaves. The budgets were chosen by the sizes and times in docs/benchmarks.md.

// loopRows see the query as it was written. A verifier ends only on an invariant, so that is the answer if there is one.
var loopRows = []row{
	{folding, followsOpenLoop, effort{40 * million, 10, nil}, invariants},
	{folding, both(isUnanswered, mayBeAProgram), effort{8 * million, 10, nil}, invariants},
	{folding, both(isUnanswered, hasData), effort{million, 25, nil}, invariants},
	{restating, hasLongInvariant, effort{16 * million, 0, spareOperators}, longInvariants},
	{step: deferring, when: hasHugeInvariant},
}

// unrollingRows do the same for a model checker. They and all later rows see words only.
var unrollingRows = []row{
	{step: readUnrolling, when: isPath},
	{guessUnrolling, both(isUnrolling, hasData), effort{8 * million, 10, nil}, unrollings},
	{exploring, isExplorable, effort{8 * million, 100, nil}, never},
	{fromUnrolling, hasInvariant, effort{100 * million, 100, unprovedTicks}, never},
}

// interpolationRows look for the shortest answer.
var interpolationRows = []row{
	// Words come first, as their answers are short and spare the proof. The cheapest method leads.
	{whole(substitution), mayShrink, effort{2 * million, 20, nil}, beforeProof},
	{whole(guessing), both(mayShrink, isWorthWords), effort{24 * million, 240, rivalOperators}, beforeProof},
	{whole(guessing), mayShrink, effort{2 * million, 20, nil}, beforeProof},
	{whole(inversion), both(mayShrink, isArithmetic), effort{2 * million, 10, nil}, beforeProof},
	{whole(enumeration), both(mayShrink, isArithmetic), effort{20 * million, 100, spareOperators}, beforeProof},
	{whole(inequalities), both(mayShrink, isArithmetic), effort{8 * million, 40, spareOperators}, beforeProof},
	{whole(smallWidth), both(mayShrink, isArithmetic), effort{40 * million, 200, spareOperators}, beforeProof},

	// The proof always has an answer, in gates. These rows make a draft of it, and then keep the smaller of the two.
	{repeatedCover, both(needsProof, isLongPath), coverEffort, never},
	{step: cutting, when: needsProof},
	{step: lifting, when: hasFewGates},
	{prefixCover, hasHugeCut, effort{128 * million, 150, coveredGates}, longCovers},
	{covering, hasLargeCut, effort{53 * million, 150, coveredGates}, longCovers},
	{covering, hasDraft, effort{coverEffort.ticks, coverEffort.percent, liftedOperators}, never},
	{step: lifting, when: isWorthLifting},
	{sweeping, hasBulkyCut, effort{12 * million, 50, rivalOperators}, never},
	{sweeping, hasTerms, effort{2 * million, 30, sweptOperators}, never},
	{step: choosing, when: hasTerms},

	// Words again, where the proof's answer is still its gates, or has taken words apart into bits.
	{byCut(substitution, isRough), isMediumTree, effort{2 * million, 20, nil}, never},
	{byCut(guessing, isRough), isMediumTree, effort{2 * million, 20, nil}, never},
	{whole(substitution), isLifted, effort{2 * million, 20, nil}, never},
	{whole(guessing), isPoor, effort{24 * million, 20, nil}, poorAnswers},
	{whole(guessing), isLifted, effort{2 * million, 20, nil}, never},
	{whole(inversion), isPoor, effort{2 * million, 10, nil}, poorAnswers},
	{whole(inequalities), isPoor, effort{8 * million, 5, spareOperators}, poorAnswers},
	{whole(smallWidth), isPoor, effort{40 * million, 10, spareOperators}, poorAnswers},
	{whole(enumeration), isPoor, effort{20 * million, 10, spareOperators}, poorAnswers},
	{whole(enumeration), isSmall, effort{100 * million, 0, excessOperators}, shortening},
	{byCut(enumeration, isLong), both(isSmall, isPoorTree), effort{50 * million, 0, excessOperators}, shortening},
	{byCut(enumeration, isLong), both(isMediumOnly, hasData), effort{4 * million, 8, excessOperators}, shortening},
	{step: fallingBack, when: isUnanswered},

	// The invariant that this finds serves the next query.
	{advanceIC3, isUnrolling, effort{100 * million, 50, halfTheWork}, never},
}

// follow takes the query through rows. It returns the first error of a step, after which there is no draft.
func (j *job) follow(ctx context.Context, rows []row) (failure error) {
	defer j.ahead.stop()
	for i, r := range rows {
		budget, applies := j.offer(r)
		if !applies || !j.admits(r.backoff) {
			continue
		}
		j.lookAhead(ctx, rows[i:])
		j.budgets[r.name] = budget
		result, err := j.attempt(ctx, r.step, budget)
		if j.note(r.backoff, result); errors.Is(err, errMixed) {
			return err
		} else if err != nil {
			j.draft, failure = nil, cmp.Or(failure, err)
		}
	}
	return failure
}

// offer returns the budget of a row, and whether the row applies unless it backs off.
func (j *job) offer(r row) (budget int64, applies bool) {
	if r.isOn != nil && !r.isOn(j.env.Opts) || !r.when(j) {
		return 0, false
	}
	budget = j.budget(r.effort)
	return budget, r.effort.ticks == 0 || budget > j.budgets[r.name]
}

func both(a, b func(*job) bool) func(*job) bool { return func(j *job) bool { return a(j) && b(j) } }

func isUnanswered(j *job) bool { return j.best == nil }

// mayBeAProgram rules out a large query that comes by itself, which mostly unrolls hardware. A verifier asks again.
func mayBeAProgram(j *job) bool { return j.isSmall || !j.isFirst }

func hasLongInvariant(j *job) bool {
	return slices.ContainsFunc(j.best, func(r Interpolant) bool { return mayHalve(j, r) })
}

// hasHugeInvariant holds for one that is no answer for a person, and that no verifier has yet come back for.
func hasHugeInvariant(j *job) bool {
	return j.size(j.best) > 100*len(j.best) && !j.best[0].Loop.IsRepeated
}

// followsOpenLoop holds if a verifier is back after a loop whose invariant was not found in time.
func followsOpenLoop(j *job) bool {
	return j.followsOpenLoop && !isUnrolling(j) && (j.hasWords || hasWords(j.env.Store, j.formulas...))
}

func hasData(j *job) bool { return j.hasWords }

func isExplorable(j *job) bool { return isUnrolling(j) && j.portfolio.series.unrolling.IsExplorable() }

// isUnrolling holds in a series of queries whose invariant may still be found.
func isUnrolling(j *job) bool {
	u := j.portfolio.series.unrolling
	return isPath(j) && u != nil && u.IsOpen()
}

func hasInvariant(j *job) bool {
	r := &j.portfolio.series
	return isPath(j) && r.unrolling != nil && !r.unrolling.IsOpen() && r.repeats < maxRepeats
}

func isPath(j *job) bool       { return j.tree.IsPath() }
func isLongPath(j *job) bool   { return isPath(j) && j.tree.Root() >= longSequence }
func isSmall(j *job) bool      { return j.isSmall && j.best != nil }
func isMediumTree(j *job) bool { return j.isMedium && len(j.best) > 1 }

// isWorthWords holds where words are likely to win, or the alternative is to search for a proof.
func isWorthWords(j *job) bool { return j.isSmall && !j.followsLoss || !j.hasProof }
func isArithmetic(j *job) bool { return j.isSmall && j.hasWords && isWorthWords(j) }

// mayShrink holds until one operator for each cut is left.
func mayShrink(j *job) bool { return j.best == nil || j.size(j.best) > len(j.best) }

// needsProof holds without any answer, and also if the proof is at hand and may well have a better one.
func needsProof(j *job) bool {
	if j.draft != nil || j.best == nil {
		return j.draft == nil && (j.hasProof || j.fallback == nil)
	}
	// A guess of a few facts is rarely beaten. But an exact image is worth replacing: with those a model checker counts up for ever.
	perCut := 6
	if isExact(j.best) {
		perCut = 1
	}
	return j.hasProof && j.size(j.best) > perCut*len(j.best)
}

func isExact(answer []Interpolant) bool {
	return answer[0].Method == BySubstitution || answer[0].Method == ByInversion
}

func hasDraft(j *job) bool    { return j.draft != nil }
func hasTerms(j *job) bool    { return hasDraft(j) && !slices.ContainsFunc(j.draft, isGates) }
func hasLargeCut(j *job) bool { return mostGates(j.draft) >= largeCut }
func hasHugeCut(j *job) bool {
	return isPath(j) && len(j.draft) > 1 && mostGates(j.draft[:len(j.draft)-1]) >= hugeCut
}

// hasFewGates holds where lifting may well spare the cover. In a sequence or after
// a loss of the word-level methods covers are wanted anyway, since their clauses repeat.
func hasFewGates(j *job) bool {
	return len(j.draft) == 1 && !j.followsLoss && int64(mostGates(j.draft)) <= max(fewGates, j.solved/ticksPerLiftedGate)
}

// isWorthLifting holds unless the draft has a hundred gates for each operator of the other answer.
func isWorthLifting(j *job) bool {
	return hasDraft(j) && (j.best == nil || totalGates(j.draft) <= 100*j.size(j.best))
}

func hasBulkyCut(j *job) bool { return hasTerms(j) && slices.ContainsFunc(j.draft, j.isBulky) }

func isLifted(j *job) bool {
	return j.best == nil || slices.ContainsFunc(j.best, func(r Interpolant) bool { return r.Method == ByProof })
}

// isMediumOnly leaves out a poor cut by itself, which has had a larger budget as a whole.
func isMediumOnly(j *job) bool {
	return j.isMedium && !j.isSmall && (len(j.best) > 1 || j.best != nil && !isPoor(j))
}

func isPoorTree(j *job) bool { return len(j.best) > 1 && isPoor(j) }
func isPoor(j *job) bool {
	return j.isMedium && j.hasWords && slices.ContainsFunc(j.best, func(r Interpolant) bool { return j.excess(r.Term) >= poorExcess })
}

// The conditions for single cuts.

func isRough(j *job, r Interpolant) bool {
	return j.excess(r.Term) >= poorExcess || r.Method == ByProof && j.excess(r.Term) > 0
}

func isLong(j *job, r Interpolant) bool { return j.enumerable(r.Term) > 0 }
