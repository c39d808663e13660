package explain

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/infix"
)

// A loop is the program that a query was folded into. Cuts that stand at one place of it became one relation.
type loop struct {
	Relations int     `json:"relations"`
	Engine    string  `json:"engine"`
	Places    []place `json:"places"` // the relations that have a cut in this query, by their first
}

type place struct {
	Relation  int    `json:"relation"`
	InLoop    bool   `json:"inLoop"`    // the query comes here more than once
	Invariant string `json:"invariant"` // the interpolant of its first cut
	Cuts      []int  `json:"cuts"`
	Next      []int  `json:"next"` // the relations that a part leads to from here, or toRoot
}

// toRoot stands for the last part of a query, which leads to no cut.
const toRoot = -1

func (s *study) describeLoop() {
	index := map[int]int{} // of a relation's place
	for v, interpolant := range s.Interpolants {
		folded := interpolant.Loop
		if folded == nil {
			continue
		}
		if s.Loop == nil {
			s.Loop = &loop{Relations: folded.Relations, Engine: folded.Engine}
		}
		if _, known := index[folded.Relation]; !known {
			index[folded.Relation] = len(s.Loop.Places)
			s.Loop.Places = append(s.Loop.Places, place{
				Relation: folded.Relation, InLoop: folded.IsHead, Invariant: infix.NewPreview(s.Store, interpolant.Term).String(), Next: []int{},
			})
		}
		p, next := &s.Loop.Places[index[folded.Relation]], toRoot
		p.Cuts, s.Cuts[v].Relation = append(p.Cuts, v), new(folded.Relation)
		if parent := s.sides.Parent[v]; parent < len(s.Interpolants) {
			if s.Interpolants[parent].Loop == nil {
				continue
			}
			next = s.Interpolants[parent].Loop.Relation
		}
		if !slices.Contains(p.Next, next) {
			p.Next = append(p.Next, next)
		}
	}
}

func relationName(relation int) string {
	if relation == toRoot {
		return "the end"
	}
	return fmt.Sprint("R", relation+1)
}

func (t *terminal) loop(l *loop) {
	t.field(bold, "loop")
	t.words(plain, fmt.Sprintf("folded into %s, invariant by %s", spelling.Count(l.Relations, "relation", "relations"), l.Engine))
	for _, p := range l.Places[:min(len(l.Places), maxItems)] {
		t.field(faint, relationName(p.Relation))
		t.words(plain, p.Invariant)
		var cuts, next []string
		for _, v := range p.Cuts {
			cuts = append(cuts, fmt.Sprint(v+1))
		}
		for _, relation := range p.Next {
			next = append(next, relationName(relation))
		}
		t.line(labelColumns)
		t.words(faint, map[bool]string{true: "in a loop", false: "passed once"}[p.InLoop]+", at cut ")
		if t.list(faint, cuts); next != nil {
			t.words(faint, "; leads to ")
			t.list(faint, next)
		}
	}
	if len(l.Places) > maxItems {
		t.line(labelColumns)
		t.words(plain, fmt.Sprintf("and %d more", len(l.Places)-maxItems))
	}
}
