package table

import "slices"

// Map returns the image of each element, in order. That of an empty list is nil.
func Map[T, U any](list []T, image func(T) U) []U {
	images := slices.Grow([]U(nil), len(list))
	for _, x := range list {
		images = append(images, image(x))
	}
	return images
}

// Range returns the numbers from first up to end, without that.
func Range(first, end int) []int {
	list := make([]int, end-first)
	for i := range list {
		list[i] = first + i
	}
	return list
}
