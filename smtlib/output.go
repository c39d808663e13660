package smtlib

import (
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An output writes each reply at once, as one line. Its lock is for Abandon.
type output struct {
	lock      sync.Mutex
	to        io.Writer
	file      io.Closer // to, if the session opened it
	err       error
	checking  atomic.Bool // a verdict is owed
	abandoned bool
}

func (o *output) write(line string) {
	o.lock.Lock()
	defer o.lock.Unlock()
	o.checking.Store(false)
	if o.err == nil && !o.abandoned {
		_, o.err = io.WriteString(o.to, line+"\n")
	}
}

func (o *output) abandon(lastLine string) {
	// A write that holds the lock may wait for ever on a full pipe.
	if !o.lock.TryLock() {
		return
	}
	defer o.lock.Unlock()
	if o.checking.Load() {
		lastLine = "unknown\n" + lastLine
	}
	o.abandoned = true
	_, _ = io.WriteString(o.to, lastLine+"\n") // nobody is left to tell
}

func (o *output) redirect(to io.Writer, file io.Closer) {
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.file != nil {
		_ = o.file.Close() // each write has reported its own error
	}
	o.to, o.file = to, file
}

func openChannel(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
}

// warn tells of something in the command at hand that is legal, but unlikely to be meant.
func (s *session) warn(offset int, format string, args ...any) {
	text := s.script + ":" + s.input.place(errorAt(offset, "warning: "+format, args...)).Error()
	if s.host.OnWarning != nil {
		s.host.OnWarning(text)
		return
	}
	text = strings.Map(blankControl, text) + "\n"
	to := s.stderr
	switch name := s.settings.diagnosticChannel; {
	case name == stdout:
		to, text = s.stdout, "; "+text // to a reader of replies it is a comment
	case name != stderr && s.host.OutputFiles:
		if file, err := openChannel(name); err == nil {
			defer file.Close()
			to = file
		}
	}
	_, _ = io.WriteString(to, text) // the run does not depend on it
}

// printer returns one for a reply, whose lets take no declared name.
func (s *session) printer() *term.Printer {
	return &term.Printer{Taken: func(name string) bool {
		id, _ := s.globals.find(functions, []byte(name))
		return id != 0
	}}
}

// format returns terms separated by spaces.
func (s *session) format(terms ...term.ID) string {
	defer addTime(&s.printing, time.Now())
	printer := s.printer()
	var line []byte
	for i, t := range terms {
		if i > 0 {
			line = append(line, ' ')
		}
		line = printer.Append(line, s.store, t)
	}
	return string(line)
}
