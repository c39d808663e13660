// Package smtlib runs SMT-LIB scripts for QF_BV, with the interpolation commands of several solvers.
//
// The reader cuts the input into commands, the grammar checks their arguments,
// the parser builds their terms, and a Session passes them to an engine.
package smtlib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/textfile"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/sat/certify"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ErrFailed is what Run returns if it has answered a command with an error.
var ErrFailed = errors.New("a command failed")

// A Config is what the caller of a script decides.
type Config struct {
	Name           string // of the script, in error messages
	Version        string
	Options        option.Set // at the start, and after each reset
	Stdout, Stderr io.Writer
	OutputFiles    bool           // the script may name files as its output channels
	MemoryCapped   bool           // the memory limit is the system's, so the user would not know why a check gave up
	WholeFile      bool           // the script is no conversation, so reading ahead cannot wait for a reply
	ProofFiles     *certify.Files // or nil

	// The hooks may be nil. What they are shown is valid only during the call.
	OnSolve       func(*engine.Engine) (done func()) // brackets each stretch of solving
	OnThreads     func(threads int)                  // hears how many the next stretch may use
	OnCheck       func(Check)
	OnInterpolate func(Interpolation)
}

// A Session runs one script.
type Session struct {
	parser
	config Config
	ctx    context.Context // of Run
	input  reader
	output output
	words  []token // of the command at hand

	replied, exited bool
	grammarOnly     bool // tests turn the direct path off

	options  option.Set
	settings settings
	engine   *engine.Engine
	stack    stack
	last     *verdict // of the last check, while it stands

	started                    time.Time
	reading, solving, printing time.Duration
}

// NewSession returns a session that has run nothing yet.
func NewSession(config Config) *Session {
	s := &Session{config: config, started: time.Now()}
	s.start()
	return s
}

// start sets up all that a reset forgets.
func (s *Session) start() {
	s.options, s.settings = s.config.Options, settings{regularChannel: stdout, diagnosticChannel: stderr}
	s.output.redirect(s.config.Stdout, nil)
	s.parser = parser{store: term.NewStore(), poll: s.checkLimits}
	s.addBuiltIns()
	s.startEngine()
}

func (s *Session) startEngine() {
	s.engine, s.stack, s.last = engine.New(s.store, &s.options), stack{}, nil
	s.engine.Record(s.config.ProofFiles)
}

// Run answers each command of script as it arrives, until exit or the end.
// It returns ErrFailed, the cause with which ctx ended, an error in writing, or nil.
// After a time limit in ctx it goes on, with checks answering unknown, until the caller uses Abandon.
func (s *Session) Run(ctx context.Context, script io.Reader) (result error) {
	s.ctx, s.input = ctx, reader{in: &watchedReader{session: s, text: textfile.NewReader(script)}}
	defer s.output.redirect(s.config.Stdout, nil)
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
func (s *Session) execute(text []byte) (err error) {
	s.text, s.replied = text, false
	s.words = s.split(s.words[:0], s.input.listEnds)
	before, done := s.globals.last, false
	if !s.grammarOnly {
		done, err = s.runDirectly()
	}
	if !done {
		err = s.runByGrammar()
	}
	s.locals.truncate(0)
	s.inMacro, s.grouping = false, s.grouping[:0]
	if err != nil {
		s.globals.truncate(before)
		return err
	}
	if !s.replied && s.settings.printSuccess {
		return s.reply("success")
	}
	return nil
}

// reply answers the command at hand. Run deals with a failure to write.
func (s *Session) reply(line string) error {
	s.replied = true
	s.output.write(line)
	return nil
}

func (s *Session) report(err error) {
	placed, _ := errors.AsType[placedError](err)
	at := s.input.locate(placed.offset)
	s.output.write(errorReply(fmt.Sprintf("%s:%d:%d: %v", s.config.Name, at.line+1, at.column+1, err)))
	_, s.exited = errors.AsType[fatal](err)
}

func (s *Session) exit() error {
	s.exited = true
	return nil
}

// Abandon gives the last replies for a Run that has outlasted its context, and
// silences it. It is called from another goroutine, shortly before the process ends.
func (s *Session) Abandon(cause error) {
	s.output.abandon(errorReply(fmt.Sprintf("%s: %v", s.config.Name, cause)))
}

// interruption returns the reason, if there is one, to run no more commands.
func (s *Session) interruption() error {
	if s.ctx.Err() == nil || errors.Is(context.Cause(s.ctx), limit.ErrTime) {
		return nil
	}
	return context.Cause(s.ctx)
}

// checkLimits is what reading and parsing call now and then.
func (s *Session) checkLimits() error {
	if err := errors.Join(s.interruption(), limit.CheckMemory(s.options.MemoryLimit)); err != nil {
		return fatal{err}
	}
	return nil
}

// A watchedReader keeps reading within the limits, and times it.
type watchedReader struct {
	session   *Session
	text      io.Reader
	unchecked int // bytes
}

func (r *watchedReader) Read(p []byte) (int, error) {
	// A client whose query met the memory limit must get to send its pop.
	if r.unchecked >= 1<<20 {
		if err := r.session.checkLimits(); err != nil {
			return 0, err
		}
		r.unchecked = 0
	}
	defer addTime(&r.session.reading, time.Now())
	n, err := r.text.Read(p)
	r.unchecked += n
	return n, err
}

func addTime(total *time.Duration, since time.Time) { *total += time.Since(since) }

// A stop is the error of work that a limit or an interrupt has ended.
type stop struct{ error }

func (e stop) Unwrap() error { return e.error }

func isStop(err error) bool {
	_, is := errors.AsType[stop](err)
	return is
}

// solve lets e work under the limits.
func (s *Session) solve(e *engine.Engine, work func(context.Context) error) error {
	defer addTime(&s.solving, time.Now())
	milliseconds := s.options.TimeLimitPer
	if s.options.TimeLimit > 0 {
		left := max(s.options.TimeLimit-int(time.Since(s.started).Milliseconds()), 1)
		if milliseconds == 0 || left < milliseconds {
			milliseconds = left
		}
	}
	ctx, cancel := limit.Within(s.ctx, milliseconds, s.options.MemoryLimit)
	defer cancel()
	if s.config.OnThreads != nil {
		s.config.OnThreads(s.options.Threads)
	}
	if s.config.OnSolve != nil {
		defer s.config.OnSolve(e)()
	}
	err := work(ctx)
	if cause := context.Cause(ctx); cause != nil && (errors.Is(err, cause) || errors.Is(err, ctx.Err())) {
		return stop{cause}
	}
	return err
}

// Stats returns the time and size of each stage so far.
func (s *Session) Stats() []engine.Stat {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3f s", d.Seconds()) }
	total := time.Since(s.started)
	stats := []engine.Stat{
		{Name: "read time", Value: seconds(s.reading)},
		{Name: "parse time", Value: seconds(total - s.reading - s.solving - s.printing)},
	}
	return append(append(stats, s.engine.Stats()...),
		engine.Stat{Name: "print time", Value: seconds(s.printing)},
		engine.Stat{Name: "total time", Value: seconds(total)})
}
