package mc

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAbstractionsGoBeforeAnyEngine(t *testing.T) {
	for _, engine := range []string{"local:kind", "local:imc", "local:pdr-words", "relation:kind", "relation:ic3ia", "local:relation:pdr-lazy"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			decided := uint64(0)
			for seed := range *toys / 2 {
				m := randomToy(seed)
				depth, result := m.shortestBadRun(), checkBounded(t, m.String(), engine)
				if result.Trace != nil || result.Certificate != nil {
					decided++
					require.Equal(t, depth >= 0, result.Trace != nil, "seed %d:\n%s", seed, m)
				} else {
					require.True(t, depth < 0 || depth > 8, "seed %d:\n%s", seed, m)
				}
			}
			assert.Greater(t, decided, *toys/4)
		})
	}
}

func TestBadEngineNames(t *testing.T) {
	for _, name := range []string{"", "local", "local:", ":pdr", "pdr:local", "pdr:pdr", "local:local:pdr", "Local:pdr"} {
		assert.ErrorContains(t, CheckEngine(name), "unknown engine", name)
	}
}
