// Package avoid writes a formula without the operators that a client cannot read.
//
// Each avoidable operator has a list of rules, best first. The last rule of each list leads down to
// not, and, or, ite, =, extract and concat, which can express any operation on words and are always allowed.
package avoid

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxNewTerms is far more than a client can read, and is reached within seconds.
const maxNewTerms = 1 << 22

// ErrTooLarge is the error for a formula that grows too much without the forbidden operators.
var ErrTooLarge = fmt.Errorf("without the forbidden operators the interpolant has more terms than the limit of %d", maxNewTerms)

// A Writer rewrites formulas. What they share stays shared.
type Writer struct {
	*term.Store
	forbidden map[term.Op]bool
	walker    term.Walker
	image     table.Table[term.ID, term.ID]

	stop func() error // of the Write under way
	err  error
}

// New returns a writer for the answers to a query.
func New(store *term.Store, options option.Answers, query []term.ID) *Writer {
	w := &Writer{Store: store, forbidden: map[term.Op]bool{}}
	used := map[term.Op]bool{}
	if !options.NewOperators {
		for t := range store.Walk(query...) {
			used[store.Op(t)] = true
		}
	}
	named := option.Split(options.Forbid)
	for op := range rules {
		if slices.Contains(named, op.String()) || !options.NewOperators && !used[op] {
			w.forbidden[op] = true
		}
	}
	return w
}

// Write returns an equivalent of t over the same symbols, in which no operator is forbidden.
func (w *Writer) Write(ctx context.Context, t term.ID) (term.ID, error) {
	if len(w.forbidden) == 0 {
		return t, nil
	}
	limit := w.Len() + maxNewTerms
	w.stop = func() error {
		if w.Len() > limit {
			return ErrTooLarge
		}
		return ctx.Err()
	}
	for u := range w.walker.Unseen(w.Store, t) {
		if w.image.Set(u, w.rewrite(u)); w.failed() {
			return term.None, w.err
		}
	}
	return w.image.Get(t), nil
}

// failed reports whether the work is given up. Rules then return any term of the right sort.
func (w *Writer) failed() bool {
	if w.err == nil {
		w.err = w.stop()
	}
	return w.err != nil
}

// rewrite returns the image of t, whose arguments have theirs.
func (w *Writer) rewrite(t term.ID) term.ID {
	op, args := w.Op(t), w.Args(t)
	if len(args) == 0 {
		return t
	}
	if op == term.Eq && w.Width(args[0]) > 0 {
		if balanced := w.balance(args[0], args[1]); balanced != term.None {
			return balanced
		}
	}
	args = table.Map(args, w.image.Get)
	switch {
	case !w.forbidden[op]:
		return w.With(t, args...)
	case op == term.ZeroExtend || op == term.SignExtend:
		return w.apply(op, args[0], w.Uint(0, w.Width(t)-w.Width(args[0])))
	}
	return w.apply(op, args[0], args[len(args)-1])
}

// apply returns op on x and y, with allowed operators. One that takes a single argument ignores y,
// but for an extension, where y is the added bits as zeros.
func (w *Writer) apply(op term.Op, x, y term.ID) term.ID {
	if !w.forbidden[op] {
		return w.Make(op, []term.ID{x, y}[:op.Arity()]...)
	}
	i := slices.IndexFunc(rules[op], func(r rule) bool {
		return !slices.ContainsFunc(r.needs, func(op term.Op) bool { return w.forbidden[op] })
	})
	return rules[op][i].build(w, x, y)
}
