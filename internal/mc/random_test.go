package mc

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A toy is a small model with its own semantics on machine integers, so that
// searching it shares no code with the checker. Node i has id i+firstID.
type toy struct {
	nodes                             []toyNode
	states, inputs, constraints, bads []int
	init, next                        map[int]int
	addressBits                       int // of its arrays in the file, though it reaches only the first cells
}

type toyNode struct {
	keyword string
	width   int
	args    []int
	value   int
}

const (
	toyWidth = 3
	firstID  = 10
	// An array is as wide as its two cells of toyWidth bits together, which also is the id of its sort.
	toyArray = 2 * toyWidth
)

func randomToy(seed uint64) *toy {
	r := rand.New(rand.NewPCG(seed, 1))
	m := &toy{init: map[int]int{}, next: map[int]int{}}
	add := func(keyword string, width int, args ...int) int {
		m.nodes = append(m.nodes, toyNode{keyword, width, args, r.IntN(1 << width)})
		return len(m.nodes) - 1
	}
	oneOf := func(words ...string) string { return words[r.IntN(len(words))] }
	for _, width := range []int{toyWidth, toyWidth, 1, []int{1, toyWidth}[r.IntN(2)]} {
		m.states = append(m.states, add("state", width))
	}
	m.inputs = []int{add("input", 1), add("input", []int{1, 1, toyWidth}[r.IntN(3)])}

	var expression func(width, depth int, leaves []int) int
	expression = func(width, depth int, leaves []int) int {
		sub := func(width int) int { return expression(width, depth-1, leaves) }
		switch choice := r.IntN(6); {
		case depth == 0 || choice == 0:
			for _, i := range r.Perm(len(leaves)) {
				if m.nodes[leaves[i]].width == width && r.IntN(5) > 0 {
					return leaves[i]
				}
			}
			return add("constd", width)
		case choice == 1:
			return add("ite", width, sub(1), sub(width), sub(width))
		case choice < 4 && width == 1:
			return add(oneOf("eq", "ult"), 1, sub(toyWidth), sub(toyWidth))
		}
		return add(oneOf("add", "sub", "and", "or", "xor", "mul"), width, sub(width), sub(width))
	}
	leaves := append(append([]int{}, m.states...), m.inputs...)
	for i, s := range m.states {
		width := m.nodes[s].width
		switch choice := r.IntN(12); {
		case choice == 0:
			m.init[s] = expression(width, 1, m.states[:i])
		case choice > 1:
			m.init[s] = add("constd", width)
		}
		switch choice := r.IntN(12); {
		case choice < 5: // counters make deep runs
			m.next[s] = add("ite", width, expression(1, 2, leaves), add("add", width, s, add("constd", width)), s)
		case choice < 11:
			m.next[s] = expression(width, 2, leaves)
		}
	}
	for range r.IntN(4) / 2 {
		m.constraints = append(m.constraints, add("or", 1, expression(1, 2, leaves), expression(1, 1, leaves)))
	}
	is := func(s int) int { return add("eq", 1, m.states[s], add("constd", toyWidth)) }
	for range 1 + r.IntN(2) {
		m.bads = append(m.bads, add("and", 1, add("and", 1, is(0), is(1)), expression(1, 1, leaves)))
	}
	return m
}

func (m *toy) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "1 sort bitvec 1\n%d sort bitvec %[1]d\n", toyWidth) // a sort's id is its width
	if m.addressBits > 0 {
		fmt.Fprintf(&text, "5 sort bitvec %d\n%d sort array 5 %d\n", m.addressBits, toyArray, toyWidth)
	}
	id := firstID
	line := func(words ...any) {
		fmt.Fprintln(&text, append([]any{id}, words...)...)
		id++
	}
	for _, n := range m.nodes {
		words := []any{n.keyword, n.width}
		for _, arg := range n.args {
			words = append(words, arg+firstID)
		}
		switch n.keyword {
		case "constd":
			words = append(words, n.value)
		case "uext": // a bit as an address
			words[1] = 5
			words = append(words, m.addressBits-1)
		}
		line(words...)
	}
	for _, s := range m.states {
		if value, has := m.init[s]; has {
			line("init", m.nodes[s].width, s+firstID, value+firstID)
		}
		if value, has := m.next[s]; has {
			line("next", m.nodes[s].width, s+firstID, value+firstID)
		}
	}
	for _, c := range m.constraints {
		line("constraint", c+firstID)
	}
	for _, b := range m.bads {
		line("bad", b+firstID)
	}
	return text.String()
}

// evaluate returns the value of each node, given the bits of the states and then the inputs.
func (m *toy) evaluate(bits int) []int {
	values := make([]int, len(m.nodes))
	for i, n := range m.nodes {
		var a [3]int
		for j, arg := range n.args {
			a[j] = values[arg]
		}
		v := n.value
		switch n.keyword {
		case "state", "input":
			v, bits = bits, bits>>n.width
		case "ite":
			v = a[2-a[0]]
		case "eq":
			v = 1 - min(a[0]^a[1], 1)
		case "ult":
			v = (a[0] - a[1]) >> toyWidth
		case "add":
			v = a[0] + a[1]
		case "sub":
			v = a[0] - a[1]
		case "and":
			v = a[0] & a[1]
		case "or":
			v = a[0] | a[1]
		case "xor":
			v = a[0] ^ a[1]
		case "not":
			v = ^a[0]
		case "uext":
			v = a[0]
		case "read":
			v = a[0] >> (toyWidth * a[1])
		case "write":
			v = a[0]&^((1<<toyWidth-1)<<(toyWidth*a[1])) | a[2]<<(toyWidth*a[1])
		case "mul":
			v = a[0] * a[1]
		}
		values[i] = v & (1<<n.width - 1)
	}
	return values
}

func (m *toy) bitsOf(nodes []int) (bits int) {
	for _, n := range nodes {
		bits += m.nodes[n].width
	}
	return bits
}

// allowed returns every state that agrees with the functions on the given values.
func (m *toy) allowed(functions map[int]int, values []int) []int {
	states, shift := []int{0}, 0
	for _, s := range m.states {
		var longer []int
		for v := range 1 << m.nodes[s].width {
			f, has := functions[s]
			wanted := values[f]
			if m.nodes[f].width < m.nodes[s].width { // one word for both cells
				wanted |= wanted << toyWidth
			}
			if !has || wanted == v {
				for _, state := range states {
					longer = append(longer, state|v<<shift)
				}
			}
		}
		states, shift = longer, shift+m.nodes[s].width
	}
	return states
}

// shortestBadRun searches breadth first, and returns the number of steps or -1.
func (m *toy) shortestBadRun() int {
	stateBits := m.bitsOf(m.states)
	depths := map[int]int{}
	var queue []int
	for state := range 1 << stateBits {
		if slices.Contains(m.allowed(m.init, m.evaluate(state)), state) {
			depths[state], queue = 0, append(queue, state)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for input := range 1 << m.bitsOf(m.inputs) {
			values := m.evaluate(queue[0] | input<<stateBits)
			if slices.ContainsFunc(m.constraints, func(c int) bool { return values[c] == 0 }) {
				continue
			}
			if slices.ContainsFunc(m.bads, func(b int) bool { return values[b] == 1 }) {
				return depths[queue[0]]
			}
			for _, next := range m.allowed(m.next, values) {
				if _, seen := depths[next]; !seen {
					depths[next], queue = depths[queue[0]]+1, append(queue, next)
				}
			}
		}
	}
	return -1
}
