package term

// A cellTree is a persistent map between constants: a digital search tree whose
// nodes lie in a forest. A write copies one path, so a chain of n stores costs n log n. 0 is empty.
type cellTree uint32

type cell struct {
	index, element ID
	below          [2]cellTree
}

type forest []cell

// route spreads IDs, which lie close together, over all paths.
func route(index ID) uint32 { return uint32(index) * 0x9e3779b1 }

// get returns the element at index, or None.
func (f forest) get(tree cellTree, index ID) ID {
	for path := route(index); tree != 0; path <<= 1 {
		if c := &f[tree-1]; c.index == index {
			return c.element
		}
		tree = f[tree-1].below[path>>31]
	}
	return None
}

func (f *forest) with(tree cellTree, index, element ID, path uint32) cellTree {
	c := cell{index: index}
	if tree != 0 {
		c = (*f)[tree-1]
	}
	if c.index == index {
		c.element = element
	} else {
		c.below[path>>31] = f.with(c.below[path>>31], index, element, path<<1)
	}
	*f = append(*f, c)
	return cellTree(len(*f))
}

func (f forest) appendIndices(indices []ID, tree cellTree) []ID {
	if tree == 0 {
		return indices
	}
	c := f[tree-1]
	return f.appendIndices(f.appendIndices(append(indices, c.index), c.below[0]), c.below[1])
}
