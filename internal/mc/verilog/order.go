package verilog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/icarus"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// This file finds statements of one block that take effect in another order in a simulator than in the model.

// reviewOverwrites finds a write that lands after a later one, which it then undoes.
func (r *review) reviewOverwrites(p *source.Process) {
	pending, latest := map[string][]source.Access{}, map[string]float64{}
	for _, write := range p.Writes {
		if !write.Blocking {
			pending[write.Name], latest[write.Name] = append(pending[write.Name], write), max(latest[write.Name], r.lateness(write))
		}
	}
	for _, write := range p.Writes {
		lateness := r.lateness(write)
		isUndone := lateness < latest[write.Name] && slices.ContainsFunc(pending[write.Name], func(earlier source.Access) bool {
			return r.lateness(earlier) > lateness && r.mayShareBits(earlier, write) && earlier.MayPrecede(write)
		})
		if isUndone && write.Blocking {
			r.doubtAt(doubtOrder, write.First, "%s gets a blocking assignment after a non-blocking one, which wins in a simulator", write.Name)
		} else if isUndone {
			r.doubtAt(doubtOrder, write.First, "%s has had an assignment with a longer delay, which wins in a simulator", write.Name)
		}
	}
}

// keepsLastWrites is the newest Yosys, by its minor version, that was seen not to need [review.reviewLostWrites].
const keepsLastWrites = 62

// reviewLostWrites finds a non-blocking assignment in a branch that should undo a conditional one before it, as in
// if (a) begin if (b) q <= 1; q[0] <= 0; end. Yosys 0.69 lets the first win, unless the branch has set those bits before both.
func (r *review) reviewLostWrites(p *source.Process) {
	for _, last := range p.Writes {
		if last.Blocking || !r.overridden[last.Name] {
			continue
		}
		inside := slices.DeleteFunc(slices.Clone(p.Writes), func(a source.Access) bool { return a.Blocking || a.Name != last.Name || !last.Encloses(a) })
		for _, first := range inside {
			isConditional := !first.Encloses(last) || r.Is(first.First+1, "[") && r.isVariable(p, r.Name(first.First+2))
			isSet := func(a source.Access) bool {
				return a.First < max(first.First, last.First) && a != first && a.Encloses(last) && (a.End == a.First+1 || r.Join(a.Span) == r.Join(first.Span))
			}
			if isConditional && first != last && first.MayPrecede(last) && r.mayShareBits(first, last) && !slices.ContainsFunc(inside, isSet) {
				r.doubtAt(doubtOrder, last.First, "this Yosys may let the assignment to %s at %s win over this later one; keep their bits apart", last.Name, r.Where(first.First))
			}
		}
	}
}

// nextValue matches a slice of the wire in which a process gathers the next value of a variable. It gives the variable and the ends.
var nextValue = pattern(`\$0\\(\S+)\[(\d+):(\d+)\](?: \[(\d+):?(\d*)\])?`)

// overridden returns the variables with a bit that a branch of a process assigns, and a branch inside that one too. The inner one wins.
func overridden(rtlil string) map[string]bool {
	type target struct {
		wire string
		bit  int
	}
	found, branches := map[string]bool{}, []map[target]bool{}
	for line := range strings.Lines(rtlil) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case words[0] == "switch":
			branches = append(branches, nil)
		case len(branches) == 0:
		case words[0] == "case":
			branches[len(branches)-1] = map[target]bool{}
		case words[0] == "end":
			branches = branches[:len(branches)-1]
		case words[0] == "assign":
			for _, parts := range nextValue().FindAllStringSubmatch(signals(words[1:])[0], -1) {
				low, high := 0, number(parts[2])-number(parts[3])
				if parts[4] != "" {
					low, high = number(cmp.Or(parts[5], parts[4])), number(parts[4])
				}
				for i := low; i <= high; i++ {
					b := target{parts[1] + ":" + parts[3], i}
					if slices.ContainsFunc(branches[:len(branches)-1], func(outer map[target]bool) bool { return outer[b] }) {
						found[icarus.Variable(parts[1])] = true
					}
					branches[len(branches)-1][b] = true
				}
			}
		}
	}
	return found
}

// lateness orders writes by when they land: a blocking one first, and the others by their delays.
func (r *review) lateness(write source.Access) float64 {
	if write.Blocking {
		return -1
	} else if sign := r.sign(write); r.Is(sign+1, "#") {
		return r.delayAt(sign + 1)
	}
	return 0
}

// sign returns the token after the target of the assignment that a write is part of.
func (r *review) sign(write source.Access) int {
	i := write.End
	for i < write.Statement && !r.Is(i, "=", "<=") {
		i = r.After(i)
	}
	return i
}

