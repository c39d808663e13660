package proof

import "math/bits"

// A bitset is a set of the IDs below 64 times its length.
type bitset []uint64

func (b bitset) has(id ID) bool { return b[id/64]>>(id%64)&1 != 0 }
func (b bitset) set(id ID)      { b[id/64] |= 1 << (id % 64) }
func (b bitset) unset(id ID)    { b[id/64] &^= 1 << (id % 64) }

// descending yields the members from the largest down, those included that
// are added below the current one on the way.
func (b bitset) descending(yield func(ID) bool) {
	for i := len(b) - 1; i >= 0; i-- {
		for word := b[i]; word != 0; {
			bit := bits.Len64(word) - 1
			if !yield(ID(64*i + bit)) {
				return
			}
			word = b[i] & (1<<bit - 1)
		}
	}
}

// members lists the set in ascending order.
func (b bitset) members() []ID {
	n := 0
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	ids := make([]ID, n)
	for id := range b.descending {
		n--
		ids[n] = id
	}
	return ids
}
