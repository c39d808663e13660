// Package theory decides formulas with arrays, functions and declared sorts by lemmas on
// demand (Brummayer and Biere, "Lemmas on Demand for the Extensional Theory of Arrays").
//
// An Abstraction purifies a formula: each read, application and equality of non-words becomes
// a fresh symbol, its proxy, so that only words are left for the rest of the solver. A Problem
// holds pure formulas and the lemmas given so far. A model of those is a Candidate, which either
// extends to arrays and functions, or has conflicts that new lemmas rule out. A Stack runs that loop.
package theory

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/persistent"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An Abstraction maps terms to pure ones, the same way for as long as it lives.
//
// A pure word has only words below it. A pure array is symbols and constant arrays
// under stores and if-then-elses. A pure term of a declared sort is a symbol.
// The meaning of a proxy is the operator that it hides, over pure arguments.
type Abstraction struct {
	store *term.Store

	abstracted term.Walker
	images     table.Table[term.ID, term.ID]
	proxies    []term.ID                     // oldest first
	meanings   table.Table[term.ID, term.ID] // by proxy
	proxyOf    table.Table[term.ID, term.ID] // by meaning
	witnesses  map[witness]term.ID

	hasProxy  term.Finder
	restorer  *term.Mapper
	restoring int // the first proxy that restorer does not know

	bulk    table.Table[term.ID, uint8] // of a pure array: its size as a tree
	reads   map[[2]term.ID]term.ID
	offsets table.Table[term.ID, offset]
	runs    table.Table[term.ID, run]
	forest  persistent.Forest[term.ID]

	// ranged is the sort of an array in which a read has passed a store at an offset from another pointer, or 0.
	ranged term.Sort
}

// NewAbstraction returns an abstraction without proxies.
func NewAbstraction(store *term.Store) *Abstraction {
	return &Abstraction{store: store, reads: map[[2]term.ID]term.ID{}, witnesses: map[witness]term.ID{}, restorer: term.NewMapper(store, store)}
}

// Abstract returns the pure form of t, which is t if that is pure.
func (a *Abstraction) Abstract(t term.ID) term.ID {
	s := a.store
	if s.OnlyWords() {
		return t
	}
	for u := range a.abstracted.Unseen(s, t) {
		var room [3]term.ID
		args := room[:0]
		for _, arg := range s.Args(u) {
			args = append(args, a.images.Get(arg))
		}
		a.images.Set(u, a.purify(u, args))
	}
	return a.images.Get(t)
}

func (a *Abstraction) purify(t term.ID, args []term.ID) term.ID {
	switch s, op := a.store, a.store.Op(t); {
	case op == term.Select:
		return a.Read(args[0], args[1])
	case op == term.Write:
		return a.Write(args[0], args[1], args[2])
	case op == term.Ite && !s.Sort(t).IsWord():
		return a.ite(args[0], args[1], args[2])
	case op == term.Eq && !s.Sort(args[0]).IsWord():
		return a.Equal(args[0], args[1])
	case op == term.Diff || op == term.Call && !s.IsFunction(s.Sort(t)):
		return a.proxy(s.With(t, args...))
	default:
		return s.With(t, args...)
	}
}

func (a *Abstraction) proxy(meaning term.ID) term.ID {
	if known := a.proxyOf.Get(meaning); known != term.None {
		return known
	}
	proxy := a.store.Symbol("proxy", a.store.Sort(meaning))
	a.bind(proxy, meaning)
	return proxy
}

func (a *Abstraction) bind(proxy, meaning term.ID) {
	a.proxies = append(a.proxies, proxy)
	a.meanings.Set(proxy, meaning)
	if a.proxyOf.Get(meaning) == term.None {
		a.proxyOf.Set(meaning, proxy)
	}
}

// Meaning returns what a proxy stands for, or None for any other term.
func (a *Abstraction) Meaning(t term.ID) term.ID { return a.meanings.Get(t) }

// HasProxy reports whether there is a proxy in the pure term t.
func (a *Abstraction) HasProxy(t term.ID) bool {
	return len(a.proxies) > 0 && a.hasProxy.Finds(a.store, t, func(u term.ID) bool { return a.Meaning(u) != term.None })
}

// Restore replaces each proxy in t by what it stands for.
func (a *Abstraction) Restore(t term.ID) term.ID {
	for _, proxy := range a.proxies[a.restoring:] {
		a.restorer.Replace(proxy, a.restorer.Map(a.Meaning(proxy)))
	}
	a.restoring = len(a.proxies)
	return a.restorer.Map(t)
}

// Walk yields the terms under roots that w has not seen, and goes on from each proxy into its meaning.
// The meaning comes after its proxy; everything else comes after its arguments.
func (a *Abstraction) Walk(w *term.Walker, visit func(term.ID), roots ...term.ID) {
	todo := slices.Clone(roots)
	for i := 0; i < len(todo); i++ {
		for t := range w.Unseen(a.store, todo[i]) {
			if meaning := a.Meaning(t); meaning != term.None {
				todo = append(todo, meaning)
			}
			visit(t)
		}
	}
}

// moved returns the abstraction for the store that mover maps to, with the proxies that it has mapped.
func (a *Abstraction) moved(store *term.Store, mover *term.Mapper) *Abstraction {
	var kept []term.ID
	for _, proxy := range slices.Backward(a.proxies) {
		if mover.Mapped(proxy) {
			mover.Map(a.Meaning(proxy)) // which may keep older ones
			kept = append(kept, proxy)
		}
	}
	b := NewAbstraction(store)
	for _, old := range slices.Backward(kept) {
		proxy, meaning := mover.Map(old), mover.Map(a.Meaning(old))
		if b.bind(proxy, meaning); store.Op(meaning) == term.Select {
			b.reads[[2]term.ID(store.Args(meaning))] = proxy
		}
	}
	return b
}
