package textfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const clean = "(echo \"Ünï 漢 😀\")\n\n; two\n(exit)"

func inUTF16(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func zipped(t *testing.T, text string) string {
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return buffer.String()
}

func savedForms(t *testing.T) map[string]string {
	windows := strings.ReplaceAll(clean, "\n", "\r\n")
	return map[string]string{
		"clean":              clean,
		"CRLF":               windows,
		"CR":                 strings.ReplaceAll(clean, "\n", "\r"),
		"mark":               "\ufeff" + clean,
		"PowerShell":         inUTF16(binary.LittleEndian, "\ufeff"+windows),
		"UTF-16BE":           inUTF16(binary.BigEndian, "\ufeff"+clean),
		"unmarked UTF-16LE":  inUTF16(binary.LittleEndian, clean),
		"unmarked UTF-16BE":  inUTF16(binary.BigEndian, clean),
		"gzip":               zipped(t, clean),
		"gzip of PowerShell": zipped(t, inUTF16(binary.LittleEndian, "\ufeff"+windows)),
	}
}

func TestSavedFormsReadAsClean(t *testing.T) {
	for name, saved := range savedForms(t) {
		assert.NoError(t, iotest.TestReader(NewReader(strings.NewReader(saved)), []byte(clean)), name)
		assert.NoError(t, iotest.TestReader(NewReader(iotest.OneByteReader(strings.NewReader(saved))), []byte(clean)), name)
	}
}

func TestOtherBytesPass(t *testing.T) {
	for _, text := range []string{"", "x", "\xef", "\xff; caf\xe9"} {
		assert.NoError(t, iotest.TestReader(NewReader(strings.NewReader(text)), []byte(text)))
	}
}

// An openPipe stands for a writer that waits for our reply.
type openPipe struct{ *testing.T }

func (p openPipe) Read([]byte) (int, error) {
	p.Error("the reader waits for input that it does not need")
	return 0, io.EOF
}

func TestReadingDoesNotWaitForMore(t *testing.T) {
	for name, saved := range savedForms(t) {
		if !strings.HasPrefix(name, "gzip") {
			r := NewReader(io.MultiReader(strings.NewReader(saved), openPipe{t}))
			_, err := io.ReadAtLeast(r, make([]byte, 1000), len(clean))
			assert.NoError(t, err, name)
		}
	}
}

func TestDamageIsAnError(t *testing.T) {
	archive := zipped(t, clean)
	for damaged, want := range map[string]string{
		archive[:len(archive)-9]: "cut short",
		"\x1f\x8bnot an archive": "gzip header",
		"\xff\xfea\x00b":         "cut short",
		"\xff\xfea\x00\x00\xd8":  "cut short",
		"\xff\xfe\x00\xd8a\x00":  "surrogate",
	} {
		_, err := io.ReadAll(NewReader(strings.NewReader(damaged)))
		assert.ErrorContains(t, err, want)
	}
}
