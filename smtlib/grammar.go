package smtlib

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// kinds is a set of kinds of token. A list, and so any term, is one token.
type kinds uint16

const (
	aSymbol  kinds = 1 << symbol
	aKeyword kinds = 1 << keyword
	aNumeral kinds = 1 << numeral
	aString  kinds = 1 << stringLiteral
	aList    kinds = 1 << list
	theEnd   kinds = 1 << closing // of the command

	symbolOrList = aSymbol | aList
	anything     = ^theEnd
)

// A shape says what each argument of a command may be. One that may be theEnd is optional.
type shape struct {
	description string // for an error message
	first       []kinds
	repeated    []kinds // follow in a cycle; without them the command must end
}

func takes(description string, first ...kinds) shape { return shape{description, first, nil} }

func (s shape) then(repeated ...kinds) shape { return shape{s.description, s.first, repeated} }

// allows reports whether argument i may be of a kind.
func (s shape) allows(i int, kind tokenKind) bool {
	allowed := theEnd
	if i < len(s.first) {
		allowed = s.first[i]
	} else if len(s.repeated) > 0 {
		allowed = s.repeated[(i-len(s.first))%len(s.repeated)]
	}
	return allowed&(1<<kind) != 0
}

// The shapes that several commands have.
var (
	attribute   = takes("a keyword and a value", aKeyword, anything|theEnd)
	oneKeyword  = takes("a keyword", aKeyword)
	nameAndSort = takes("a name and a sort", aSymbol, symbolOrList)
	levelCount  = takes("a number of levels", aNumeral|theEnd)
	termList    = takes("a list of terms", aList)
)

// A command runs on arguments of its shape. An optional one that is missing is the zero token.
type command struct {
	shape
	run func(s *session, a []token) error
}

func plain(run func(*session) error) *command {
	return &command{takes("no arguments"), func(s *session, _ []token) error { return run(s) }}
}

