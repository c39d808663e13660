package spelling

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyANearNameIsSuggested(t *testing.T) {
	names := slices.Values([]string{"x", "seed", "need", "check-sat", "Bool"})
	for word, want := range map[string]string{
		"sede": "seed", "feed": "seed", "chek-sta": "check-sat", "bool": "Bool", "y": "", "solve": "", "": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		assert.Equal(t, want, Suggest(word, names), word)
	}
}
