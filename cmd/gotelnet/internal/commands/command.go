// Package commands is the one command language of the prompt, config files and
// scripts. Parse checks a line and returns a Step; running the Step does the work.
// The commands are listed in table.go.
package commands

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// Results of a Step that are not failures, and print nothing.
var (
	ErrQuit = &report.Error{Status: report.OK}     // the program is to end
	ErrStay = &report.Error{Status: report.Failed} // the prompt is to stay up
)

// Source is where a line comes from.
type Source uint8

// The values of Source.
const (
	Prompt Source = iota
	ConfigFile
	Script
)

// Flow is the part of the program that decides what happens next.
type Flow interface {
	Open(*cli.Invocation) error
	// Close ends the connection, or the wait for one.
	Close() error
	// Interact runs the keyboard and the prompt.
	Interact() error
	// Ask reads one line from the user.
	Ask(prompt string) (string, error)
	// Waiting reports whether the program is between the connections of --reconnect.
	Waiting() bool
}

// Env is what commands work on.
type Env struct {
	*link.Link
	Context  context.Context
	Keyboard *keyboard.Keyboard
	Flow     Flow
	source   Source
}

// Command is one row of the table.
type Command struct {
	Name, Args, Help string
	Arguments        []Argument

	classic   bool // classic telnet has it, so its abbreviations come first
	connected bool // it needs a connection
	scripted  bool // only a script may use it
	verbatim  bool // it deals with ${NAME} itself
	parse     func(*Command, words.Line) (Step, error)
}

// Argument is a word that a command takes.
type Argument struct {
	Name, Args, Help string
	parse            func(words.Line) (Step, error)
}

// Step is a command that has been checked and can be run.
type Step struct {
	// Early steps need no connection and bear on how it is made.
	Early bool

	run       func(*Env) error
	connected bool
	command   *Command
	source    Source
}

// Parse checks a line. A blank one gives a Step that does nothing.
func Parse(text string, source Source) (Step, error) {
	if rest, ok := strings.CutPrefix(strings.TrimSpace(text), "!"); ok {
		text = "! " + rest
	}
	line := words.Split(text)
	if line.Len() == 0 {
		return Step{run: func(*Env) error { return nil }}, nil
	}
	c, err := find(line.Word(0))
	switch line = line.From(1); {
	case err != nil:
		return Step{}, err
	case c.scripted && source != Script:
		return Step{}, fmt.Errorf("%s works only in a script (--script FILE)", c.Name)
	case c.Arguments != nil && (line.Word(0) == "?" || line.Word(0) == "help"):
		return Step{run: c.describe}, nil
	case source == Script && !c.verbatim:
		if line, err = line.WithVariables(); err != nil {
			return Step{}, err
		}
	}
	step, err := c.parse(c, line)
	step.command, step.source, step.connected = c, source, step.connected || c.connected
	return step, err
}

// Run does the step's work.
func (s Step) Run(env Env) error {
	env.source = s.source
	if s.connected && env.Connection() == nil && (s.command.Name != "close" || !env.Flow.Waiting()) {
		return report.Classic("?Need to be connected first.")
	}
	return s.run(&env)
}

func find(name string) (*Command, error) {
	var names []words.Name[*Command]
	for _, c := range Table() {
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

// parseArgument is the parser of a command whose first word chooses the work.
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

// bare is the parser of a command that takes nothing. Like classic telnet, it
// ignores what it is given.
func bare(run func(*Env) error) func(*Command, words.Line) (Step, error) {
	return func(*Command, words.Line) (Step, error) { return Step{run: run}, nil }
}

// alone is the parser of an argument that nothing may follow.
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

func (env *Env) origin() settings.Origin {
	if env.source == ConfigFile {
		return settings.FromFile
	}
	return settings.FromPrompt
}

// confirm tells a person at the prompt what a command did. Files run silently.
func (env *Env) confirm(format string, args ...any) {
	if env.source == Prompt {
		env.Print.Say(format, args...)
	}
}
