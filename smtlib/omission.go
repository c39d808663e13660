package smtlib

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/sat"
)

// An omission is a command that failed, and would have changed what a check is about.
type omission struct {
	line    int
	needs   feature // or supported, if the command is ill-formed
	lasting bool    // it would have outlived a pop
	isPush  bool    // later pops then drop the wrong assertions, so no verdict holds
}

// omissions are those on the stack, oldest first, by what they do to a verdict.
type omissions struct {
	illFormed []omission // they have no effect, as the standard says, so the verdict stands
	unread    []omission // they may be valid, so a model of the rest proves nothing
}

// errIncomplete is why a check with a model answers unknown.
var errIncomplete = errors.New("a command on the stack was not read")

// omit records the failure of the command at hand, whose text is nil if it is not even a list.
func (s *session) omit(text []byte, err error) {
	name := commandName(text)
	if asksForReply(name) || strings.HasPrefix(name, "set-") && commands[name] != nil {
		return
	}
	o := omission{line: s.line(), lasting: s.settings.globalDeclarations && strings.HasPrefix(name, "de")}
	short, isOurs := errors.AsType[shortfall](err)
	if _, isFault := errors.AsType[fault](err); !isOurs && !isFault {
		s.omitted.illFormed = append(s.omitted.illFormed, o)
		return
	}
	if o.needs = short.needs; isOurs {
		s.reserveNames(name, short.needs)
	}
	if name == "push" {
		o.lasting, o.isPush = true, true
	}
	s.omitted.unread = append(s.omitted.unread, o)
	if s.last != nil && s.last.result == sat.Sat {
		s.forgetAnswers()
	}
}

// reserveNames makes foreign what the command at hand would have defined,
// so that a later use is not taken for an ill-formed command.
func (s *session) reserveNames(command string, needs feature) {
	// A name that cannot be bound would have been an error anyway.
	if w := s.words; len(w) > 1 && w[1].kind == symbol && (strings.HasSuffix(command, "-const") || strings.Contains(command, "-fun")) {
		_ = s.bindForeign(w[1], needs)
	}
	s.reserveNamed(needs)
}

// reserveNamed makes foreign each name that the command at hand gives with :named.
func (p *parser) reserveNamed(needs feature) {
	for text := (scanner{text: p.text}); text.at < len(text.text); {
		if text.is(text.next(), ":named") && text.peek().kind == symbol {
			_ = p.bindForeign(text.next(), needs)
		}
	}
}

// sizes returns what a later truncate goes back to.
func (o *omissions) sizes() [2]int { return [2]int{len(o.illFormed), len(o.unread)} }

func (o *omissions) truncate(sizes [2]int) {
	for i, list := range []*[]omission{&o.illFormed, &o.unread} {
		lasting := slices.DeleteFunc((*list)[sizes[i]:], func(o omission) bool { return !o.lasting })
		*list = (*list)[:sizes[i]+len(lasting)]
	}
}

// qualify returns what may be said of the stack, given the result for the assertions that were read, and warns of the others.
func (s *session) qualify(result sat.Result) sat.Result {
	if list := s.omitted.illFormed; len(list) > 0 && result != sat.Unknown {
		more := ""
		if len(list) > 1 {
			more = fmt.Sprint(", and ", len(list)-1, " more")
		}
		s.warn(0, "this answer leaves out the command with an error at line %d%s", list[0].line, more)
	}
	list := s.omitted.unread
	if len(list) == 0 || result == sat.Unknown || result == sat.Unsat && !slices.ContainsFunc(list, func(o omission) bool { return o.isPush }) {
		return result
	}
	why := "could not be read"
	if needs := list[0].needs; needs != supported {
		why = "needs " + features[needs].name
	}
	s.warn(0, "the answer is unknown, since the command at line %d %s", list[0].line, why)
	s.gaveUp = errIncomplete
	return sat.Unknown
}
