// Package explain shows what the interpolants of a script say, and where they came from.
//
// A Recorder watches a session and only copies what it sees, so the answers are
// those of a plain run. Its Report then studies the copies, and can be written
// as text, JSON, a web page, a Graphviz graph or an AIGER circuit.
package explain

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// formatVersion rises when a field of the JSON form goes, or changes its meaning.
const formatVersion = 1

// A Report is all that is known of one script. docs/explain.md describes its fields.
type Report struct {
	Version int           `json:"version"`
	Script  string        `json:"script"`
	Checks  []check       `json:"checks"`
	Errors  []string      `json:"errors"`
	Notes   []string      `json:"notes,omitempty"`
	Queries []*query      `json:"queries"`
	Horn    []hornVerdict `json:"horn,omitempty"`
	History *history      `json:"history,omitempty"`

	store   *term.Store
	circuit *circuit
}

type check struct {
	Line   int    `json:"line"`
	Result string `json:"result"`
}

type query struct {
	Line  int      `json:"line"`
	Parts []*part  `json:"parts"`
	Proof *stage   `json:"proof,omitempty"`
	Loop  *loop    `json:"loop,omitempty"`
	Cuts  []*cut   `json:"cuts"`
	Notes []string `json:"notes,omitempty"`

	isStudied bool
}

type part struct {
	Name       string      `json:"name"`
	Parent     int         `json:"parent"`
	Assertions []assertion `json:"assertions"`

	symbols []string // those that some cut shares
}

type assertion struct {
	Position int           `json:"position"`
	Name     string        `json:"name,omitempty"`
	Preview  infix.Preview `json:"preview"`
	Used     *bool         `json:"used,omitempty"`
}

// A cut has the parts from First to Last on side A, and the others on side B.
type cut struct {
	First       int                `json:"first"`
	Last        int                `json:"last"`
	Relation    *int               `json:"relation,omitempty"` // of the query's loop
	Method      string             `json:"method"`
	Size        int                `json:"size"`
	SMTLIB      string             `json:"smtlib"`
	Infix       string             `json:"infix"`
	Definitions []infix.Definition `json:"definitions,omitempty"`
	Shared      []symbol           `json:"shared"`
	Stages      []stage            `json:"stages"`
	ProofStages []stage            `json:"proofStages,omitempty"`
	SampleA     sample             `json:"sampleA"`
	SampleB     sample             `json:"sampleB"`
	Notes       []string           `json:"notes,omitempty"`

	term    term.ID
	formula infix.Formula
	gates   *aig.Lit // in the report's circuit, if there is a proof
}

type symbol struct {
	Name          string `json:"name"`
	Infix         string `json:"infix"`
	Width         int    `json:"width"`
	Sort          string `json:"sort,omitempty"` // unless it is a word
	Reads         ranges `json:"reads"`
	BitLevelReads ranges `json:"bitLevelReads,omitzero"`
	A             string `json:"a,omitempty"`
	B             string `json:"b,omitempty"`

	term term.ID
}

type stage struct {
	Name    string  `json:"name"`
	Size    int     `json:"size"`
	Seconds float64 `json:"seconds"`
}

func stagesOf(stages ...engine.Stage) []stage {
	list := []stage{}
	for _, s := range stages {
		list = append(list, stage{s.Name, s.Size, s.Time.Seconds()})
	}
	return list
}

// A sample is a model of one side, if Result is sat.
type sample struct {
	Result      string `json:"result"`
	Interpolant *bool  `json:"interpolant,omitempty"`

	model *term.Model // of the shared symbols, and what is made of them
}
