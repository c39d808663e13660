package portfolio

import (
	"context"
	"errors"

	"github.com/bitcraig/bitcraig/internal/sat/drup"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A replay may cost so many ticks, and so many more for each step of the proof: a few times what
// checking it would. The method is that of Gurfinkel and Vizel, "DRUPing for Interpolants" (FMCAD 2014).
const (
	replayTicks        = 1_000_000
	replayTicksPerStep = 200
)

// replay returns the proof to cut: p, or p derived anew part by part. The
// chains of an outside solver always are, since they came about by chance.
func (j *job) replay(ctx context.Context, p *resolution.Proof, part func(owner int32) int32) (*resolution.Proof, error) {
	if !j.env.Opts.Replay && j.env.Opts.SATCommand == "" {
		return p, nil
	}
	defer j.env.Log.Time("replay")()
	replayed, err := drup.Replay(ctx, p, len(j.tree.Parts), part, replayTicks+replayTicksPerStep*int64(p.NumSteps()))
	if errors.Is(err, drup.ErrBudget) {
		j.env.Log.Add("replays given up", 1)
		return p, nil
	}
	return replayed, err
}
