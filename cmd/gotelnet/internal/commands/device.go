package commands

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/device"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// role is what the flow has to know of a step that works on the server's output.
type role uint8

const (
	noRole role = iota
	addsRule
	logsIn
	runsUnprinted // its output goes to a file, or is seen in the session if at all
	printsOutput
)

// AddsRule reports whether the step is an on command.
func (s Step) AddsRule() bool { return s.role == addsRule }

// LogsIn reports whether the step may need the password.
func (s Step) LogsIn() bool { return s.role == logsIn }

// UsesDevice reports whether the step is a login or a run.
func (s Step) UsesDevice() bool { return s.role >= logsIn }

// Prints reports whether the step writes a command's output to stdout.
func (s Step) Prints() bool { return s.role == printsOutput }

// ForRun returns the script that --run and --run-file stand for.
func ForRun(lines []config.Line) []Step {
	login, _ := parseLogin(nil, words.Line{})
	steps := []Step{login}
	for _, line := range lines {
		step := runs(line.Text, strings.TrimSpace(line.Text), "")
		step.Place = line.Place
		steps = append(steps, step)
	}
	for i := range steps {
		steps[i].source, steps[i].connected, steps[i].sendsData = Script, true, true
	}
	steps[len(lines)].last = true
	return append(steps, leadsTo(Next{Action: Quit}))
}

// Runs reports whether the step is a run command.
func (s Step) Runs() bool { return s.role > logsIn }

// CheckEncoding refuses a step whose text has a character that the server's character set lacks.
// A question mark in its place could change what a command does.
func (s Step) CheckEncoding(encoding string) error {
	if client.CanEncode(encoding, s.text) {
		return nil
	}
	return report.Errorf(report.Usage, "the text has a character that %s lacks, so it is not sent", encoding)
}

// ForEachConnection makes an on-connect file of a script's steps: it ends at
// interact, and leaves stdout to the session.
func ForEachConnection(steps []Step) []Step {
	for i, s := range steps {
		if s.next.Action == Interact {
			return steps[:i]
		}
		steps[i].source = OnConnect
		if s.Prints() {
			steps[i].role = runsUnprinted
		}
	}
	return steps
}

func (env *Env) deviceOptions() *device.Options {
	s, c := env.Settings, env.connection
	o := &device.Options{
		Port: c, Layout: env.Sessions.Layout, ServerEchoes: func() bool { return c.Mode().Hidden },
		DoubleEnter: !settings.Enter.Given(s), Converted: c.Encoding() != "",
		User: settings.User.In(s), Timeout: settings.ExpectTimeout.In(s), Prompt: settings.Prompt.In(s), Pager: settings.Pager.In(s),
		FailOn: settings.FailOn.In(s), OwnFailOn: settings.FailOn.Given(s), KeepGoing: settings.KeepGoing.In(s), Shell: settings.Shell.In(s),
	}
	for _, answer := range settings.Answer.In(s) {
		o.Answers = append(o.Answers, device.Answer(answer))
	}
	if o.User == "" && settings.AutoLogin.In(s) {
		o.User = privacy.OwnName()
	}
	if env.Terminal.Interactive() {
		o.Ask = func(ctx context.Context, question string, echo bool) (string, error) {
			if !env.Muted && env.Terminal.Displays() {
				question = "" // the device's own is on the screen
			}
			return env.Ask(ctx, question, echo)
		}
	}
	return o
}

func parseLogin(c *Command, line words.Line) (Step, error) {
	if line.Len() > 0 {
		return Step{}, usage(c.Name)
	}
	step := waits(func(env *Env) Task { return env.Device.Login(env.deviceOptions()) })
	step.role = logsIn
	return step, nil
}

func parseRun(c *Command, line words.Line) (step Step, err error) {
	var path string
	if line.Word(0) == "-o" {
		if path, err = words.Expand(line.Word(1), words.KeepEscapes, words.AsIs); err == nil {
			path, err = settings.ExpandHome(path)
		}
		if err != nil || path == "" {
			return step, cmp.Or(err, usage(c.Name, c.Args))
		}
		line = line.From(2)
	}
	text, err := expanded(line, words.KeepEscapes, words.AsIs)
	switch {
	case err != nil:
	case strings.TrimSpace(text) == "":
		err = usage(c.Name, c.Args)
	case strings.ContainsAny(text, "\r\n"):
		err = errors.New("run takes one line, and a variable's value has several")
	}
	return runs(text, line.Verbatim(), path), err
}

func runs(text, written, path string) Step {
	step := waits(func(env *Env) Task {
		command := device.Command{Text: text, Shown: strconv.Quote(written), Out: io.Discard, Last: env.last || path != ""}
		if env.prints {
			command.Out = env.CommandOutput
		}
		if path != "" {
			command.Out = env.outputFile
		}
		options := env.deviceOptions()
		run := env.Device.Run(options, command)
		return func(ctx context.Context) error {
			switch err := run(ctx); {
			case options.KeepGoing && errors.As(err, new(device.Rejected)):
				env.Print.Report(report.At(env.place, err))
				env.Print.MarkFailed()
				return nil
			case err != nil || path == "":
				return err
			}
			return env.outputFile.Commit()
		}
	})
	step.text = text
	step.role = printsOutput
	if path != "" {
		step.role = runsUnprinted
		step.run = func(env *Env) (err error) {
			if note := variableNote(path, Script); note != "" {
				env.Print.Warn("%s", note)
			}
			env.outputFile, err = env.Files.Replace(path)
			return err
		}
	}
	return step
}
