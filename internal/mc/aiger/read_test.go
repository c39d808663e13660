package aiger

import (
	"context"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var faults = map[string]string{
	"":                                       `line 1: expected aag or aig, found ""`,
	"aag 1 1\n":                              `line 1: expected five to nine counts, found "1 1"`,
	"aag 1 1 0 0 -1\n":                       `line 1: expected five to nine counts, found "-1"`,
	"aag 99999999999 0 0 0 0\n":              "line 1: the number 99999999999 is too large",
	"aag 99999999 0 0 0 0\n":                 "line 1: a model may have at most 33554432 variables",
	"aig 9999999 9999999 0 0 0\n":            "line 1: a model may have at most 4194304 inputs",
	"aig 2 1 0 0 0\n":                        "line 1: the header has 2 variables, but 1 inputs, latches and gates",
	"aig 1 1 0 1 0\r\n2\r\n":                 "line 1: the line ends of this binary file were converted",
	"aag 1 1 0 1 0\n2\n":                     "line 3: expected one literal, but the file ends",
	"aag 1 1 0 1 0\n2\n4\n":                  "line 3: literal 4 is above 3",
	"aag 2 1 0 1 0\n2\n5\n":                  "line 3: literal 5 is no input, latch or gate",
	"aag 2 2 0 0 0\n2\n2\n":                  "line 3: literal 2 is defined twice",
	"aag 1 1 0 0 0\n0\n":                     "line 2: literal 0 cannot be defined",
	"aag 1 0 1 0 0\n2\n":                     "line 2: expected a latch, its next value",
	"aag 1 0 1 0 0\n2 2 3\n":                 `line 2: the initial value of "l0" is defined in a circle`,
	"aag 2 0 0 0 1\n2 4 1\n":                 "line 2: literal 4 is no input, latch or gate",
	"aag 2 0 0 0 2\n2 4 1\n4 1 3\n":          "line 3: gate 4 depends on itself",
	"aag 3 1 0 0 1\n2\n4 2 2\n6 4 4\n":       "line 4: expected a symbol or c",
	"aag 1 1 0 0 0\n2\ni1 x\n":               `line 3: the symbol is for "i1", which the model does not have`,
	"aig 2 1 0 1 1\n4\n\x02":                 "line 2: the file is cut short in gate 4",
	"aig 2 1 0 1 1\n4\n\x00\x00":             "line 2: gate 4, which follows this line, has an argument that is not below it",
	"aig 2 1 0 1 1\n4\n\x02\x03":             "line 2: gate 4, which follows this line, has an argument that is not below it",
	"aig 2 0 1 0 1 1\n2\n2":                  "line 3: the file is cut short",
	"aig 11 11 0 0 0 1\n2":                   "line 2: the file is cut short",
	"aag 1 1 0 0 0 0 0 1\n2\n999999999\n2\n": "line 5: expected one literal, but the file ends",
}

func TestFaultsAreLocated(t *testing.T) {
	for text, fault := range faults {
		_, err := Read(t.Context(), strings.NewReader(text))
		var located *btor2.Error
		require.ErrorAs(t, err, &located, "%q", text)
		assert.Contains(t, err.Error(), fault)
	}
	_, err := Read(t.Context(), strings.NewReader("aag 1 1 0 0 0\n"+strings.Repeat("2", maxLineBytes)+"\n"))
	assert.ErrorContains(t, err, "line 2: a line may have at most")
}

func TestOutputsArePropertiesOnlyInOlderFiles(t *testing.T) {
	for text, bads := range map[string][]string{
		"aag 1 1 0 2 0\n2\n2\n3\no1 a b\n":       {"o0", "a_b"},
		"aag 1 1 0 1 0 1\n2\n2\n3\nb0 x\nc\n2 x": {"x"},
		"aag 1 1 0 1 0 0 0 1\n2\n2\n1\n3\n":      nil,
		"aig 1 1 0 1 0\n2\ncn\x00\x00\x01":       {"o0"},
	} {
		m, err := Read(t.Context(), strings.NewReader(text))
		require.NoError(t, err)
		var names []string
		for _, bad := range m.Bads {
			names = append(names, bad.Name)
		}
		assert.Equal(t, bads, names)
	}
}

func TestLargerGatesAreFound(t *testing.T) {
	m, err := Read(t.Context(), strings.NewReader("aag 8 3 0 2 5\n2\n4\n6\n12\n16\n8 2 4\n10 3 6\n12 9 11\n14 3 5\n16 9 15\n"))
	require.NoError(t, err)
	assert.Equal(t, []term.Op{term.Ite, term.Xor}, []term.Op{m.Store.Op(m.Bads[0].Term), m.Store.Op(m.Bads[1].Term)})
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Read(ctx, io.MultiReader(strings.NewReader("aag 0 0 0 1 0\n"), strings.NewReader(strings.Repeat("\n", 1<<20))))
	assert.ErrorIs(t, err, context.Canceled)
}

func FuzzRead(f *testing.F) {
	for text := range faults {
		f.Add(text)
	}
	f.Add("aig 3 1 1 0 1 1 1\n6 2\n6\n3\n\x02\x02i0 x\nc\n")
	manyInputs := regexp.MustCompile(`^\s*aig\s+\d+\s+0*[1-9]\d{4,6}\s`)
	f.Fuzz(func(t *testing.T, text string) {
		if manyInputs.MatchString(text) {
			t.Skip("a valid model, but one that takes the fuzzer too long")
		}
		m, err := Read(t.Context(), strings.NewReader(text))
		if err != nil {
			var located *btor2.Error
			require.ErrorAs(t, err, &located)
		} else if len(m.Bads) > 0 {
			if trace, err := m.Replay(t.Context(), []int{0}, 2, func(int, term.ID) term.ID { return term.True }); err == nil {
				require.NoError(t, m.WriteWitness(io.Discard, trace))
			}
		}
	})
}
