package explain

import (
	"strings"

	"github.com/bitcraig/bitcraig/internal/term"
)

const (
	previewLength = 200
	previewDepth  = 7
	previewChain  = 30
)

// A preview is the start of a term in infix, at a cost that does not grow with the term.
type preview struct {
	pieces    []string // text and symbols in turn
	length    int
	shortened bool
}

func newPreview(store *term.Store, t term.ID) preview {
	s := speller{store, func(term.ID) bool { return false }, previewChain}
	p := preview{pieces: []string{""}}
	p.write(s, t, s.phrase(t), 0)
	return p
}

func (p *preview) write(s speller, t term.ID, spelled phrase, depth int) {
	if s.Op(t) == term.Var && p.length+len(spelled.label) <= previewLength {
		p.pieces, p.length = append(p.pieces, spelled.label, ""), p.length+len(spelled.label)
		return
	}
	if depth > previewDepth && len(spelled.operands) > 0 {
		p.shortened = true
		p.add(ellipsis)
		return
	}
	for i, o := range spelled.operands {
		if p.add(spelled.around[i] + o.literal); o.literal != "" || p.length > previewLength {
			continue
		}
		inner, before, after := s.phrase(o.term), "", ""
		if spelled.encloses(i, inner.level) {
			before, after = "(", ")"
		}
		p.add(before)
		p.write(s, o.term, inner, depth+1)
		p.add(after)
	}
	p.add(spelled.around[len(spelled.operands)])
}

func (p *preview) add(text string) {
	if p.length > previewLength {
		return
	}
	if p.length += len(text); p.length > previewLength {
		text, p.shortened = ellipsis, true
	}
	p.pieces[len(p.pieces)-1] += text
}

func (p preview) String() string { return strings.Join(p.pieces, "") }

func (p preview) MarshalText() ([]byte, error) { return []byte(p.String()), nil }
