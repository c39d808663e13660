package main

import (
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

func TestCheck(t *testing.T) { runScripts(t, "testdata/check") }

func TestCheckTakesVerilogToBothVerdicts(t *testing.T) {
	testenv.Need(t, "yosys")
	testenv.Need(t, "z3")
	runScripts(t, "testdata/verilog")
}

func TestFormatsAreFoundFromTheContent(t *testing.T) {
	zip := func(text string) string {
		var zipped strings.Builder
		w := gzip.NewWriter(&zipped)
		_, err := io.WriteString(w, text)
		require.NoError(t, errors.Join(err, w.Close()))
		return zipped.String()
	}
	const binary = "aig 7 6 0 1 1\n14\n\r\x01" // whose \r is part of a gate
	for saved, want := range map[string]struct {
		format
		content string
	}{
		binary:                       {formatAIGER, binary},
		zip(binary):                  {formatAIGER, binary},
		zip("\xef\xbb\xbfaag 0\r\n"): {formatAIGER, "aag 0\n"},
		"\xff\xfe/\x00/\x00":         {formatVerilog, "//"},
		"\nmodule m;":                {formatVerilog, "\nmodule m;"},
		"; aag 0\n":                  {formatBTOR2, "; aag 0\n"},
	} {
		kind, in, err := sniff(strings.NewReader(saved))
		require.NoError(t, err)
		content, err := io.ReadAll(in)
		require.NoError(t, err)
		require.Equal(t, want.format, kind, "%q", saved)
		require.Equal(t, want.content, string(content))
	}

	_, _, err := sniff(strings.NewReader("\xef\xbb\xbf" + binary))
	require.ErrorContains(t, err, "saved as text")
	zipped := zip("1 sort bitvec 1\n")
	_, in, err := sniff(strings.NewReader(zipped[:len(zipped)-4]))
	require.NoError(t, err)
	_, err = io.ReadAll(in)
	require.ErrorContains(t, err, "cut short")
}
