// Package spelling helps to word messages: it counts nouns, and finds the name that a mistyped word was meant to be.
package spelling

import (
	"fmt"
	"iter"
	"strings"
)

const (
	longestWord    = 64 // longer ones are generated, not typed, and the distance is quadratic
	lettersPerSlip = 3  // with more slips than that, short names are all near each other
	mostSlips      = 3
)

// Suggest returns the clause of an error message that names the candidate
// nearest to a mistyped word, or nothing if none is near. The first wins a tie.
func Suggest(word string, candidates iter.Seq[string]) string {
	if len(word) > longestWord {
		return ""
	}
	nearest, least := "", min(max(len(word)/lettersPerSlip, 1), mostSlips)+1
	for candidate := range candidates {
		if gap := len(candidate) - len(word); -least < gap && gap < least {
			// To replace every character is to write another word.
			if d := distance(strings.ToLower(word), strings.ToLower(candidate)); d < least && d < max(len(word), len(candidate)) {
				nearest, least = candidate, d
			}
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + nearest + "?"
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a
// into b: the restricted Damerau-Levenshtein distance, in which no letter is edited twice.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(old[j], old[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Count returns a number with its noun, as in "1 index" or "2 indices".
func Count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", several)
}