var commands = map[string]*command{
	"set-logic": {takes("the name of a logic", aSymbol), func(s *session, a []token) error { return s.setLogic(string(s.bytes(a[0]))) }},
	"set-info":  {attribute, func(*session, []token) error { return nil }},
	"set-option": {attribute, func(s *session, a []token) error {
		if s.is(a[0], ":produce-proofs") && s.expectsClauses() {
			return nil // their derivations need no option
		}
		return s.setOption(a[0], a[1])
	}},
	"get-option": {oneKeyword, func(s *session, a []token) error { return s.getOption(a[0]) }},
	"get-info":   {oneKeyword, func(s *session, a []token) error { return s.getInfo(a[0]) }},
	"echo":       {takes("a string", aString), func(s *session, a []token) error { return s.reply(string(s.bytes(a[0]))) }},
	"exit":       plain((*session).exit),

	"declare-const": {nameAndSort, func(s *session, a []token) error { return s.declare(a[0], nil, a[1]) }},
	"declare-fun": {takes("a name, a list of sorts and a sort", aSymbol, aList, symbolOrList),
		func(s *session, a []token) error { return s.declare(a[0], s.items(a[1]), a[2]) }},
	"declare-sort": {takes("a name and an arity", aSymbol, aNumeral|theEnd),
		func(s *session, a []token) error { return s.declareSort(a[0], a[1]) }},
	"declare-sort-parameter": {takes("a name", aSymbol), func(s *session, a []token) error { return s.declareSortParameter(a[0]) }},
	"define-const": {takes("a name, a sort and a term", aSymbol, symbolOrList, anything),
		func(s *session, a []token) error { return s.define(a[0], nil, a[1], a[2]) }},
	"define-fun": {takes("a name, a list of parameters, a sort and a term", aSymbol, aList, symbolOrList, anything),
		func(s *session, a []token) error { return s.define(a[0], s.items(a[1]), a[2], a[3]) }},
	"define-sort": {takes("a name, a list of parameters and a sort", aSymbol, aList, symbolOrList),
		func(s *session, a []token) error { return s.defineSort(a[0], a[1], a[2]) }},

	"assert":           {takes("one term", anything), func(s *session, a []token) error { return s.assert(a[0]) }},
	"push":             {levelCount, func(s *session, a []token) error { return s.push(a[0]) }},
	"pop":              {levelCount, func(s *session, a []token) error { return s.popLevels(a[0]) }},
	"reset":            plain((*session).reset),
	"reset-assertions": plain((*session).resetAssertions),
	"get-assertions":   plain((*session).getAssertions),

	"check-sat":             plain(func(s *session) error { return s.checkSat(nil) }),
	"check-sat-assuming":    {termList, func(s *session, a []token) error { return s.checkSat(s.items(a[0])) }},
	"get-value":             {termList, func(s *session, a []token) error { return s.getValue(s.items(a[0])) }},
	"get-model":             plain((*session).getAnyModel),
	"get-proof":             plain((*session).getProof),
	"get-assignment":        plain((*session).getAssignment),
	"get-unsat-core":        plain((*session).getUnsatCore),
	"get-unsat-assumptions": plain((*session).getUnsatAssumptions),

	"get-interpolant":      {takes("a list of assertions, or two or more arguments", symbolOrList).then(symbolOrList | theEnd), (*session).getInterpolant},
	"get-interpolants":     {takes("names, or lists of them").then(symbolOrList | theEnd), (*session).getInterpolants},
	"get-interpolant-next": plain((*session).getInterpolantNext),

	// After the sorts of a relation, Z3 takes the names of representations.
	"declare-rel": {takes("a name and a list of sorts", aSymbol, aList).then(aSymbol | theEnd),
		func(s *session, a []token) error { return s.declareRel(a[0], a[1]) }},
	"declare-var": {nameAndSort, func(s *session, a []token) error { return s.declareVar(a[0], a[1]) }},
	"rule": {takes("a term, and perhaps a name", symbolOrList, aSymbol|theEnd),
		func(s *session, a []token) error { return s.addRule(a[0], a[1]) }},
	"query": {takes("a relation or a term, and perhaps attributes", symbolOrList).then(aKeyword|theEnd, anything),
		func(s *session, a []token) error { return s.query(a[0], a[1:]) }},
}

// commandName returns the first token of a command, if there is one.
func commandName(text []byte) string {
	if len(text) == 0 {
		return ""
	}
	s := scanner{text, 1}
	return string(s.bytes(s.next()))
}

// asksForReply reports whether a command is a known one that leaves the assertions and names as they are.
func asksForReply(name string) bool {
	return commands[name] != nil && (strings.HasPrefix(name, "get-") || strings.HasPrefix(name, "check-sat") || name == "echo" || name == "query")
}

// runCommand checks the shape of the command at hand, and runs it.
func (s *session) runCommand() error {
	if len(s.words) == 0 {
		return errors.New("this command is empty")
	}
	name, args := s.words[0], s.words[1:]
	c := commands[string(s.bytes(name))]
	if c == nil {
		return s.unknownCommand(name)
	}
	for i := range len(args) + 1 {
		t := token{closing, len(s.text) - 1, len(s.text)}
		if i < len(args) {
			t = args[i]
		}
		if !c.allows(i, t.kind) {
			return errorAt(t.start, "%s takes %s", s.show(name), c.description)
		}
	}
	if len(args) < len(c.first) {
		args = append(args, token{})
	}
	return c.run(s, args)
}

func (s *session) unknownCommand(name token) error {
	word := string(s.bytes(name))
	if name.kind != symbol {
		return s.unexpected(name, "the name of a command")
	} else if f := featureOf(word); f != supported {
		return s.unsupported(name, f)
	}
	return errorAt(name.start, "unknown command %s%s", s.show(name), spelling.Suggest(word, slices.Values(slices.Sorted(maps.Keys(commands)))))
}
