package portfolio

import (
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// parallel calls work for each node, on as many threads as the options allow.
func (j *job) parallel(nodes []int, work func(v int) error) error {
	var group errgroup.Group
	group.SetLimit(j.env.Opts.Threads)
	for _, v := range nodes {
		if j.env.Opts.Threads > 1 {
			group.Go(func() (err error) {
				defer fault.Recover(&err)
				return work(v)
			})
		} else if err := work(v); err != nil {
			return err
		}
	}
	return group.Wait()
}

// privately lets improve work on a copy of each node's interpolant in a store
// of its own. The results come back in order, so threads cannot change them.
func (j *job) privately(nodes []int, improve func(v int, store *term.Store, copier *term.Mapper, result *Interpolant)) error {
	type outcome struct {
		Interpolant
		back *term.Mapper
	}
	for batch := range slices.Chunk(nodes, j.env.Opts.Threads) {
		outcomes := make([]outcome, len(batch))
		if err := j.parallel(batch, func(v int) error {
			store := term.NewStore()
			copier, result := term.NewMapper(j.env.Store, store), j.draft[v]
			table.Map(j.env.Store.Symbols(result.Term), copier.Map) // first, to keep their order
			result.Term = copier.Map(result.Term)
			improve(v, store, copier, &result)
			outcomes[slices.Index(batch, v)] = outcome{result, copier.Inverse()}
			return nil
		}); err != nil {
			return err
		}
		for i, o := range outcomes {
			o.Term = o.back.Map(o.Term)
			j.draft[batch[i]] = o.Interpolant
		}
	}
	return nil
}
