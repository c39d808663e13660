package smtlib

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An omission is a command that failed, and that would have changed the assertions or the declarations.
// Later checks then answer for another script than the one that was sent, so qualify warns or says unknown.
type omission struct {
	line      int
	needs     feature // or supported, if the command is ill-formed
	lasting   bool    // it would have outlived a pop
	spoilsAll bool    // not even unsat holds, as when pops drop the wrong assertions after a failed push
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
	if len(text) == 0 && bytes.HasPrefix(s.input.buf[s.input.start:], []byte("#")) {
		s.spoilVerdicts() // we go on to run the commands in Z3's comment #| ... |#
		return
	}
	if onlyAsks(name) || strings.HasPrefix(name, "set-") && commands[name] != nil {
		return
	}
	o := omission{line: s.line(), needs: s.featureBehind(name, err), lasting: s.settings.globalDeclarations && strings.HasPrefix(name, "de")}
	if o.needs != supported {
		s.reserveNames(name, o.needs)
	} else if _, isFault := errors.AsType[fault](err); !isFault {
		s.omitted.illFormed = append(s.omitted.illFormed, o)
		return
	}
	if name == "push" {
		o.lasting, o.spoilsAll = true, true
	}
	s.omitted.unread = append(s.omitted.unread, o)
	if s.last != nil && s.last.result == sat.Sat {
		s.forgetAnswers()
	}
}

// spoilVerdicts makes every check answer unknown until a reset, since another solver would give the script another meaning.
func (s *session) spoilVerdicts() {
	s.omitted.unread = append(s.omitted.unread, omission{line: s.line(), needs: extensions, lasting: true, spoilsAll: true})
	s.forgetAnswers()
}

// foreignQueries are the commands of other solvers that leave the assertions as they are, besides those that start with get-.
var foreignQueries = strings.Fields("apply check-allsat check-sat-assuming-model check-sat-using display eval help labels simplify")

func onlyAsks(command string) bool {
	return asksForReply(command) || strings.HasPrefix(command, "get-") || slices.Contains(foreignQueries, command)
}

// featureBehind tells what would make valid the command at hand, which has failed. It is supported if nothing would.
func (s *session) featureBehind(command string, err error) feature {
	if short, is := errors.AsType[shortfall](err); is {
		return short.needs
	}
	if taken, is := errors.AsType[nameTaken](err); is && s.overloads(command, taken.by) {
		return overloading
	}
	_, isUnknown := errors.AsType[unknownWord](err)
	switch {
	case command == "" || len(s.words) == 0 || s.words[0].kind != symbol:
		return supported
	case commands[command] == nil, bytes.Contains(s.text, []byte("#|")), isUnknown && !s.settings.standardLogic:
		return extensions
	case s.settings.higherOrder: // where functions are terms, our errors of sorts prove nothing
		return higherOrder
	}
	return supported
}

// overloads reports whether the command at hand gives the name of a function to one of other sorts, as Z3 and cvc5 allow.
func (s *session) overloads(command string, old entry) bool {
	w, isDefinition := s.words, strings.HasPrefix(command, "define")
	var written []token // the sorts of the parameters, and of the result
	switch {
	case old.space != functions:
		return false
	case strings.HasSuffix(command, "-const"):
		written = w[2:3]
	case strings.HasSuffix(command, "-fun"):
		for _, item := range s.items(w[2]) {
			if isDefinition {
				item = s.items(item)[1]
			}
			written = append(written, item)
		}
		written = append(written, w[3])
	default:
		return false
	}
	return !slices.EqualFunc(written, s.signatureOf(old), func(text token, old term.Sort) bool {
		sort, needs, err := s.sort(text)
		return err == nil && needs == supported && sort == old
	})
}

// signatureOf returns the sorts of the parameters and the result of a script's own function or constant, and else nil.
func (p *parser) signatureOf(e entry) (all []term.Sort) {
	switch {
	case e.role == macro:
		for _, t := range p.macros[e.detail].parameters {
			all = append(all, p.store.Sort(t))
		}
		return append(all, p.store.Sort(p.macros[e.detail].body))
	case e.term == term.None:
		return nil
	}
	parameters, result := p.store.Signature(p.store.Sort(e.term))
	return append(parameters, result)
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
	if len(list) == 0 || result == sat.Unknown || result == sat.Unsat && !slices.ContainsFunc(list, func(o omission) bool { return o.spoilsAll }) {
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
