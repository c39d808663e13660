package smtlib

import (
	"bytes"
	"io"
	"slices"
)

// maxLookAhead bounds how many bytes are held while looking for a query.
const maxLookAhead = 2 * maxCommand

// verdictEnders are the commands after which no query can speak of the check before them.
var verdictEnders = []string{"assert", "push", "pop", "check-sat", "check-sat-assuming", "reset", "reset-assertions", "exit"}

// announceQuery tells the engine the first query after the check at hand, if it can be read
// already. Whatever is wrong with the commands ahead is left for their turn.
func (s *session) announceQuery(v *verdict) {
	if !s.host.WholeFile || !s.options.OnTheFly || !s.options.ProduceInterpolants {
		return
	}
	var held bytes.Buffer
	ahead := reader{
		in:  io.TeeReader(io.LimitReader(s.input.in, maxLookAhead), &held),
		err: s.input.err,
		buf: slices.Clone(s.input.buf[s.input.end:]),
	}
	current, globals := s.scanner, s.globals.last
	defer func() {
		s.scanner, s.input.in = current, io.MultiReader(&held, s.input.in)
		s.globals.truncate(globals)
	}()
	for {
		var err error
		if s.text, err = ahead.next(); err != nil {
			return
		}
		words := s.split(nil, ahead.listEnds)
		if len(words) == 0 || slices.Contains(verdictEnders, string(s.bytes(words[0]))) {
			return
		}
		var read func(*partition) error
		switch args := words[1:]; {
		case s.is(words[0], "get-interpolants"):
			read = func(p *partition) error { return p.addParts(args) }
		case s.is(words[0], "get-interpolant") && len(args) == 1:
			read = func(p *partition) error { return p.addList(args[0]) }
		case s.is(words[0], "get-interpolant") && len(args) > 2:
			read = func(p *partition) error { return p.addTree(args[0]) }
		default:
			continue
		}
		if p := s.newPartition(v); read(p) == nil {
			s.engine.Expect(p.query)
		}
		return
	}
}
