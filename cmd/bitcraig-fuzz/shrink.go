package main

import (
	"iter"
	"slices"
)

// shrink returns a script that still fails, and in which no single step of smaller keeps it failing.
func shrink(script []sexpr, fails func([]sexpr) bool) []sexpr {
	for progress := true; progress; {
		progress = false
		for i := len(script) - 1; i >= 0; i-- {
			if candidate := without(script, i); fails(candidate) {
				script, progress = candidate, true
				continue
			}
			for again := true; again; {
				again = false
				for command := range smallerInside(script[i]) {
					if candidate := slices.Replace(slices.Clone(script), i, i+1, command); fails(candidate) {
						script, progress, again = candidate, true, true
						break
					}
				}
			}
		}
	}
	return script
}

// without drops a command, and every mention of the name that it gives.
func without(script []sexpr, i int) (rest []sexpr) {
	name := ""
	if named := script[i].At(1); named.Head() == "!" {
		name = named.At(3).Atom
	}
	for _, command := range slices.Delete(slices.Clone(script), i, i+1) {
		rest = append(rest, command.Rewritten(func(e sexpr) sexpr {
			e.List = slices.DeleteFunc(e.List, func(member sexpr) bool { return name != "" && member.Atom == name })
			return e
		}))
	}
	return rest
}

// smallerInside yields e with one list in it replaced by one of its members, or with one member dropped.
// It knows no sorts: a step that breaks them fails in another way, and so is not taken.
func smallerInside(e sexpr) iter.Seq[sexpr] {
	return func(yield func(sexpr) bool) {
		if e.Head() == "_" || e.Head() == "set-option" || e.Head() == "declare-fun" {
			return
		}
		for i, member := range e.List {
			with := func(members ...sexpr) sexpr { return list(slices.Replace(slices.Clone(e.List), i, i+1, members...)) }
			if len(e.List) > 2 && e.Head() != "!" && !yield(with()) {
				return
			}
			for _, arg := range member.Tail() {
				if member.Head() != "_" && member.Head() != "!" && !yield(with(arg)) {
					return
				}
			}
			for smaller := range smallerInside(member) {
				if !yield(with(smaller)) {
					return
				}
			}
		}
	}
}
