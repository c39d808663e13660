// Package aig holds and-inverter graphs, the form that a formula has between
// words and clauses: bitblast builds one from terms, interp reads a refutation
// of it and answers with more gates, and wordlift turns those back into terms.
//
// A [Graph] has three kinds of [Node]: the constant false, inputs, and gates that
// take the AND of two arguments. Negation costs nothing, as it is a bit of the
// edge, a [Lit]. Nodes are numbered as they are made, so rising order visits
// arguments first, and a slice can hold a value for each. Equal gates are shared,
// and each new one is simplified against the two levels below it. So equal
// literals have the same function, but different ones may have it too.
//
//   - Build with [Graph.Input], [Graph.And], [Graph.Or], [Graph.Xor] and
//     [Graph.Ite], or copy from another graph with [Graph.Import].
//   - Walk with [Graph.Cone], and read a gate with [Graph.Args] or [Graph.AsIte].
//   - Evaluate with [Graph.Simulate], 64 assignments at a time.
//   - Hand it to ABC or Yosys with [Graph.WriteAIGER].
//
// Misuse does not panic. A builder that is given a literal which its graph lacks
// returns another such literal, and [Graph.Err] reports it, so one check at the
// end is enough; Cone leaves such a root out, and Err reports that too. A literal
// is only a number: one from another graph goes unnoticed if this one has that number.
package aig