// reviewStaleReads finds where a combinational block reads a variable that it goes on to write. The model has the new value there.
func (r *review) reviewStaleReads(p *source.Process) {
	writes := map[string][]source.Access{}
	for _, write := range p.Writes {
		if write.Blocking || p.Kind != "always" { // always_comb does not run again for what it writes itself
			writes[write.Name] = append(writes[write.Name], write)
		}
	}
	var fedBack map[string]bool
	check := func(read, at source.Access) {
		if !r.isVariable(p, read.Name) || !slices.ContainsFunc(writes[read.Name], func(write source.Access) bool {
			return r.mayShareBits(read, write) && (!write.Blocking || write.Statement > at.First || at.MayPrecede(write))
		}) {
			return
		}
		if fedBack == nil {
			fedBack = r.fedBack(p.Module, writes)
		}
		holds := r.Is(read.First-1, "=", "<=") && r.Is(read.End, ";") && r.Join(read.Span) == r.Join(source.Span{First: 2*read.First - read.End - 1, End: read.First - 1})
		if read.Stale && read == at && !holds || fedBack[read.Name] {
			r.doubtAt(doubtOrder, read.First, "%s is read before this block writes it, so a simulator sees its old value", read.Name)
		}
	}
	for i, at := range p.Reads {
		check(at, at)
		for _, called := range r.withCalled(p, p.Reads[i:i+1])[1:] {
			for _, read := range called.Reads {
				if r.readsModule(called, read) {
					check(read, at)
				}
			}
		}
	}
}

// fedBack returns those of a block's variables that have a bit from which the block computes another. That is exact where names
// are not, as for the selects in a loop: a read after the write gets the written value, and only one before it gets the variable's net.
func (r *review) fedBack(module *source.Module, variables map[string][]source.Access) map[string]bool {
	m, found, seen := r.elaborated, map[string]bool{}, map[string]bool{}
	owners := map[bit]string{}
	for name := range variables {
		for _, path := range r.paths(module, name) {
			for _, b := range m.Netnames[path].Bits {
				owners[b] = path
			}
		}
	}
	for _, start := range slices.Sorted(maps.Keys(owners)) {
		for todo := slices.Clone(r.drivers[start]); len(todo) > 0; todo = todo[1:] {
			if c := m.Cells[todo[0]]; seen[todo[0]] || c.Connections["Y"] == nil && !slices.Contains(latches, c.Type) {
				continue
			}
			seen[todo[0]] = true
			for b := range m.Cells[todo[0]].inputs {
				isHeld := slices.ContainsFunc(r.drivers[b], func(driver string) bool { return m.Cells[driver].Connections["Y"] == nil })
				if m.names()[b] == "" {
					todo = append(todo, r.drivers[b]...)
				} else if owners[b] != "" && !isHeld && (!r.bySlang || instanceOf(owners[b]) == instanceOf(owners[start])) {
					found[icarus.Variable(owners[b])] = true
				}
			}
		}
	}
	return found
}

// reviewEffects finds writes that Yosys drops or puts in another order: those of an action of a property, and of a function or a task.
func (r *review) reviewEffects(p *source.Process) {
	for _, write := range p.Writes {
		if slices.ContainsFunc(p.Properties, func(property source.Property) bool { return property.First < write.First && write.First < property.End }) {
			r.doubtAt(doubtUnmodelled, write.First, "the action of a property is dropped, so %s is not written", write.Name)
		}
	}
	for _, read := range p.Reads {
		for _, called := range r.subroutines[read.Name] {
			for _, write := range called.Writes {
				if p.Kind != "initial" && called.Module == p.Module && write.Blocking && !called.Locals[write.Name] && r.isVariable(called, write.Name) {
					r.doubtAt(doubtOrder, write.First, "%s gives a blocking assignment to %s, which is not its own", called.Name, write.Name)
				}
			}
		}
	}
}

// reviewLoad finds a first value that a call of $readmemh or $readmemb should replace. Yosys's own front end lets every assignment win over a file.
func (r *review) reviewLoad(p *source.Process, call int) {
	memory := r.Name(r.Find(call+2, ",") + 1)
	fills, isLoaded := map[string]bool{}, false // the netlist tells which branches are taken
	for _, c := range r.elaborated.Cells {
		if strings.HasPrefix(c.Type, "$meminit") && c.memory() == memory {
			src := c.Attributes["src"] // of a file, an older Yosys has none
			fills[r.place(src, "")], isLoaded = true, isLoaded || strings.HasSuffix(src, ":0.0-0.0") || r.place(src, "") == r.Where(call)
		}
	}
	for _, other := range r.Processes {
		for _, write := range other.Writes {
			if write.Name == memory && (other != p || write.First < call) && other.Module == p.Module && isLoaded && fills[r.Where(write.First)] {
				r.doubtAt(doubtOrder, write.First, "Yosys lets this first value of %s win over the file of %s; put it under `ifndef FORMAL", memory, r.At(call))
			}
		}
	}
}

// reviewSample finds a concurrent property, or a function such as $past, that Yosys applies to a value from after a blocking assignment, and not from before the edge.
func (r *review) reviewSample(p *source.Process, call int) {
	for i := call + 2; i < r.After(call+1); i++ {
		// An index may be the variable of a loop.
		if r.Is(i, "[") {
			i = r.After(i) - 1
		} else if slices.ContainsFunc(p.Writes, func(write source.Access) bool { return write.Blocking && write.Name == r.Name(i) }) {
			r.doubtAt(doubtOrder, i, "%s samples %s after its blocking assignment in the model, but before it in a simulator", r.At(call), r.At(i))
		}
	}
}

// mayShareBits reports whether two accesses are to one variable, and not to distinct constant bits of it.
func (r *review) mayShareBits(a, b source.Access) bool {
	isBit := func(a source.Access) bool {
		return a.End == a.First+4 && r.Is(a.First+1, "[") && r.Name(a.First+2) == ""
	}
	return a.Name == b.Name && (!isBit(a) || !isBit(b) || r.At(a.First+2) == r.At(b.First+2))
}
