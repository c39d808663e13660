// Package bitcraig is the root of an interpolating SMT solver for bit-vectors.
// It exports nothing. The packages under it are the stages of one pipeline:
//
//	script -> smtlib -> bv -> bitblast -> aig -> interp -> wordlift -> reply
//
// Package solver runs all of it, with the word-level methods that give short
// interpolants, and is what a model checker wants. The example takes the stages
// one at a time.
package bitcraig
