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
	if named := script[i].at(1); named.head() == "!" {
		name = named.at(3).atom
	}
	for _, command := range slices.Delete(slices.Clone(script), i, i+1) {
		rest = append(rest, command.rewritten(func(e sexpr) sexpr {
			e.list = slices.DeleteFunc(e.list, func(member sexpr) bool { return name != "" && member.atom == name })
			return e
		}))
	}
	return rest
}

// smallerInside yields e with one list in it replaced by one of its members, or with one member dropped.
// It knows no sorts: a step that breaks them fails in another way, and so is not taken.
func smallerInside(e sexpr) iter.Seq[sexpr] {
	return func(yield func(sexpr) bool) {
		if e.head() == "_" || e.head() == "set-option" || e.head() == "declare-fun" {
			return
		}
		for i, member := range e.list {
			with := func(members ...sexpr) sexpr { return list(slices.Replace(slices.Clone(e.list), i, i+1, members...)) }
			if len(e.list) > 2 && e.head() != "!" && !yield(with()) {
				return
			}
			for _, arg := range member.tail() {
				if member.head() != "_" && member.head() != "!" && !yield(with(arg)) {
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
