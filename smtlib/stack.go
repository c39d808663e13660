package smtlib

import (
	"maps"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxLevels bounds the memory that one push can ask for.
const maxLevels = 1 << 20

// A stack is what the front end knows of the engine's assertions and levels.
type stack struct {
	assertions []assertion    // by position
	texts      map[int]string // by position, under :produce-assertions
	levels     []level
	hasGroups  bool // some assertion, perhaps a popped one, had a group
}

type assertion struct {
	name, group entryID // or 0
	before      entryID // the last global when it was made
	clauses     term.ID // the formula of Horn clauses, which the engine does not get; or None
	line        int32   // of those
}

// A level holds the sizes to which a pop goes back.
type level struct {
	globals                     entryID
	assertions, macros, aliases int
	omitted                     [2]int
}

func (s *session) assert(text token) error {
	a := assertion{before: s.globals.last}
	t, err := s.formula(text)
	if err != nil {
		return err
	}
	return s.addAssertion(a, t, text)
}

func (s *session) addAssertion(a assertion, t term.ID, text token) error {
	for _, g := range s.grouping {
		if g.of != t || a.group != 0 {
			return shortfall{innerGroups, errorAt(g.name.start, "an :interpolation-group is given once, to the whole assertion")}
		}
		if a.group, _ = s.globals.find(groups, s.name(g.name)); a.group == 0 {
			a.group = s.globals.add(s.name(g.name), entry{space: groups})
		}
	}
	asserted := t
	if s.horn {
		if _, err := s.clausesOf(t); err != nil {
			return shortfall{quantifiers, placedError{text.start, err}}
		}
		a.clauses, a.line, asserted = t, int32(s.line()), term.True
	}
	position := s.engine.Assert(asserted)
	for id, e := range s.globals.after(a.before) {
		if e.role == named && e.term == t {
			e.detail, a.name = int32(position), id
		}
	}
	if s.settings.produceAssertions || s.horn {
		if s.stack.texts == nil {
			s.stack.texts = map[int]string{}
		}
		s.stack.texts[position] = s.echo(text)
	}
	s.stack.assertions = append(s.stack.assertions, a)
	s.forgetAnswers()
	s.stack.hasGroups = s.stack.hasGroups || a.group != 0
	return nil
}

// positionOf returns the assertion that a symbol names. With global
// declarations a name outlives its assertion, whose position a later one takes.
func (s *session) positionOf(name token) (position int, found bool) {
	id, e := s.globals.find(functions, s.name(name))
	if e == nil || e.role != named || e.detail < 0 || int(e.detail) >= len(s.stack.assertions) {
		return 0, false
	}
	return int(e.detail), s.stack.assertions[e.detail].before < id
}

func (s *session) push(levels token) error {
	n, err := s.optionalNumber(levels, 1)
	if err != nil || n == 0 {
		return err
	}
	if n > maxLevels-len(s.stack.levels) {
		return overLimit(levels.start, "the stack would be deeper than the limit of %d levels", maxLevels)
	}
	s.engine.Push(n)
	for range n {
		s.stack.levels = append(s.stack.levels, level{s.globals.last, len(s.stack.assertions), len(s.macros), len(s.aliases), s.omitted.sizes()})
	}
	s.forgetAnswers()
	return nil
}

func (s *session) popLevels(levels token) error {
	n, err := s.optionalNumber(levels, 1)
	if err != nil || n == 0 {
		return err
	}
	depth := len(s.stack.levels) - n
	if depth < 0 {
		return errorAt(levels.start, "cannot pop %s from a stack of %d", spelling.Count(n, "level", "levels"), len(s.stack.levels))
	}
	if err := s.engine.Pop(n); err != nil {
		return err
	}
	l := s.stack.levels[depth]
	for position := l.assertions; position < len(s.stack.assertions); position++ {
		delete(s.stack.texts, position)
	}
	s.stack.levels, s.stack.assertions = s.stack.levels[:depth], s.stack.assertions[:l.assertions]
	s.forgetAnswers()
	s.unwind(l)
	if s.engine.Wasteful() {
		s.compact()
	}
	return nil
}

// unwind forgets the names and omissions since a level, unless they are global.
func (s *session) unwind(since level) {
	s.omitted.truncate(since.omitted)
	if !s.settings.globalDeclarations {
		s.forgetGlobals(since.globals, since.macros, since.aliases)
	}
}

// compact drops the terms that no name and no assertion reaches.
func (s *session) compact() {
	if s.borrowed != nil {
		return
	}
	var keep []*term.ID
	for _, e := range s.globals.after(s.builtIns) {
		if e.term != term.None {
			keep = append(keep, &e.term)
		}
	}
	for i := range s.stack.assertions {
		if a := &s.stack.assertions[i]; a.clauses != term.None {
			keep = append(keep, &a.clauses)
		}
	}
	for i := range s.macros {
		f := &s.macros[i]
		keep = append(keep, &f.body)
		for _, terms := range [][]term.ID{f.parameters, f.steps} {
			for j := range terms {
				keep = append(keep, &terms[j])
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.declaredSorts)) {
		keep = append(keep, s.declaredSorts[name])
	}
	s.store, s.nextPoll = s.engine.Compact(keep), 0
}

func (s *session) reset() error {
	// This turns :print-success off, but the sender still waits.
	if s.settings.printSuccess {
		s.output.write("success")
	}
	s.start()
	return nil
}

func (s *session) resetAssertions() error {
	s.unwind(level{globals: s.builtIns, aliases: 1})
	s.startEngine()
	s.compact()
	return nil
}

func (s *session) getAssertions() error {
	var texts []string
	for position, t := range s.engine.Assertions() {
		text, kept := s.stack.texts[position]
		if !kept {
			text = s.format(t)
		}
		texts = append(texts, text)
	}
	return s.replyList(texts)
}

func (s *session) replyList(items []string) error {
	return s.reply("(" + strings.Join(items, " ") + ")")
}
