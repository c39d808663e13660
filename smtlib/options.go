package smtlib

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/release"
	"github.com/bitcraig/bitcraig/internal/sat"
)

const stdout, stderr = "stdout", "stderr"

// settings are the options that concern the front end alone.
type settings struct {
	printSuccess, globalDeclarations      bool
	produceAssertions, produceAssignments bool
	regularChannel, diagnosticChannel     string
}

func (s *settings) flag(name string) *bool {
	switch name {
	case "print-success":
		return &s.printSuccess
	case "global-declarations":
		return &s.globalDeclarations
	case "produce-assertions", "interactive-mode":
		return &s.produceAssertions
	case "produce-assignments":
		return &s.produceAssignments
	}
	return nil
}

// optionName returns our name for the option that key sets.
func (s *session) optionName(key token) string {
	switch name := string(s.bytes(key)[1:]); name {
	case "random-seed":
		return "seed"
	case "timeout":
		return "time-limit-per"
	case "produce-interpols":
		return "produce-interpolants"
	default:
		return name
	}
}

func (s *session) setOption(key, value token) error {
	if value == (token{}) {
		return errorAt(key.start, "the option %s needs a value", s.show(key))
	}
	if err := s.applyOption(s.optionName(key), s.value(value)); err != nil {
		return placedError{value.start, err}
	}
	return nil
}

func (s *session) applyOption(name, value string) error {
	if flag := s.settings.flag(name); flag != nil {
		if value != "true" && value != "false" {
			return fmt.Errorf("%s takes true or false", name)
		}
		on := value == "true"
		if flag == &s.settings.globalDeclarations && on != *flag && len(s.stack.levels) > 0 {
			return errors.New("global-declarations cannot change while levels are pushed")
		}
		*flag = on
		return nil
	}
	switch o, err := option.Find(name); {
	case name == "regular-output-channel":
		return s.setChannel(value)
	case name == "diagnostic-output-channel":
		s.settings.diagnosticChannel = value // there are no diagnostics to send there
		return nil
	case err != nil:
		return nil // clients set the options of other solvers, and give up on any other answer than success
	case o.FlagOnly:
		return fmt.Errorf("%s can be set only on the command line", name)
	}
	return s.options.Set(name, value)
}

func (s *session) setChannel(name string) error {
	var to io.Writer
	var file io.Closer
	switch {
	case name == stdout:
		to = s.stdout
	case name == stderr:
		to = s.stderr
	case !s.host.OutputFiles:
		return errors.New("a script may write to a file only with the flag --allow-output-files")
	default:
		f, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		to, file = f, f
	}
	s.output.redirect(to, file)
	s.settings.regularChannel = name
	return nil
}

func quoteString(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func (s *session) getOption(key token) error {
	name := s.optionName(key)
	switch flag := s.settings.flag(name); {
	case flag != nil:
		return s.reply(strconv.FormatBool(*flag))
	case name == "regular-output-channel":
		return s.reply(quoteString(s.settings.regularChannel))
	case name == "diagnostic-output-channel":
		return s.reply(quoteString(s.settings.diagnosticChannel))
	}
	o, err := option.Find(name)
	if err != nil {
		return s.reply("unsupported")
	}
	value, err := s.options.Get(name)
	if err != nil {
		return err
	}
	if o.Kind() == "string" {
		value = quoteString(value)
	}
	return s.reply(value)
}

func (s *session) getInfo(key token) error {
	var value string
	switch s.value(key) {
	case ":name":
		value = `"bitcraig"`
	case ":version":
		value = quoteString(release.Version())
	case ":authors":
		value = `"the bitcraig authors"`
	case ":error-behavior":
		value = "continued-execution"
	case ":assertion-stack-levels":
		value = strconv.Itoa(len(s.stack.levels))
	case ":reason-unknown":
		if err := s.require(true, "", sat.Unknown); err != nil {
			return err
		}
		value = reasonUnknown(s.last.reason)
	case ":all-statistics":
		var pairs []string
		for _, stat := range s.Stats() {
			pairs = append(pairs, ":"+strings.Join(strings.Fields(stat.Name), "-")+" "+quoteString(stat.Value))
		}
		return s.replyList(pairs)
	default:
		return s.reply("unsupported")
	}
	return s.replyList([]string{s.value(key), value})
}

func reasonUnknown(cause error) string {
	switch {
	case errors.Is(cause, limit.ErrTime):
		return "timeout"
	case errors.Is(cause, limit.ErrMemory):
		return "memout"
	}
	return "incomplete"
}
