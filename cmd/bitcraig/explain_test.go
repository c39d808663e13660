package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExplain(t *testing.T) { runScripts(t, "testdata/explain") }

func TestColourNeedsATerminalAndNoObjection(t *testing.T) {
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	assert.True(t, wantsColour(true))
	assert.False(t, wantsColour(false))
	t.Setenv("NO_COLOR", "1")
	assert.False(t, wantsColour(true))
}
