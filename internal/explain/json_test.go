package explain

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The stored report is what release 0.1.0 wrote for the same script.
func TestAReaderOfVersion1FindsEveryField(t *testing.T) {
	stored, err := os.ReadFile(filepath.Join("testdata", "order-0.1.0.json"))
	require.NoError(t, err)
	then, now := fieldsOf(t, string(stored)), fieldsOf(t, written(t, explained(t, example(t, "order")).WriteJSON))
	require.Contains(t, then, "/queries/*/cuts/*/shared/*/reads/*/*")
	for path, value := range then {
		assert.IsType(t, value, now[path], path)
	}
	for _, path := range []string{"/version", "/checks/*/result", "/queries/*/parts/*/parent", "/queries/*/cuts/*/shared/*/width"} {
		assert.Equal(t, then[path], now[path], path)
	}
}

// fieldsOf returns the last value at each path of a JSON text, with a * for any index.
func fieldsOf(t *testing.T, text string) map[string]any {
	var root any
	require.NoError(t, json.Unmarshal([]byte(text), &root))
	fields := map[string]any{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		switch fields[path] = value; value := value.(type) {
		case map[string]any:
			for key, member := range value {
				visit(path+"/"+key, member)
			}
		case []any:
			for _, item := range value {
				visit(path+"/*", item)
			}
		}
	}
	visit("", root)
	return fields
}
