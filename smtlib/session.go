package smtlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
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
	grammarOnly     bool // tests turn the direct path off

	options  option.Set
	settings settings
	engine   *engine.Engine
	stack    stack
	last     *verdict // of the last check, while it stands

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
	s.parser = parser{store: s.borrowed, poll: s.checkLimits}
	if s.store == nil {
		s.store = term.NewStore()
	}
	s.addBuiltIns()
	s.startEngine()
}

func (s *session) startEngine() {
	s.engine, s.stack, s.last = engine.New(s.store, &s.options), stack{}, nil
	s.engine.Record(s.host.ProofFiles)
}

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
func (s *session) execute(text []byte) (err error) {
	s.text, s.replied = text, false
	s.words = s.split(s.words[:0], s.input.listEnds)
	before, done := s.globals.last, false
	if !s.grammarOnly {
		done, err = s.runDirectly()
	}
	if !done {
		err = s.runByGrammar()
	}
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

// reply answers the command at hand. A run deals with a failure to write.
func (s *session) reply(line string) error {
	s.replied = true
	s.output.write(line)
	return nil
}

func (s *session) report(err error) {
	s.output.write(errorReply(s.script + ":" + s.input.place(err).Error()))
	_, s.exited = errors.AsType[fatal](err)
}

func (s *session) exit() error {
	s.exited = true
	return nil
}

// Abandon is for the host.
func (s *session) Abandon(cause error) {
	s.output.abandon(errorReply(fmt.Sprintf("%s: %v", s.script, cause)))
}

// interruption returns the reason, if there is one, to run no more commands.
func (s *session) interruption() error {
	if s.ctx.Err() == nil || errors.Is(context.Cause(s.ctx), limit.ErrTime) {
		return nil
	}
	return context.Cause(s.ctx)
}

// checkLimits is what reading and parsing call now and then.
func (s *session) checkLimits() error {
	if err := errors.Join(s.interruption(), limit.CheckMemory(s.options.MemoryLimit)); err != nil {
		return fatal{err}
	}
	return nil
}

// pollBytes is how much is read between two looks at the limits.
const pollBytes = 1 << 20

// A watchedReader keeps reading within the limits, and times it.
type watchedReader struct {
	session   *session
	text      io.Reader
	unchecked int // bytes
}

func (r *watchedReader) Read(p []byte) (int, error) {
	// A client whose query met the memory limit must get to send its pop.
	if r.unchecked >= pollBytes {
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
func (s *session) solve(e *engine.Engine, work func(context.Context) error) error {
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
	if s.host.OnThreads != nil {
		s.host.OnThreads(s.options.Threads)
	}
	if s.host.OnSolve != nil {
		defer s.host.OnSolve(e)()
	}
	err := work(ctx)
	if cause := context.Cause(ctx); cause != nil && (errors.Is(err, cause) || errors.Is(err, ctx.Err())) {
		return stop{cause}
	}
	return err
}

// Stats returns the time and size of each stage so far.
func (s *session) Stats() []engine.Stat {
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
