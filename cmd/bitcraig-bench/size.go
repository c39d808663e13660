package main

import (
	"fmt"
	"slices"
	"strings"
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

// A list is one that is still open.
type list struct {
	node
	isBindings bool
	names      []string // that it binds
}

// sizeOfTerms sums the sizes of terms, given as balanced tokens. The size of a
// term is its distinct operator applications, where negation is free and an
// operator over k arguments counts as k-1 binary ones.
func sizeOfTerms(tokens []string) (size int) {
	g := graph{index: map[string]int{}, scope: map[string][]int{}}
	open := []*list{{node: node{operator: "all"}}}
	for _, token := range tokens {
		switch top := open[len(open)-1]; {
		case token == "(":
			open = append(open, &list{isBindings: top.operator == "let" && top.names == nil})
		case token == ")":
			open = open[:len(open)-1]
			g.close(top, open[len(open)-1])
		case top.operator == "":
			top.operator = token
		case strings.HasPrefix(top.operator+" ", "_ "):
			top.operator += " " + token
		default:
			top.args = append(top.args, g.atom(strings.Trim(token, "|")))
		}
	}
	for _, root := range open[0].args {
		size += g.size(root)
	}
	return size
}

func (g *graph) atom(name string) int {
	if bound := g.scope[name]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	return g.intern(node{operator: name})
}

// close hands what a list stands for to the list around it.
func (g *graph) close(l, outer *list) {
	switch {
	case outer.isBindings && len(l.args) == 1:
		outer.names, outer.args = append(outer.names, strings.Trim(l.operator, "|")), append(outer.args, l.args[0])
	case outer.isBindings: // malformed, and binds nothing
	case l.isBindings:
		for i, name := range l.names {
			g.scope[name] = append(g.scope[name], l.args[i])
		}
		outer.names = l.names
	case (l.operator == "let" || l.operator == "define-fun") && len(l.args) > 0:
		for _, name := range l.names {
			g.scope[name] = g.scope[name][:len(g.scope[name])-1]
		}
		outer.args = append(outer.args, l.args[len(l.args)-1])
	case outer.operator == "":
		outer.operator = "(" + l.operator + ")" // as in ((_ extract 1 0) x)
	default:
		outer.args = append(outer.args, g.intern(l.node))
	}
}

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
