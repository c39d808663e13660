// Package persistent has maps between ids that keep their old versions. An update
// copies one path of a digital search tree, so a chain of n updates costs n log n.
package persistent

// A Map is one version in a Forest. The zero Map is empty.
type Map uint32

type node[ID ~uint32] struct {
	key, value ID
	below      [2]Map
}

// A Forest holds maps. The zero Forest has only the empty one.
type Forest[ID ~uint32] struct{ nodes []node[ID] }

// route spreads ids, which lie close together, over all paths.
func route[ID ~uint32](key ID) uint32 { return uint32(key) * 0x9e3779b1 }

// Get returns the value at key, or 0.
func (f *Forest[ID]) Get(m Map, key ID) ID {
	for path := route(key); m != 0; path <<= 1 {
		n := &f.nodes[m-1]
		if n.key == key {
			return n.value
		}
		m = n.below[path>>31]
	}
	return 0
}

// With returns m with value at key.
func (f *Forest[ID]) With(m Map, key, value ID) Map { return f.with(m, key, value, route(key)) }

func (f *Forest[ID]) with(m Map, key, value ID, path uint32) Map {
	n := node[ID]{key: key}
	if m != 0 {
		n = f.nodes[m-1]
	}
	if n.key == key {
		n.value = value
	} else {
		n.below[path>>31] = f.with(n.below[path>>31], key, value, path<<1)
	}
	f.nodes = append(f.nodes, n)
	return Map(len(f.nodes))
}

// AppendKeys appends the keys of m, in an order that depends only on its updates.
func (f *Forest[ID]) AppendKeys(keys []ID, m Map) []ID {
	if m == 0 {
		return keys
	}
	n := f.nodes[m-1]
	return f.AppendKeys(f.AppendKeys(append(keys, n.key), n.below[0]), n.below[1])
}
