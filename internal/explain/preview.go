package explain

import (
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	previewLength = 200
	previewDepth  = 10
	previewChain  = 30
)

// A preview is the top of a term in infix, at a cost that does not grow with the term.
type preview struct {
	pieces    []string // text and symbols in turn
	length    int
	depth     int // below which operands are left out
	shortened bool
}

func newPreview(store *term.Store, t term.ID) preview {
	s := speller{store, func(term.ID) bool { return false }, previewChain}
	var best preview
	for depth := range previewDepth {
		p := preview{pieces: []string{""}, depth: depth + 1}
		p.write(s, t, s.phrase(t), 0)
		// The outline of all of it says more than the start of it, unless there is next to no outline.
		if p.length > previewLength && best.length > previewLength/4 {
			break
		}
		if best = p; !p.shortened || p.length > previewLength {
			break
		}
	}
	return best
}

func (p *preview) write(s speller, t term.ID, spelled phrase, depth int) {
	if s.Op(t) == term.Var && p.length+len(spelled.label) <= previewLength {
		p.pieces, p.length = append(p.pieces, spelled.label, ""), p.length+len(spelled.label)
		return
	}
	wasHidden := false
	for i, o := range spelled.operands {
		hidden := depth >= p.depth && !brief(s.Store, o.term)
		if hidden && (!wasHidden || len(spelled.operands) <= 3) { // one mark does for a run of them
			p.add(spelled.around[i] + ellipsis)
		}
		if wasHidden = hidden; hidden {
			p.shortened = true
			continue
		}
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
