// Package btor2 reads models over bit-vectors and arrays in the BTOR2 format of Niemetz, Preiner,
// Wolf and Biere, simulates them, and writes their traces.
package btor2

import "github.com/bitcraig/bitcraig/internal/word/term"

// A Model is a transition system over the terms of Store. A signal of one bit
// is a formula there, which keeps control logic out of bit-vector operators.
type Model struct {
	Store       *term.Store
	States      []State // in the order of the file, by which a witness numbers them
	Inputs      []Signal
	Outputs     []Signal
	Constraints []term.ID
	Bads        []Signal
	Justice     []int // the lines of liveness properties, which are read and no more

	initOrder []int // States, each after those that its Init mentions
}

// A Signal is a term with a name.
type Signal struct {
	Term term.ID
	Name string // the file's, or else the keyword and the id, as in state12
}

// A State is a symbol with its first and next value. Where either is term.None, any value will do.
type State struct {
	Signal
	Init, Next term.ID
}
