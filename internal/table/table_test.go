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
