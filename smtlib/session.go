package smtlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/base/textfile"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A session runs one script.
type session struct {
	parser
	host           host.Host
	script         string // its name
	stdout, stderr io.Writer
	borrowed       *term.Store // the caller's, which no reset or compaction may replace; or nil

	ctx    context.Context // of run
	input  reader
	output output
	words  []token // of the command at hand

	replied, exited bool
	options         option.Set
	settings        settings
	engine          *engine.Engine
	stack           stack
	omitted         omissions

	// What later commands may ask about, until the stack changes.
	last       *verdict    // of the last check
	conjecture *conjecture // of the last query in cvc5's form
	gaveUp     error       // why the last command that solved has no answer, or nil

	started                    time.Time
	reading, solving, printing time.Duration
}

func newSession(h host.Host, replies io.Writer, config Config) *session {
	s := &session{host: h, script: cmp.Or(config.Name, "<script>"), stdout: replies, stderr: cmp.Or(config.Diagnostics, io.Discard), started: time.Now()}
	s.start()
	return s
}

// start sets up all that a reset forgets.
func (s *session) start() {
	s.options, s.settings = s.host.Options, settings{regularChannel: stdout, diagnosticChannel: stderr}
	s.output.redirect(s.stdout, nil)
	s.parser = parser{store: s.borrowed, poll: s.checkLimits, reserve: s.checkRoom, onAttribute: s.collectAttribute, onWrap: s.warnOfWrap}
	if s.store == nil {
		s.store = term.NewStore()
	}
	s.omitted = omissions{}
	s.addBuiltIns()
	s.startEngine()
}

func (s *session) startEngine() {
	s.engine, s.stack = engine.New(s.store, &s.options), stack{}
	s.forgetAnswers()
	s.engine.Record(s.host.ProofFiles)
}

func (s *session) forgetAnswers() { s.last, s.conjecture, s.gaveUp = nil, nil, nil }

// run is Run. After a time limit in ctx it goes on, with checks answering unknown, until the host abandons it.
func (s *session) run(ctx context.Context, script io.Reader) (result error) {
	s.ctx, s.input = ctx, reader{in: &watchedReader{session: s, text: textfile.NewReader(script)}}
	defer s.output.redirect(s.stdout, nil)
	for !s.exited {
		text, err := s.input.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = s.execute(text)
		}
		if err != nil {
			result = ErrFailed
			s.report(err)
			s.omit(text, err)
		}
		if err := s.output.err; err != nil {
			return err
		}
		if err := s.interruption(); err != nil {
			return err
		}
	}
	return result
}

// execute runs one command. One that fails has no effect.
func (s *session) execute(text []byte) error {
	s.text, s.replied = text, false
	s.words = s.split(s.words[:0], s.input.listEnds)
	before := s.globals.last
	err := s.dispatch()
	s.endCommand()
	if err != nil {
		s.globals.truncate(before)
		return err
	}
	if !s.replied && s.settings.printSuccess {
		return s.reply("success")
	}
	return nil
}

// dispatch runs the command at hand. A client that waits for a reply gets one even after a panic.
func (s *session) dispatch() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fault{cause}
			s.warn(0, "%v, in %s", err, debug.Stack())
			s.forgetAnswers()
			s.compact() // which drops the solver, in whatever state it is
		}
	}()
	return s.runCommand()
}

// reply answers the command at hand. A run deals with a failure to write.
func (s *session) reply(line string) error {
	s.replied = true
	s.output.write(line)
	return nil
}

func (s *session) report(err error) {
	s.output.write(errorReply(s.script + ":" + s.input.place(err).Error()))
	_, isFatal := errors.AsType[fatal](err)
	s.exited = isFatal || s.options.StopOnError
}

func (s *session) exit() error {
	s.exited = true
	return nil
}

// Abandon is for the host.
func (s *session) Abandon(cause error) {
	s.output.abandon(errorReply(fmt.Sprintf("%s: %v", s.script, cause)))
}

// warnOfWrap speaks once, since a program that writes one such constant writes thousands.
func (s *session) warnOfWrap(number token, width int) {
	s.warn(number.start, "%s does not fit in %s, and is taken modulo 2^%d", s.show(number), spelling.Count(width, "bit", "bits"), width)
	s.onWrap = func(token, int) {}
}
