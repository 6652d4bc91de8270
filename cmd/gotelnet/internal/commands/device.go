package commands

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// AddsRule reports whether the step is an on command.
func (s Step) AddsRule() bool { return s.addsRule }

// LogsIn reports whether the step may need the password.
func (s Step) LogsIn() bool { return s.logsIn }

// UsesDevice reports whether the step is a login or a run.
func (s Step) UsesDevice() bool { return s.usesDevice }

// Prints reports whether the step writes a command's output to stdout.
func (s Step) Prints() bool { return s.mutes }

// RunsText returns the steps for the text of one --run.
// A shell takes it as one command.
func RunsText(flag string, forShell bool) (steps []Step) {
	flag = strings.ReplaceAll(flag, "\r\n", "\n")
	lines := strings.Split(strings.ReplaceAll(flag, "\r", "\n"), "\n") // A device would take CR for Enter.
	if forShell {
		return []Step{runs(device.Command{Text: flag, Shown: shownAs(strings.Join(lines, "\n"))}, "")}
	}
	for i, line := range lines {
		if !text.IsBlank(line) {
			steps = append(steps, runs(device.Command{Text: line, Shown: shownAs(line), Source: lines[i:]}, ""))
		}
	}
	return steps
}

// Reboots returns the step for --reboot.
func Reboots(flag string) Step {
	flag = strings.ReplaceAll(flag, "\r\n", "\n")
	return runs(device.Command{Text: flag, Shown: shownAs(flag), Reboots: true}, "")
}

// shownAs returns what stands for a command in messages.
func shownAs(command string) string {
	first, _, more := strings.Cut(strings.TrimSpace(command), "\n")
	if more {
		return strconv.Quote(strings.TrimSpace(first)) + "..."
	}
	return strconv.Quote(first)
}

// RunsFile returns the steps for the lines of a --run-file. For a shell, a loop or a here-document is one step.
func RunsFile(path string, lines []string, forShell bool) (steps []Step) {
	if path == "-" {
		path = "stdin"
	}
	add := func(first int, step Step) {
		step.Position = path + ":" + strconv.Itoa(first+1)
		steps = append(steps, step)
	}
	if forShell {
		for _, span := range worker.SplitCommands(lines) {
			add(span.First, runsSpan(lines, span))
		}
		return steps
	}
	for i, line := range lines {
		if written := strings.TrimSpace(line); written != "" {
			indent := strings.Repeat(" ", utf8.RuneCountInString(line[:strings.Index(line, written)])) // A tab would complete.
			if !strings.ContainsAny(written, "\"'\x16") {
				written = strings.ReplaceAll(written, "\t", " ")
			}
			add(i, runs(device.Command{Text: indent + written, Shown: shownAs(line), Source: lines[i:]}, ""))
		}
	}
	return steps
}

func runsSpan(lines []string, span worker.Span) Step {
	code := strings.Join(lines[span.First:][:span.Lines], "\n")
	step := runs(device.Command{Text: code, Shown: shownAs(code), Unparsed: span.Unparsed}, "")
	if span.Err != nil {
		step.run = func(*Env) error {
			return fmt.Errorf("cannot tell where %s ends: %w", shownAs(lines[span.First]), span.Err)
		}
	}
	return step
}

// ForRun returns the script that logs in, takes the steps and quits.
func ForRun(runs []Step) []Step {
	login, _ := parseLogin(nil, words.Line{})
	steps := append([]Step{login}, runs...)
	for i := range steps {
		steps[i].source, steps[i].connected, steps[i].sendsData = Script, true, true
	}
	steps[len(runs)].last = true
	return append(steps, leadsTo(Next{Action: Quit}))
}

// Runs reports whether the step is a run command or a copy.
func (s Step) Runs() bool { return s.usesDevice && !s.logsIn }

// RunsCommand reports whether the step is a run command, and no copy.
func (s Step) RunsCommand() bool { return s.Runs() && s.text != "" }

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
		steps[i].source, steps[i].mutes = OnConnect, false
	}
	return steps
}

func parseLogin(c *Command, line words.Line) (Step, error) {
	if line.Len() > 0 {
		return Step{}, usage(c.Name)
	}
	step := waits(func(common *Env) Task {
		env := common.forDevice()
		return env.Device.Login(env.deviceOptions())
	})
	step.usesDevice, step.logsIn = true, true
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
	command, err := parseCommand(c, line)
	return runs(command, path), err
}

func parseReboot(c *Command, line words.Line) (Step, error) {
	command, err := parseCommand(c, line)
	command.Reboots = true
	return runs(command, ""), err
}

func parseCommand(c *Command, line words.Line) (device.Command, error) {
	text, err := expanded(line, words.KeepEscapes, words.AsIs)
	switch {
	case err != nil:
	case strings.TrimSpace(text) == "":
		err = usage(c.Name, c.Args)
	case strings.ContainsAny(text, "\r\n"):
		err = errors.New(c.Name + " takes one line, and a variable's value has several")
	}
	return device.Command{Text: text, Shown: strconv.Quote(line.Verbatim())}, err
}
