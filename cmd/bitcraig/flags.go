package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/pprof"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/bitcraig/bitcraig/internal/option"
	"github.com/bitcraig/bitcraig/internal/smtlib"
)

// A flagSet is the flags of one command.
type flagSet struct {
	*pflag.FlagSet
	usage      string // what the help says before the flags
	cpuProfile string
}

func newFlagSet(usage string) *flagSet {
	f := &flagSet{FlagSet: pflag.NewFlagSet("bitcraig", pflag.ContinueOnError), usage: usage}
	f.SortFlags = false
	f.SetOutput(io.Discard)
	f.BoolP("help", "h", false, "print this help")
	f.StringVar(&f.cpuProfile, "cpu-profile", "", "write a CPU profile to `FILE`")
	f.Lookup("cpu-profile").Hidden = true
	return f
}

// addOptions adds a flag for each solver option, and --no-NAME for the Boolean ones.
func (f *flagSet) addOptions(options *option.Set) {
	for i := range option.Table {
		o := &option.Table[i]
		help := o.Help
		if o.Choices != nil {
			help += ": " + strings.Join(o.Choices, ", ")
		}
		flag := f.VarPF(optionFlag{options, o}, o.Name, o.Short, help)
		if o.Kind() != "bool" {
			continue
		}
		if flag.NoOptDefVal = "true"; flag.DefValue == "false" {
			flag.DefValue = "" // the help mentions only those that are on
		}
		f.BoolFunc("no-"+o.Name, "", func(value string) error {
			off, err := strconv.ParseBool(value)
			if err != nil {
				return errors.New("it takes no value")
			}
			return options.Set(o.Name, strconv.FormatBool(!off))
		})
		f.Lookup("no-" + o.Name).Hidden = true
	}
}

type optionFlag struct {
	options *option.Set
	*option.Option
}

func (f optionFlag) Set(value string) error { return f.options.Set(f.Name, value) }

func (f optionFlag) Type() string { return f.Kind() }

func (f optionFlag) String() string {
	value, _ := f.options.Get(f.Name) // the name is from the table
	return value
}

// run parses args, and unless they are wrong or ask for help, returns the status of body on the operands.
func (f *flagSet) run(args []string, body func(operands []string) int) int {
	if err := f.Parse(args); err != nil {
		return usageError(f.withSuggestion(err))
	}
	if f.Changed("help") {
		fmt.Printf("%s\nFlags:\n%s", f.usage, f.FlagUsagesWrapped(100))
		return statusOK
	}
	if f.cpuProfile != "" {
		file, err := os.Create(f.cpuProfile)
		if err != nil {
			return fail(statusFailed, err)
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return fail(statusFailed, err)
		}
		defer pprof.StopCPUProfile()
	}
	return body(f.Args())
}

func (f *flagSet) withSuggestion(err error) error {
	unknown, is := errors.AsType[*pflag.NotExistError](err)
	if !is {
		return err
	}
	word := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		word = letters
	}
	return fmt.Errorf("%w%s", err, smtlib.Suggest("--"+word, func(yield func(string) bool) {
		more := len(word) > 1
		f.VisitAll(func(flag *pflag.Flag) { more = more && yield("--"+flag.Name) })
	}))
}

func usageError(err error) int {
	return fail(statusUsage, fmt.Errorf("%w\nRun bitcraig --help for the usage", err))
}
