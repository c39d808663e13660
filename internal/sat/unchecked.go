package sat

import "unsafe"

// An unchecked is a slice without bounds checks, for the innermost loops. Like
// any copy of a slice, it goes stale when the original is reallocated.
type unchecked[T any] struct{ first *T }

func uncheck[T any](s []T) unchecked[T] { return unchecked[T]{unsafe.SliceData(s)} }

func (u unchecked[T]) at(i uint32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(u.first), uintptr(i)*unsafe.Sizeof(*u.first)))
}

// header returns the header of c, until the arena grows or is compacted.
func (a arena) header(c clauseRef) *header { return (*header)(unsafe.Pointer(&a[c])) }

// headerAt is header for an unchecked arena.
func headerAt(a unchecked[lit], c clauseRef) *header {
	return (*header)(unsafe.Pointer(a.at(uint32(c))))
}

// lits returns the literals that follow h in the arena.
func (h *header) lits() unchecked[lit] {
	return unchecked[lit]{(*lit)(unsafe.Add(unsafe.Pointer(h), unsafe.Sizeof(*h)))}
}
