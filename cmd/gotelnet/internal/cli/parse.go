// Package cli is the command line: its flags, its help and its completions.
package cli

import (
	"errors"
	"io"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"

	"github.com/spf13/pflag"
)

// Invocation is a command line, understood.
type Invocation struct {
	Host, Port string
	// Prompted is set for the arguments of an open command.
	Prompted    bool
	Assignments []Assignment // in the order given

	Help, AllHelp, Usage, Version bool
	Demo, Check, ShowLocation     bool
	Config, Script, Output        string
	Run                           []Run
	Completion                    string
}

// Run is one --run, --run-file, --reboot, --put or --get. Only one of its fields is set.
type Run struct{ Command, File, Reboot, Put, Get string }

// Assignment is a flag that gives a setting a valid value.
type Assignment struct {
	Setting *settings.Setting
	Text    string
}

// Parse reads a command line, less the program's name.
func Parse(args []string) (*Invocation, error) { return parse(args, allFlags) }

// ParseOpen reads the arguments of the open command, which takes any flag that is a setting.
func ParseOpen(args []string) (*Invocation, error) {
	inv, err := parse(args, func() []Flag { return appendSettingFlags(nil) })
	if err == nil {
		inv.Prompted = true
	}
	return inv, err
}

func parse(args []string, known func() []Flag) (*Invocation, error) {
	inv := &Invocation{}
	var flags []Flag
	// Making the flags is a measurable part of start-up, and most runs have none.
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		flags = known()
	}
	set := pflag.NewFlagSet("gotelnet", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	var refused error
	for _, f := range flags {
		set.VarPF(flagValue(func(text string) error {
			if err := f.apply(inv, text); err != nil {
				refused = report.Errorf(report.Usage, "--%s: %v", f.Name, err).WithHint(f.valueHint(text))
			}
			return refused
		}), f.Name, f.Short, "").NoOptDefVal = f.bare
	}
	for _, arg := range flagWords(args, set) {
		if err := oneDash(arg, flags); err != nil {
			return nil, err
		}
	}
	args, dashPorts := takeDashPorts(args, set)
	if err := set.Parse(args); refused != nil {
		return nil, refused
	} else if err != nil {
		return nil, usageError(err, flags)
	}
	operands := slices.Concat(set.Args(), dashPorts)
	// After the host, -7 is port 7 unless there is another port.
	if i := slices.Index(operands, "-7"); i > 0 {
		if target, _ := address.Parse(operands[0], ""); len(operands) > 2 || target.Port != 0 {
			operands = slices.Delete(operands, i, i+1)
			inv.Assignments = append(inv.Assignments, Assignment{settings.SevenBit.Setting, "on"})
		}
	}
	if stray := strayValue(args, flags); stray != nil && !isAddress(operands) {
		return nil, stray
	}
	if len(operands) > 2 {
		return nil, usageError(errors.New("too many arguments: "+strings.Join(operands, " ")), nil)
	}
	if slices.Contains(operands, "") {
		return nil, usageError(errors.New("the host or the port is empty"), nil)
	}
	operands = append(operands, "", "")
	inv.Host, inv.Port = operands[0], operands[1]
	return inv, inv.checkModes()
}

func isAddress(operands []string) bool {
	if len(operands) == 0 || len(operands) > 2 {
		return len(operands) == 0
	}
	_, err := address.Parse(operands[0], strings.Join(operands[1:], ""))
	return err == nil
}

func (inv *Invocation) checkModes() error {
	var chosen []string
	for i, on := range []bool{inv.Check, inv.ShowLocation, inv.Demo || inv.Script != "", inv.Run != nil} {
		if on {
			chosen = append(chosen, []string{"--check", "--show-location", "--demo or --script", "--run"}[i])
		}
	}
	switch {
	case len(chosen) > 1:
		return report.Errorf(report.Usage, "%s cannot be used with %s", chosen[0], chosen[1])
	case inv.Output != "" && inv.Run == nil && inv.Script == "":
		return report.Errorf(report.Usage, "--output needs --run, --run-file or --script").
			WithHint("To keep a copy of a session, use --log.")
	case inv.Demo && inv.Host != "":
		return report.Errorf(report.Usage, "--demo brings its own server, so it takes no host")
	}
	return nil
}

// flagWords returns the arguments that are flags, and not values or operands.
func flagWords(args []string, set *pflag.FlagSet) (found []string) {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if name, dashed := strings.CutPrefix(args[i], "-"); dashed {
			found = append(found, args[i])
			if takesNext(name, set) {
				i++
			}
		}
	}
	return found
}

// takeDashPorts removes "-23" after the host. pflag would refuse it, or worse,
// read "-88" and "-4646" as flags. -4, -6 and -8 alone stay flags.
func takeDashPorts(args []string, set *pflag.FlagSet) (rest, ports []string) {
	sawHost := false
	for i := 0; i < len(args); i++ {
		arg := args[i]
		switch name, dashed := strings.CutPrefix(arg, "-"); {
		case arg == "--":
			return append(rest, args[i:]...), ports
		case !dashed || name == "":
			sawHost = true
		case sawHost && strings.Trim(name, "0123456789") == "" && name != "4" && name != "6" && name != "8":
			ports = append(ports, arg)
			continue
		case takesNext(name, set) && i+1 < len(args):
			rest, i = append(rest, arg), i+1
		}
		rest = append(rest, args[i])
	}
	return rest, ports
}

// takesNext reports whether a flag, less one dash, has the next argument for its value.
func takesNext(name string, set *pflag.FlagSet) bool {
	if long, ok := strings.CutPrefix(name, "-"); ok {
		f := set.Lookup(long)
		return f != nil && f.NoOptDefVal == ""
	}
	for i := range len(name) {
		if f := set.ShorthandLookup(name[i : i+1]); f != nil && f.NoOptDefVal == "" {
			return i == len(name)-1
		}
	}
	return false
}

// flagValue is a pflag.Value that passes on whatever it is given.
type flagValue func(string) error

func (f flagValue) Set(text string) error { return f(text) }
func (flagValue) String() string          { return "" }
func (flagValue) Type() string            { return "string" }
