// Package bitblast turns terms into gates, and keeps the way back from gates to terms.
//
// A bit-vector of width n becomes n literals of an and-inverter graph, lowest
// bit first, and a formula becomes one. Each symbol gets fresh inputs, and each
// operator the circuit that hardware would use: a ripple-carry adder, a barrel
// shifter, a shift-and-add multiplier, a restoring divider. Equal terms are
// blasted once, and the graph shares equal gates, so formulas that are blasted
// one after the other meet in the gates of what they have in common. That is
// what lets a proof about gates speak of the terms again: [Blaster.Origin] names
// the bit that an input is, and [Blaster.Lookup] the gates that a term became.
//
// Terms are blasted as they are written. Simplify them first with [bv.Term.Rewrite].
//
// # Stand-ins
//
// The circuit of a product or a quotient grows with the square of its width, and
// many proofs never look inside it. After [Blaster.SetStandInWidth] a costly one
// becomes a stand-in: fresh inputs, as if it were a symbol. The gates then
// over-approximate the formula, and the caller ties a stand-in to its operands as
// far as needed, at last with [Blaster.Exact]. The method is that of Niemetz,
// Preiner and Zohar, "Scalable Bit-Blasting with Abstractions" (CAV 2024).
package bitblast
