package table

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPlacesSurviveGrowth(t *testing.T) {
	var names Table[uint32, string]
	first := names.At(3)
	names.Set(1<<24, "far")
	*first = "near"
	assert.Equal(t, "near", names.Get(3))
	assert.Equal(t, "far", names.Get(1<<24))
	for _, unset := range []uint32{4, 1 << 12, 1 << 30} {
		assert.Empty(t, names.Get(unset))
	}
}

func TestListKeepsValuesInPlace(t *testing.T) {
	var list List[uint32, int]
	first := list.At(list.Add(-1))
	for i := 1; i < 3*pageSize; i++ {
		assert.EqualValues(t, i, list.Add(-i))
	}
	assert.Equal(t, 3*pageSize, list.Len())
	assert.Equal(t, -pageSize, *list.At(pageSize))
	assert.Same(t, first, list.At(0))
}

func TestMapAndRange(t *testing.T) {
	assert.Equal(t, []int{4, 9}, Map(Range(2, 4), func(n int) int { return n * n }))
	assert.Nil(t, Map(Range(2, 2), func(n int) int { return n }))
}
