// Package testenv finds the outside programs that some tests compare against.
package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// Need returns the path of a program. Without it the test is skipped, except
// in CI, where a missing program must not pass for a green test.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err == nil {
		return path
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is required in CI: %v", program, err)
	}
	t.Skipf("skipped: %s is not installed", program)
	return ""
}
