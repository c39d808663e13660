package smtlib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxSteps stops a chain of functions that each double the one before.
const maxSteps = 1 << 20

// A function is a define-fun with parameters, which is expanded where it is applied.
type function struct {
	name       string
	parameters []term.ID
	body       term.ID
	steps      []term.ID // the subterms of body that an expansion must rebuild, arguments first
}

// newerThan returns the subterms of root that are no older than a parameter. Only those
// can depend on it, so the search stops at older terms, however large they are.
func (p *parser) newerThan(parameter, root term.ID) (reached []term.ID) {
	for todo := []term.ID{root}; len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if t >= parameter && p.images.Get(t) == term.None {
			p.images.Set(t, t)
			reached = append(reached, t)
			todo = append(todo, p.store.Args(t)...)
		}
	}
	p.forgetImages(reached)
	return reached
}

func (p *parser) hasParameter(t term.ID) bool {
	return len(p.parameters) > 0 &&
		slices.ContainsFunc(p.newerThan(p.parameters[0], t), func(u term.ID) bool { return p.store.Op(u) == term.Var })
}

func (p *parser) findSteps(f *function) error {
	f.steps = slices.DeleteFunc(p.newerThan(f.parameters[0], f.body), func(t term.ID) bool {
		isBound := p.store.Op(t) == term.Var && t > f.parameters[len(f.parameters)-1]
		return p.store.Op(t).Arity() == 0 && !isBound
	})
	if len(f.steps) > maxSteps {
		return fmt.Errorf("the body of %s expands to more terms than the limit of %d", f.name, maxSteps)
	}
	slices.Sort(f.steps)
	return nil
}

func (p *parser) forgetImages(terms []term.ID) {
	for _, t := range terms {
		p.images.Set(t, term.None)
	}
}

func (p *parser) image(t term.ID) term.ID { return cmp.Or(p.images.Get(t), t) }

func (p *parser) expand(f *function, args []term.ID) (term.ID, error) {
	if len(args) != len(f.parameters) {
		return term.None, fmt.Errorf("%s takes %s, not %d", f.name, spelling.Count(len(f.parameters), "argument", "arguments"), len(args))
	}
	defer p.forgetImages(f.parameters)
	for i, parameter := range f.parameters {
		if have, want := p.store.Sort(args[i]), p.store.Sort(parameter); have != want {
			return term.None, fmt.Errorf("argument %d of %s is %s, but must be %s", i+1, f.name, p.store.Describe(have), p.store.Describe(want))
		}
		p.images.Set(parameter, args[i])
	}
	defer p.forgetImages(f.steps)
	for _, t := range f.steps {
		if p.store.Op(t) == term.Var { // each copy of a quantifier has variables of its own
			p.images.Set(t, p.store.Symbol(p.store.Name(t), p.store.Sort(t)))
			continue
		}
		p.images.Set(t, p.store.Over(t, p.image))
		if err := p.checkGrowth(); err != nil {
			return term.None, err
		}
	}
	return p.image(f.body), nil
}
