package smtlib

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// The grammar of the commands' arguments. A list, and so any term, is one token.
type (
	noArguments struct {
		End bool `parser:"@End"`
	}
	oneSymbol struct {
		Name lexer.Token `parser:"@Symbol End"`
	}
	oneKeyword struct {
		Key lexer.Token `parser:"@Keyword End"`
	}
	oneString struct {
		Text lexer.Token `parser:"@String End"`
	}
	oneList struct {
		Terms lexer.Token `parser:"@List End"`
	}
	oneTerm struct {
		Term lexer.Token `parser:"@~End End"`
	}
	someTerms struct {
		End bool `parser:"(Symbol | List)+ @End"`
	}
	anyTerms struct {
		End bool `parser:"(Symbol | List)* @End"`
	}
	levelCount struct {
		Levels lexer.Token `parser:"@Numeral? End"`
	}
	attribute struct {
		Key   lexer.Token `parser:"@Keyword"`
		Value lexer.Token `parser:"(@~End)? End"`
	}
	constDeclaration struct {
		Name lexer.Token `parser:"@Symbol"`
		Sort lexer.Token `parser:"@(Symbol | List) End"`
	}
	funDeclaration struct {
		Name      lexer.Token `parser:"@Symbol"`
		Arguments lexer.Token `parser:"@List"`
		Sort      lexer.Token `parser:"@(Symbol | List) End"`
	}
	relDeclaration struct {
		Name      lexer.Token `parser:"@Symbol"`
		Arguments lexer.Token `parser:"@List Symbol* End"` // Z3 takes the names of representations here
	}
	namedTerm struct {
		Term lexer.Token `parser:"@(Symbol | List)"`
		Name lexer.Token `parser:"@Symbol? End"`
	}
	termWithAttributes struct {
		Term lexer.Token `parser:"@(Symbol | List) (Keyword ~End)* End"`
	}
	sortDeclaration struct {
		Name  lexer.Token `parser:"@Symbol"`
		Arity lexer.Token `parser:"@Numeral? End"`
	}
	constDefinition struct {
		Name lexer.Token `parser:"@Symbol"`
		Sort lexer.Token `parser:"@(Symbol | List)"`
		Body lexer.Token `parser:"@~End End"`
	}
	funDefinition struct {
		Name       lexer.Token `parser:"@Symbol"`
		Parameters lexer.Token `parser:"@List"`
		Sort       lexer.Token `parser:"@(Symbol | List)"`
		Body       lexer.Token `parser:"@~End End"`
	}
)

// A command parses its arguments and runs.
type command func(s *session, name token, args []token) error

