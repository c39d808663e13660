package mc

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// reservedWords are those of SMT-LIB that are no operator of ours, and then what cvc5 and Z3 keep for themselves over bit-vectors.
const reservedWords = `true false ! _ as let exists forall lambda match par const Bool BitVec Array BINARY DECIMAL HEXADECIMAL NUMERAL STRING
	assert echo exit pop push reset
	include simplify is update char eqrange bvite bvultbv bvsltbv bv2nat bv2int int2bv nat2bv
	if iff implies equals equiv bit0 bit1 bit2bool mkbv`

// commandPrefixes start every command that has a hyphen.
var commandPrefixes = []string{"block-", "check-", "declare-", "define-", "find-", "get-", "reset-", "set-"}

// A namer turns the names of signals into distinct symbols that solvers accept.
type namer map[string]bool

func newNamer() namer {
	taken := namer{}
	for word := range strings.FieldsSeq(reservedWords) {
		taken[word] = true
	}
	for _, op := range term.Operators() {
		taken[op.Name()] = true
	}
	return taken
}

// take returns name, or the nearest that is legal and still free.
func (taken namer) take(name string) string {
	name = strings.Map(func(c rune) rune {
		if c == '|' || c == '\\' || c > unicode.MaxASCII || !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, name)
	startsWith := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	if name == "" || startsWith(".") || startsWith("@") || startsWith("-") || slices.ContainsFunc(commandPrefixes, startsWith) {
		name = "_" + name
	}
	for base, n := name, 2; taken[name]; n++ {
		name = fmt.Sprint(base, "#", n)
	}
	taken[name] = true
	return name
}
