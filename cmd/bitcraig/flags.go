package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// A flagSet is the flags of one command, in the GNU manner: --name, -n, and operands anywhere.
// A flag without help is hidden. The pflag package would do, but it imports net,
// which links the C library and adds a third to the start-up time.
type flagSet struct {
	*flag.FlagSet
	usage      string            // what the help says before the flags
	long       map[string]string // by letter
	help       bool
	cpuProfile string
}

func newFlagSet(usage string) *flagSet {
	f := &flagSet{FlagSet: flag.NewFlagSet("bitcraig", flag.ContinueOnError), usage: usage, long: map[string]string{}}
	f.BoolVar(&f.help, "help", false, "print this help")
	f.abbreviate("help", "h")
	f.StringVar(&f.cpuProfile, "cpu-profile", "", "")
	return f
}

// abbreviate lets a letter stand for a flag.
func (f *flagSet) abbreviate(name, letter string) { f.long[letter] = name }

// addOptions adds a flag for each solver option.
func (f *flagSet) addOptions(options *option.Set) {
	for i := range option.Table {
		o := &option.Table[i]
		f.Var(optionFlag{options, o}, o.Name, o.Help)
		if o.Short != "" {
			f.abbreviate(o.Name, o.Short)
		}
	}
}

type optionFlag struct {
	options *option.Set
	*option.Option
}

func (f optionFlag) Set(value string) error { return f.options.Set(f.Name, value) }

func (f optionFlag) IsBoolFlag() bool { return f.Kind() == "bool" }

func (f optionFlag) String() string {
	value, _ := f.options.Get(f.Name) // the name is from the table
	return value
}

func isBool(f *flag.Flag) bool {
	value, is := f.Value.(interface{ IsBoolFlag() bool })
	return is && value.IsBoolFlag()
}

// run parses args, and unless they are wrong or ask for help, returns the status of body on the operands.
func (f *flagSet) run(args []string, body func(operands []string) int) int {
	operands, err := f.parse(args)
	if err != nil {
		return usageError(err)
	}
	if f.help {
		fmt.Print(f.helpText())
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
	return body(operands)
}

func (f *flagSet) parse(args []string) (operands []string, err error) {
	for len(args) > 0 && err == nil {
		switch arg := args[0]; {
		case arg == "--":
			return append(operands, args[1:]...), nil
		case len(arg) < 2 || arg[0] != '-':
			operands, args = append(operands, arg), args[1:]
		default:
			args, err = f.parseFlag(arg, args[1:])
		}
	}
	return operands, err
}

// parseFlag sets one flag, and returns the arguments that it did not take as its value.
func (f *flagSet) parseFlag(arg string, rest []string) ([]string, error) {
	spelled, value, hasValue := strings.Cut(arg, "=")
	name := strings.TrimLeft(spelled, "-")
	if long, is := f.long[arg[1:2]]; is && strings.Trim(spelled[2:], "0123456789") == "" {
		if name = long; len(spelled) > 2 {
			value, hasValue = arg[2:], true // as in -j4
		}
	}
	found := f.Lookup(name)
	if positive := f.Lookup(strings.TrimPrefix(name, "no-")); found == nil && positive != nil && isBool(positive) && !hasValue {
		found, value, hasValue = positive, "false", true
	}
	switch {
	case found == nil:
		return nil, fmt.Errorf("unknown flag %s%s", spelled, spelling.Suggest("--"+name, slices.Values(f.spellings())))
	case hasValue:
	case isBool(found):
		value = "true"
	case len(rest) == 0:
		return nil, fmt.Errorf("%s needs a value", spelled)
	default:
		value, rest = rest[0], rest[1:]
	}
	err := f.Set(found.Name, value)
	if _, explained := found.Value.(optionFlag); err != nil && !explained {
		err = fmt.Errorf("%s cannot be %s: %w", spelled, strconv.Quote(value), err)
	}
	return rest, err
}

func (f *flagSet) spellings() (all []string) {
	f.VisitAll(func(each *flag.Flag) {
		if all = append(all, "--"+each.Name); isBool(each) {
			all = append(all, "--no-"+each.Name)
		}
	})
	return all
}

// helpText lists the command's own flags, and then the solver's in the order of their table.
func (f *flagSet) helpText() string {
	text, heading := f.usage+"\nFlags:\n", "\nSolver options (--no-NAME turns one off):\n"
	f.VisitAll(func(each *flag.Flag) {
		if _, isOption := each.Value.(optionFlag); !isOption && each.Usage != "" {
			text += f.helpLine(each)
		}
	})
	for _, o := range option.Table {
		if each := f.Lookup(o.Name); each != nil && each.Usage == o.Help {
			text, heading = text+heading+f.helpLine(each), ""
		}
	}
	return text
}

func (f *flagSet) helpLine(of *flag.Flag) string {
	operand, help := flag.UnquoteUsage(of)
	if o, is := of.Value.(optionFlag); is {
		if operand = map[string]string{"int": "N", "string": "TEXT"}[o.Kind()]; o.Choices != nil {
			operand, help = "NAME", help+": "+strings.Join(o.Choices, ", ")
		}
	}
	short := "   "
	for letter, name := range f.long {
		if name == of.Name {
			short = "-" + letter + ","
		}
	}
	if !slices.Contains([]string{"", "0", "0s", "false"}, of.DefValue) {
		help += " (default " + of.DefValue + ")"
	}
	return fmt.Sprintf("  %s %-28s %s\n", short, "--"+of.Name+" "+operand, help)
}

func usageError(err error) int {
	return fail(statusUsage, errors.Join(err, errors.New("run bitcraig --help for the usage")))
}
