// Package commands is the one command language of the prompt, config files and
// scripts. Parse checks a line and returns a Step; running the Step does the work.
// The commands are listed in table.go.
package commands

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// Command is one row of the table.
type Command struct {
	Name, Args, Help string
	Arguments        []Argument

	kind    kind
	classic bool // classic telnet has it
	// connected is set if the command needs a connection.
	connected bool
	scripted  bool // only a script may use it
	verbatim  bool // Its parser expands ${NAME}, so Parse must not.
	parse     func(*Command, words.Line) (Step, error)
	// parseFrom is used in place of parse by commands that depend on the Source.
	parseFrom func(*Command, words.Line, Source) (Step, error)
	// After a refused config line with either of these set, lines that send data are skipped.
	sendsData, waitsForServer bool
	copiesFile                bool
}

// Argument is a word that a command takes.
type Argument struct {
	Name, Args, Help string
	group            string // the heading that it is listed under
	parse            func(words.Line) (Step, error)
}

// Parse checks a line. A blank one gives a Step that does nothing.
func Parse(text string, source Source) (Step, error) {
	if rest, ok := strings.CutPrefix(strings.TrimSpace(text), "!"); ok {
		text = "! " + rest
	}
	line := words.Split(text)
	if line.Len() == 0 {
		return leadsTo(Next{}), nil
	}
	name := line.Word(0)
	c, err := find(name)
	line = line.From(1)
	switch {
	case err != nil:
		return Step{}, notACommand(name, line, err)
	case c.scripted && source != Script:
		return Step{}, fmt.Errorf("%s works only in a script (--script FILE)", c.Name)
	case c.Arguments != nil && (line.Word(0) == "?" || line.Word(0) == "help"):
		return c.listArguments(), nil
	}
	step, err := c.expandAndParse(line, source)
	if short := line.Uncommented(0); err != nil && !c.verbatim {
		step, err = c.expandAndParse(short, source)
	}
	step.source, step.sendsData, step.connected = source, c.sendsData, step.connected || c.connected
	return step, err
}

func (c *Command) expandAndParse(line words.Line, source Source) (Step, error) {
	if c.parseFrom != nil {
		return c.parseFrom(c, line, source)
	}
	if source != Prompt && !c.verbatim {
		expanded, err := line.WithVariables()
		if err != nil && source == Script {
			return Step{}, err
		}
		line = expanded // in a config file, what cannot be expanded stays as it is written
	}
	return c.parse(c, line)
}

func find(name string) (*Command, error) {
	all := Table()
	if i := slices.IndexFunc(all, func(c *Command) bool { return c.Name == name }); i >= 0 {
		return all[i], nil // A long script then makes no list for each line.
	}
	var names []words.Name[*Command]
	for _, c := range all {
		names = append(names, words.Name[*Command]{Text: c.Name, Entry: c, Classic: c.classic})
	}
	c, miss := words.Match(name, names)
	switch {
	case miss == nil:
		return c, nil
	case miss.Ambiguous:
		return nil, report.Classic("?Ambiguous command").WithHint(miss.Hint())
	}
	return nil, report.Classic("?Invalid command").WithHint(miss.Hint())
}

// notACommand adds a hint to err if word stands for a setting, or the line seems to ask for a connection.
func notACommand(word string, rest words.Line, err error) error {
	hinted := func(command string) error { return report.Of(err).WithHint("Did you mean '" + command + "'?") }
	_, notANumber := strconv.ParseUint(rest.Word(0), 10, 16)
	switch meant := settings.Meant(word); {
	case meant != nil:
		return hinted("set " + meant.Name)
	case slices.Contains([]string{"connect", "telnet", "gotelnet", "ssh", "dial", "call"}, strings.ToLower(word)):
		return hinted("open " + cmp.Or(rest.Verbatim(), "HOST"))
	case slices.Contains([]string{"rule", "rules"}, strings.ToLower(word)):
		return hinted("on")
	case report.Of(err).Hint != "" && !strings.ContainsAny(word, ".:@0123456789"):
	case rest.Len() == 1 && notANumber == nil, rest.Len() <= 1 && strings.ContainsAny(word, ".:@0123456789"):
		return hinted(strings.TrimSpace("open " + word + " " + rest.Verbatim()))
	}
	return err
}

// argument finds one of the command's Arguments.
func (c *Command) argument(word string) (*Argument, error) {
	var names []words.Name[*Argument]
	for i, a := range c.Arguments {
		names = append(names, words.Name[*Argument]{Text: a.Name, Entry: &c.Arguments[i]})
	}
	return match(c.Name, word, names)
}

// match looks up an argument, and words a failure as classic telnet does.
func match[T comparable](command, word string, names []words.Name[T]) (T, error) {
	entry, miss := words.Match(word, names)
	e := &report.Error{Style: report.ClassicStderr, Status: report.Failed}
	switch {
	case miss == nil:
		return entry, nil
	case word == "":
		e.Text = fmt.Sprintf("Need an argument to '%s' command.  '%[1]s ?' for help.", command)
	case miss.Ambiguous:
		e.Text = fmt.Sprintf("'%s': ambiguous argument ('%s ?' for help).", word, command)
	default:
		e.Text = fmt.Sprintf("'%s': unknown argument ('%s ?' for help).", word, command)
	}
	return entry, e.WithHint(miss.Hint())
}

// parseArgument parses a command such as mode, whose first word is one of its Arguments.
func parseArgument(c *Command, line words.Line) (Step, error) {
	a, err := c.argument(line.Word(0))
	if err != nil {
		return Step{}, err
	}
	step, err := a.parse(line.From(1))
	if errors.Is(err, errUsage) {
		err = usage(c.Name, a.Name, a.Args)
	}
	return step, err
}

var errUsage = errors.New("wrong number of arguments")

func usage(parts ...string) error {
	return report.Classic(strings.TrimSpace("usage: " + strings.Join(parts, " ")))
}

// bare returns the parser for a command with no arguments. Like classic telnet, it ignores any
// that are given.
func bare(run func(*Env) error) func(*Command, words.Line) (Step, error) {
	return func(*Command, words.Line) (Step, error) { return Step{run: run}, nil }
}

// always returns the parser for a command whose only effect is an Action.
func always(action Action) func(*Command, words.Line) (Step, error) {
	return func(*Command, words.Line) (Step, error) { return leadsTo(Next{Action: action}), nil }
}

// alone returns the parser for an argument that takes no further words.
func alone(run func(*Env) error) func(words.Line) (Step, error) {
	return func(line words.Line) (Step, error) {
		if line.Len() > 0 {
			return Step{}, errUsage
		}
		return Step{run: run}, nil
	}
}

// sequence runs each in turn, up to the first failure.
func sequence(runs []func(*Env) error) func(*Env) error {
	return func(env *Env) error {
		for _, run := range runs {
			if err := run(env); err != nil {
				return err
			}
		}
		return nil
	}
}
