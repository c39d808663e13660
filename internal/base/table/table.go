// Package table maps dense ids to values. A table costs memory only near the
// ids that it holds, so a pass over a small corner of a large graph stays small.
package table

const (
	pageBits = 8
	pageSize = 1 << pageBits
)

// A Table gives the zero value for keys that were never set. The zero Table is empty.
type Table[K ~uint32, V any] struct {
	pages []*[pageSize]V
}

// Get returns the value at key.
func (t *Table[K, V]) Get(key K) (value V) {
	if p := uint(key >> pageBits); p < uint(len(t.pages)) && t.pages[p] != nil {
		return t.pages[p][key%pageSize]
	}
	return value
}

// Set stores value at key.
func (t *Table[K, V]) Set(key K, value V) { *t.At(key) = value }

// At returns the place of key's value, which stays valid as the table grows.
func (t *Table[K, V]) At(key K) *V {
	p := int(key >> pageBits)
	if p >= len(t.pages) || t.pages[p] == nil {
		t.addPage(p)
	}
	return &t.pages[p][key%pageSize]
}

func (t *Table[K, V]) addPage(p int) {
	if p >= len(t.pages) {
		t.pages = append(t.pages, make([]*[pageSize]V, p+1-len(t.pages))...)
	}
	t.pages[p] = new([pageSize]V)
}
