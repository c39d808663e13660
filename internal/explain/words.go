package explain

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const ellipsis = "…"

// printable escapes whatever a terminal would obey or hide.
func printable(text string) string {
	var out strings.Builder
	for _, c := range text {
		if unicode.IsPrint(c) {
			out.WriteRune(c)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	return out.String()
}

// clip shortens text to so many characters.
func clip(text string, longest int) string {
	if len(text) <= longest || utf8.RuneCountInString(text) <= longest {
		return text
	}
	return fmt.Sprintf("%.*s%s", longest-1, text, ellipsis)
}

// columns returns the room that text takes on a terminal, at most.
func columns(text string) (n int) {
	for _, c := range text {
		if n++; c >= utf8.RuneSelf {
			if kind := width.LookupRune(c).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
				n++
			}
		}
	}
	return n
}

func bareName(store *term.Store, u term.ID) string {
	name := store.Name(u)
	if len(name) >= 2 && name[0] == '|' && name[len(name)-1] == '|' {
		return name[1 : len(name)-1]
	}
	return name
}

// spellSymbol quotes a name that could be taken for anything else.
func spellSymbol(store *term.Store, u term.ID) string {
	name := bareName(store, u)
	plain := name != "" && name != "true" && name != "false"
	for i, c := range name {
		plain = plain && (unicode.IsLetter(c) || c == '_' || i > 0 && strings.ContainsRune("0123456789.@$#", c))
	}
	if plain {
		return name
	}
	return strconv.Quote(name)
}

// spellNumber writes large numbers, and masks, in hexadecimal.
func spellNumber(v term.Value, mask bool) string {
	n, fits := v.Uint64()
	switch {
	case v.Width() == 0:
		return v.String()
	case fits && (n < 10 || n < 10_000 && !mask):
		return strconv.FormatUint(n, 10)
	}
	return "0x" + v.Big().Text(16)
}

// spellSized writes a constant with its width, as Verilog does.
func spellSized(v term.Value) string {
	number := spellNumber(v, false)
	if digits, hexadecimal := strings.CutPrefix(number, "0x"); hexadecimal {
		return fmt.Sprintf("%d'h%s", v.Width(), digits)
	} else if v.Width() > 0 {
		return fmt.Sprintf("%d'd%s", v.Width(), number)
	}
	return number
}