var commands = map[string]command{
	"set-logic": rule("the name of a logic", func(s *session, c *oneSymbol) error { return s.setLogic(c.Name.Value) }),
	"set-info":  rule("a keyword and a value", func(*session, *attribute) error { return nil }),
	"set-option": rule("a keyword and a value", func(s *session, c *attribute) error {
		if c.Key.Value == ":produce-proofs" && s.expectsClauses() {
			return nil // their derivations need no option
		}
		return s.setOption(own(c.Key), own(c.Value))
	}),
	"get-option": rule("a keyword", func(s *session, c *oneKeyword) error { return s.getOption(own(c.Key)) }),
	"get-info":   rule("a keyword", func(s *session, c *oneKeyword) error { return s.getInfo(own(c.Key)) }),
	"echo":       rule("a string", func(s *session, c *oneString) error { return s.reply(c.Text.Value) }),
	"exit":       plain((*session).exit),

	"declare-const": rule("a name and a sort", func(s *session, c *constDeclaration) error {
		return s.declare(own(c.Name), nil, own(c.Sort))
	}),
	"declare-fun": rule("a name, a list of sorts and a sort", func(s *session, c *funDeclaration) error {
		return s.declare(own(c.Name), s.items(own(c.Arguments)), own(c.Sort))
	}),
	"declare-sort": rule("a name and an arity", func(s *session, c *sortDeclaration) error {
		return s.declareSort(own(c.Name), own(c.Arity))
	}),
	"declare-sort-parameter": rule("a name", func(s *session, c *oneSymbol) error { return s.declareSortParameter(own(c.Name)) }),
	"define-const": rule("a name, a sort and a term", func(s *session, c *constDefinition) error {
		return s.define(own(c.Name), nil, own(c.Sort), own(c.Body))
	}),
	"define-fun": rule("a name, a list of parameters, a sort and a term", func(s *session, c *funDefinition) error {
		return s.define(own(c.Name), s.items(own(c.Parameters)), own(c.Sort), own(c.Body))
	}),
	"define-sort": rule("a name, a list of parameters and a sort", func(s *session, c *funDeclaration) error {
		return s.defineSort(own(c.Name), own(c.Arguments), own(c.Sort))
	}),

	"assert":           rule("one term", func(s *session, c *oneTerm) error { return s.assert(own(c.Term)) }),
	"push":             rule("a number of levels", func(s *session, c *levelCount) error { return s.push(own(c.Levels)) }),
	"pop":              rule("a number of levels", func(s *session, c *levelCount) error { return s.popLevels(own(c.Levels)) }),
	"reset":            plain((*session).reset),
	"reset-assertions": plain((*session).resetAssertions),
	"get-assertions":   plain((*session).getAssertions),

	"check-sat":             plain(func(s *session) error { return s.checkSat(nil) }),
	"check-sat-assuming":    rule("a list of terms", func(s *session, c *oneList) error { return s.checkSat(s.items(own(c.Terms))) }),
	"get-value":             rule("a list of terms", func(s *session, c *oneList) error { return s.getValue(s.items(own(c.Terms))) }),
	"get-model":             plain((*session).getAnyModel),
	"get-proof":             plain((*session).getProof),
	"get-assignment":        plain((*session).getAssignment),
	"get-unsat-core":        plain((*session).getUnsatCore),
	"get-unsat-assumptions": plain((*session).getUnsatAssumptions),

	"get-interpolant":      rule("a list of assertions, or two or more arguments", func(s *session, _ *someTerms) error { return s.getInterpolant(s.words[1:]) }),
	"get-interpolants":     rule("names, or lists of them", func(s *session, _ *anyTerms) error { return s.getInterpolants(s.words[1:]) }),
	"get-interpolant-next": plain((*session).getInterpolantNext),

	"declare-rel": rule("a name and a list of sorts", func(s *session, c *relDeclaration) error {
		return s.declareRel(own(c.Name), own(c.Arguments))
	}),
	"declare-var": rule("a name and a sort", func(s *session, c *constDeclaration) error { return s.declareVar(own(c.Name), own(c.Sort)) }),
	"rule":        rule("a term, and perhaps a name", func(s *session, c *namedTerm) error { return s.addRule(own(c.Term), own(c.Name)) }),
	"query":       rule("a relation or a term, and perhaps attributes", func(s *session, c *termWithAttributes) error { return s.query(own(c.Term), s.words[2:]) }),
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

// runByGrammar runs any command.
func (s *session) runByGrammar() error {
	if len(s.words) == 0 {
		return errors.New("this command is empty")
	}
	name := s.words[0]
	if name.kind != symbol {
		return s.unexpected(name, "the name of a command")
	}
	word := string(s.bytes(name))
	if run := commands[word]; run != nil {
		return run(s, name, s.words[1:])
	}
	if f := featureOf(word); f != supported {
		return s.unsupported(name, f)
	}
	return errorAt(name.start, "unknown command %s%s", s.show(name), spelling.Suggest(word, slices.Values(slices.Sorted(maps.Keys(commands)))))
}

// runDirectly runs the commands that make up the bulk of a script, if they are
// well-formed. Through the grammar they would take most of the time of a typical run.
func (s *session) runDirectly() (done bool, err error) {
	w := s.words
	if len(w) == 0 {
		return false, nil
	}
	isSort := func(t token) bool { return t.kind == symbol || t.kind == list }
	switch name := s.bytes(w[0]); {
	case len(w) == 5 && string(name) == "define-fun" && w[1].kind == symbol && w[2].kind == list && isSort(w[3]):
		return true, s.define(w[1], s.items(w[2]), w[3], w[4])
	case len(w) == 4 && string(name) == "declare-fun" && w[1].kind == symbol && w[2].kind == list && isSort(w[3]):
		return true, s.declare(w[1], s.items(w[2]), w[3])
	case len(w) == 4 && string(name) == "define-const" && w[1].kind == symbol && isSort(w[2]):
		return true, s.define(w[1], nil, w[2], w[3])
	case len(w) == 3 && string(name) == "declare-const" && w[1].kind == symbol && isSort(w[2]):
		return true, s.declare(w[1], nil, w[2])
	case len(w) == 2 && string(name) == "assert":
		return true, s.assert(w[1])
	}
	return false, nil
}

func plain(run func(*session) error) command {
	return rule("no arguments", func(s *session, _ *noArguments) error { return run(s) })
}

// rule makes a command of the grammar G. Its parser is built at its first use, which keeps start-up short.
func rule[G any](takes string, run func(*session, *G) error) command {
	grammar := sync.OnceValue(func() *participle.Parser[G] { return participle.MustBuild[G](participle.Lexer(tokenTypes{})) })
	return func(s *session, name token, args []token) error {
		tokens, err := lexer.Upgrade(&argumentLexer{scanner: s.scanner, args: args})
		if err != nil {
			return err
		}
		parsed, err := grammar().ParseFromLexer(tokens)
		if mismatch, is := errors.AsType[participle.Error](err); is {
			return errorAt(mismatch.Position().Offset, "%s takes %s", s.show(name), takes)
		} else if err != nil {
			return err
		}
		return run(s, parsed)
	}
}

// tokenTypes names the kinds of token for the grammar. It has no need to lex: the scanner has done that.
type tokenTypes struct{ lexer.Definition }

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"Symbol": lexer.TokenType(symbol), "Keyword": lexer.TokenType(keyword), "Numeral": lexer.TokenType(numeral),
		"String": lexer.TokenType(stringLiteral), "List": lexer.TokenType(list), "End": lexer.TokenType(closing),
	}
}

// An argumentLexer gives a command's arguments and its last parenthesis to the grammar.
type argumentLexer struct {
	scanner
	args []token
	read int
}

func (l *argumentLexer) Next() (lexer.Token, error) {
	t := token{closing, len(l.text) - 1, len(l.text)}
	if l.read++; l.read <= len(l.args) {
		t = l.args[l.read-1]
	} else if l.read > len(l.args)+1 {
		return lexer.EOFToken(lexer.Position{Offset: t.start}), nil
	}
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: string(l.bytes(t)), Pos: lexer.Position{Offset: t.start}}, nil
}

// own turns a token of the grammar back into one of the scanner.
func own(t lexer.Token) token {
	return token{tokenKind(t.Type), t.Pos.Offset, t.Pos.Offset + len(t.Value)}
}
