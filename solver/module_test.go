package solver_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

// The program of the manual must build and run in a module of its own.
func TestFromAnotherModule(t *testing.T) {
	const module = "github.com/bitcraig/bitcraig"
	checkout, dir := must(filepath.Abs("..")), t.TempDir()
	read := func(name string) string { return string(must(os.ReadFile(filepath.Join(checkout, name)))) }
	program := regexp.MustCompile("(?s)```go\r?\n(package main.*?)```").FindStringSubmatch(read("docs/api.md"))
	require.NotNil(t, program)
	for name, text := range map[string]string{
		"main.go": program[1],
		"go.sum":  read("go.sum"),
		"go.mod": strings.Replace(read("go.mod"), module, "example.com/client", 1) +
			fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, checkout),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	run := exec.Command(testenv.Need(t, "go"), "run", ".")
	run.Dir, run.Env = dir, append(os.Environ(), "GOWORK=off")
	output, err := run.CombinedOutput()
	require.NoError(t, err, "%s", output)
	assert.Equal(t, "(bvult a b)\n", string(output))
}
