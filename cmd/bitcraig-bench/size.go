package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/sexp"
)

// A graph holds each distinct term once. It needs no sorts, and so no declarations.
type graph struct {
	nodes []node
	index map[string]int
	scope map[string][]int // what the open lets bind, innermost last
}

type node struct {
	operator string
	args     []int
}

// sizeOfTerms sums the sizes of terms. The size of a term is its distinct operator applications,
// where negation is free and an operator over k arguments counts as k-1 binary ones.
func sizeOfTerms(terms ...sexp.Expr) (size int) {
	g := graph{index: map[string]int{}, scope: map[string][]int{}}
	for _, t := range terms {
		size += g.size(g.add(t))
	}
	return size
}

// add returns the node of a term.
func (g *graph) add(e sexp.Expr) int {
	switch name := bare(e.Atom); {
	case len(g.scope[name]) > 0 && e.Atom != "":
		return g.scope[name][len(g.scope[name])-1]
	case e.Atom != "":
		return g.intern(node{operator: name})
	case e.Head() == "_":
		return g.intern(node{operator: e.String()})
	case e.Head() == "define-fun":
		return g.add(e.At(4))
	case e.Head() == "let":
		return g.addLet(e.At(1).List, e.At(2))
	}
	n := node{operator: e.At(0).String()}
	for _, arg := range e.Tail() {
		n.args = append(n.args, g.add(arg))
	}
	return g.intern(n)
}

// addLet takes all values before it binds any name, since a let binds in parallel.
func (g *graph) addLet(bindings []sexp.Expr, body sexp.Expr) int {
	values := make([]int, len(bindings))
	for i, binding := range bindings {
		values[i] = g.add(binding.At(1))
	}
	for i, binding := range bindings {
		name := bare(binding.Head())
		outer := g.scope[name]
		g.scope[name] = append(outer, values[i])
		defer func() { g.scope[name] = outer }()
	}
	return g.add(body)
}

func bare(symbol string) string { return strings.Trim(symbol, "|") }

func (g *graph) intern(n node) int {
	key := fmt.Sprint(n.args, n.operator)
	if _, known := g.index[key]; !known {
		g.index[key], g.nodes = len(g.nodes), append(g.nodes, n)
	}
	return g.index[key]
}

func (g *graph) size(root int) (size int) {
	seen := map[int]bool{root: true}
	for todo := []int{root}; len(todo) > 0; todo = todo[1:] {
		n := g.nodes[todo[0]]
		if n.operator == "ite" {
			size++
		} else if len(n.args) > 0 && !slices.Contains([]string{"not", "bvnot"}, n.operator) {
			size += max(1, len(n.args)-1)
		}
		for _, arg := range n.args {
			if !seen[arg] {
				seen[arg], todo = true, append(todo, arg)
			}
		}
	}
	return size
}
