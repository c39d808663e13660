package explain

import (
	"context"
	"fmt"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/horn"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxSteps is how many steps of a derivation the text shows, half of them from each end.
const maxSteps = 200

// A hornVerdict is the evidence of one check of Horn clauses: a model or a derivation.
type hornVerdict struct {
	Engine     string     `json:"engine"`
	Relations  []relation `json:"relations,omitempty"`
	Derivation []hornStep `json:"derivation,omitempty"`
}

type relation struct {
	Name       string   `json:"name"`
	Parameters []string `json:"parameters"`
	ForAll     []string `json:"forall,omitempty"`
	Infix      string   `json:"infix"`
	SMTLIB     string   `json:"smtlib"`

	formula infix.Formula
	store   *term.Store
}

type hornStep struct {
	Head     string `json:"head"`
	Clause   int    `json:"clause"`
	Line     int    `json:"line"`
	Name     string `json:"name,omitempty"`
	Premises []int  `json:"premises"` // steps, from 1
}

// recordClauses makes the recorder see the evidence of each check of Horn clauses.
func (r *Recorder) recordClauses(h *host.Host) {
	solve := h.SolveClauses
	if solve == nil {
		solve = horn.Solve
	}
	h.SolveClauses = func(ctx context.Context, p *horn.Problem, config horn.Config) (horn.Result, error) {
		result, err := solve(ctx, p, config)
		if err == nil {
			r.unlessStopped(func() { r.horn = append(r.horn, newHornVerdict(p, result)) })
		}
		return result, err
	}
}

func newHornVerdict(p *horn.Problem, result horn.Result) hornVerdict {
	s, v := p.Store, hornVerdict{Engine: result.Engine}
	spell := func(terms []term.ID, one func(*term.Store, term.ID) string) []string {
		texts := []string{}
		for _, t := range terms {
			texts = append(texts, one(s, t))
		}
		return texts
	}
	for _, d := range p.Definitions(result.Solution) {
		f := infix.New(s, d.Formula)
		v.Relations = append(v.Relations, relation{printable(d.Name), spell(d.Params, infix.Symbol), spell(d.Bound, infix.Symbol), f.String(), term.Format(s, d.Formula), f, s})
	}
	for k, step := range result.Derivation {
		source := p.Sources[step.Clause]
		shown := hornStep{"false", source.Number, source.Line, printable(source.Name), []int{}}
		if head := p.Clauses[step.Clause].Head.Relation; head != program.Failure {
			shown.Head = applied(printable(p.Relations[head].Name), spell(result.Heads[k], infix.Value))
		}
		for _, premise := range step.Premises {
			shown.Premises = append(shown.Premises, premise+1)
		}
		v.Derivation = append(v.Derivation, shown)
	}
	return v
}

func applied(name string, arguments []string) string {
	if len(arguments) == 0 {
		return name
	}
	return name + "(" + strings.Join(arguments, ", ") + ")"
}

// reason says which clause and which steps a step follows from.
func (s hornStep) reason() string {
	text := "by " + horn.Source{Number: s.Clause, Line: s.Line, Name: s.Name}.String()
	for i, premise := range s.Premises {
		if i == 0 {
			text += fmt.Sprint(" from step ", premise)
		} else {
			text += fmt.Sprint(" and ", premise)
		}
	}
	return text
}

func (v hornVerdict) title() string {
	if v.Derivation == nil {
		return "A model of the clauses, found by " + v.Engine
	}
	return "A derivation of false, found by " + v.Engine
}

func (t *terminal) horn(v hornVerdict) {
	t.heading(0, v.title())
	for _, r := range v.Relations {
		t.line(2)
		t.words(bold, applied(r.Name, r.Parameters))
		if len(r.ForAll) > 0 {
			t.field(faint, "for all")
			t.list(variable, r.ForAll)
		}
		t.formula("holds if", r.formula)
	}
	for k, step := range v.Derivation {
		if hidden := len(v.Derivation) - maxSteps; k >= maxSteps/2 && k < maxSteps/2+hidden {
			if k == maxSteps/2 {
				t.notes(2, []string{fmt.Sprintf("This leaves out %s; --json has all.", spelling.Count(hidden, "step", "steps"))})
			}
			continue
		}
		t.line(2)
		t.put(faint, fmt.Sprintf("%d ", k+1))
		t.indent = labelColumns / 2
		t.pad(t.indent)
		t.words(plain, step.Head)
		t.words(faint, "  "+step.reason())
	}
}
