package main

import (
	"testing"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

func TestProofFiles(t *testing.T) { runScripts(t, "testdata/proof") }

func TestCadicalAsOutsideSolver(t *testing.T) {
	testenv.Need(t, "cadical")
	runScripts(t, "testdata/cadical")
}
