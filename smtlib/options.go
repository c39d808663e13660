package smtlib

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/release"
	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

const stdout, stderr = "stdout", "stderr"

// settings are the options that concern the front end alone.
type settings struct {
	printSuccess, globalDeclarations      bool
	produceAssertions, produceAssignments bool
	regularChannel, diagnosticChannel     string

	standardLogic bool // the script names a logic other than ALL, which fixes its operators
	higherOrder   bool // it is one of cvc5's, in which functions are terms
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

// settingNames are the keys of the settings.
var settingNames = []string{
	"print-success", "global-declarations", "produce-assertions", "interactive-mode", "produce-assignments",
	"regular-output-channel", "diagnostic-output-channel",
}

// synonyms are the standard's and other solvers' names for options of ours.
var synonyms = map[string]string{
	"random-seed": "seed", "timeout": "time-limit-per", "produce-interpols": "produce-interpolants", "global-decls": "global-declarations",
}

// fixedOptions are those of the standard that we do not support, with the values that they keep.
var fixedOptions = map[string]string{"produce-proofs": "false", "reproducible-resource-limit": "0", "verbosity": "0"}

// changesMeaning holds the settings of Z3 and cvc5 under which a division by zero, or a float's unspecified result, is not the standard's.
var changesMeaning = []string{"rewriter.hi_div0=false", "rewriter.hi_fp_unspecified=true", "bv_div_zero_const=false"}

// optionNames returns every key that set-option acts on.
var optionNames = sync.OnceValue(func() (names []string) {
	for _, o := range option.Table {
		names = append(names, o.Name)
	}
	return slices.Concat(names, settingNames, slices.Sorted(maps.Keys(synonyms)))
})

// optionName returns our name for the option that key sets.
func (s *session) optionName(key token) string {
	name := string(s.bytes(key)[1:])
	return cmp.Or(synonyms[name], name)
}

// setLogic takes any logic. Only HORN changes what a script may say.
func (s *session) setLogic(name string) error {
	if name == "HORN" && s.borrowed == nil { // package bv has no terms for clauses
		return s.startClauses()
	}
	s.withoutBV = !strings.Contains(name, "BV") && !strings.Contains(name, "ALL")
	s.settings.standardLogic, s.settings.higherOrder = !strings.Contains(name, "ALL"), strings.HasPrefix(name, "HO_")
	return nil
}

func (s *session) setOption(key, value token) error {
	name := s.optionName(key)
	fixed, isStandard := fixedOptions[name]
	switch {
	case value != (token{}) && slices.Contains(changesMeaning, strings.ReplaceAll(name, "-", "_")+"="+s.value(value)):
		s.spoilVerdicts()
		return nil
	case !isStandard && !slices.Contains(optionNames(), name):
		// Clients set the options of other solvers, and give up on any other answer than success.
		if hint := spelling.Suggest(name, slices.Values(optionNames())); hint != "" {
			s.warn(key.start, "the option %s is unknown, and has no effect%s", s.show(key), hint)
		}
		return nil
	case value == (token{}):
		return errorAt(key.start, "the option %s needs a value", s.show(key))
	case isStandard && s.value(value) != fixed:
		// SMTInterpol's scripts ask for proofs, and mean interpolants.
		s.options.ProduceInterpolants = s.options.ProduceInterpolants || name == "produce-proofs" && s.value(value) == "true"
		return s.reply("unsupported")
	case isStandard:
		return nil
	}
	if err := s.applyOption(name, s.value(value)); err != nil {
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
		s.settings.diagnosticChannel = value
		return nil
	case err != nil:
		return err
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
		f, err := openChannel(name)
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
	case fixedOptions[name] != "":
		return s.reply(fixedOptions[name])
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
		if value = "continued-execution"; s.options.StopOnError {
			value = "immediate-exit"
		}
	case ":assertion-stack-levels":
		value = strconv.Itoa(len(s.stack.levels))
	case ":reason-unknown":
		if s.gaveUp == nil {
			return errors.New("get-info needs a check-sat that answered unknown, or a query that gave up, with no assert, push or pop after it")
		}
		value = reasonUnknown(s.gaveUp)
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
