package sat

// A heap orders variables by a score that grows with each conflict they take
// part in and decays exponentially (VSIDS). It is allocated on first use.
type heap struct {
	entries   []heapEntry
	nodes     []heapNode // by variable
	increment float32
}

// A heapEntry repeats the score, so that sifting stays within the entries.
type heapEntry struct {
	score float32
	v     variable
}

type heapNode struct {
	score float32
	slot  uint32 // index in entries plus one, or 0 if absent
}

const (
	scoreDecay = 0.95 // MiniSat's
	maxScore   = 1e30 // well within a float32
)

func (h *heap) grow(vars int) {
	h.nodes = append(h.nodes, make([]heapNode, vars-len(h.nodes))...)
}

func (h *heap) clear() {
	for _, e := range h.entries {
		h.nodes[e.v].slot = 0
	}
	h.entries = h.entries[:0]
}

func (h *heap) push(v variable) {
	if h.nodes[v].slot == 0 {
		h.entries = append(h.entries, heapEntry{})
		h.up(uint32(len(h.entries)-1), heapEntry{h.nodes[v].score, v})
	}
}

func (h *heap) pop() {
	entries, nodes := uncheck(h.entries), uncheck(h.nodes)
	n := uint32(len(h.entries) - 1)
	e := h.entries[n]
	h.nodes[h.entries[0].v].slot = 0
	h.entries = h.entries[:n]
	if n == 0 {
		return
	}
	i := uint32(0)
	for child := uint32(1); child < n; child = 2*i + 1 {
		if child+1 < n && entries.at(child+1).score > entries.at(child).score {
			child++
		}
		larger := *entries.at(child)
		if larger.score <= e.score {
			break
		}
		*entries.at(i), nodes.at(uint32(larger.v)).slot = larger, i+1
		i = child
	}
	*entries.at(i), nodes.at(uint32(e.v)).slot = e, i+1
}

// up places e at index i or above.
func (h *heap) up(i uint32, e heapEntry) {
	entries, nodes := uncheck(h.entries), uncheck(h.nodes)
	for i > 0 {
		parent := *entries.at((i - 1) / 2)
		if parent.score >= e.score {
			break
		}
		*entries.at(i), nodes.at(uint32(parent.v)).slot = parent, i+1
		i = (i - 1) / 2
	}
	*entries.at(i), nodes.at(uint32(e.v)).slot = e, i+1
}

func (h *heap) bump(vars []variable) {
	for _, v := range vars {
		node := &h.nodes[v]
		node.score += h.increment
		if node.slot != 0 {
			h.up(node.slot-1, heapEntry{node.score, v})
		}
	}
	if h.increment /= scoreDecay; h.increment > maxScore {
		h.rescale()
	}
}

func (h *heap) rescale() {
	for i := range h.nodes {
		h.nodes[i].score /= maxScore
	}
	for i := range h.entries {
		h.entries[i].score /= maxScore
	}
	h.increment /= maxScore
}
