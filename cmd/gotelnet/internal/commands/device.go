package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
	"gotelnet/term"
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

// devicePort is a connection as the dialogues use it.
type devicePort struct {
	*session.Connection
	enterIsGiven bool
}

// GuessesEnter reports whether neither the user nor a Telnet server has said what Enter is.
func (p devicePort) GuessesEnter() (guesses bool) {
	p.Negotiate(func(e *negotiation.Engine) { guesses = !p.enterIsGiven && !e.ServerSpoke() })
	return guesses
}

func (env *Env) deviceOptions() *device.Options {
	s, c := env.Settings, env.connection
	o := &device.Options{
		Port:         devicePort{c, settings.Enter.Given(s)},
		Layout:       env.Sessions.Layout,
		ServerEchoes: func() bool { return c.Mode().Hidden },
		MayBeShared: func() (is bool) {
			c.Negotiate(func(e *negotiation.Engine) { is = share.NegotiatesAsHub(e) })
			return is
		},
		DoubleEnter: !settings.Enter.Given(s),
		Charset:     client.NewConverter(c.Encoding()),
		Warn:        func(line string) { env.Print.Warn("%s", line) },
		User:        settings.User.In(s),
		Timeout:     settings.ExpectTimeout.In(s),
		Prompt:      settings.Prompt.In(s),
		Pager:       settings.Pager.In(s),
		Answers:     settings.Answer.In(s),
		Shell:       settings.Shell.In(s),
		Rejections: text.Rejections{
			OnlyOwn: settings.FailOn.Given(s),
			Own:     []*regexp.Regexp{settings.FailOn.In(s), settings.FailAlso.In(s)},
			Strict:  settings.Strict.In(s),
			Allow:   settings.Allow.In(s),
		},
	}
	o.TurnTimeout, o.RebootTimeout, o.Stderr = turnTimeout(s), device.DefaultRebootTimeout, env.Print.ChildStderr()
	if settings.ExpectTimeout.Given(s) {
		o.RebootTimeout = cmp.Or(o.Timeout, settings.Forever)
	}
	o.ToOwner = func(v negotiation.Variable) { c.Negotiate(func(e *negotiation.Engine) { e.SendVariable(v) }) }
	o.ProbeLink = func() {
		c.Negotiate(func(e *negotiation.Engine) {
			// This asks for no answer. QEMU would take the byte after a NOP for part of it.
			if e.ServerSpoke() {
				e.Request(negotiation.Remote, negotiation.TimingMark, false)
			}
		})
	}
	o.LoginFollows = env.LoginFollows
	if env.Muted || !env.Terminal.Displays() {
		o.Window = env.Sessions.Size
	}
	if settings.Wake.Given(s) {
		text, _ := words.Expand(settings.Wake.In(s), words.CEscapes, words.AsIs) // It has been checked.
		o.Wake = &text
	}
	if settings.TraceFile.In(s) != "" {
		o.Trace = env.Files.Trace.Line
	}
	if o.User == "" && settings.AutoLogin.In(s) {
		o.User = location.OwnName()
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

// turnTimeout returns how long a job waits for a shared console. --timeout, if given, ends that wait by itself.
func turnTimeout(s *settings.Store) time.Duration {
	if settings.ExpectTimeout.Given(s) && !settings.Timeout.Given(s) {
		return cmp.Or(settings.ExpectTimeout.In(s), settings.Forever)
	}
	return settings.Forever
}

func parseLogin(c *Command, line words.Line) (Step, error) {
	if line.Len() > 0 {
		return Step{}, usage(c.Name)
	}
	step := waits(func(env *Env) Task { return env.Device.Login(env.deviceOptions()) })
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

func runs(command device.Command, path string) Step {
	step := waits(func(env *Env) Task {
		command.Out, command.Last, command.Final = io.Discard, env.last || path != "", env.last
		command.IsFromFile = env.position != ""
		writesFile := path != "" && !env.Device.ResumesReboot()
		if env.prints {
			command.Out = env.CommandOutput
		}
		if writesFile {
			command.Out = env.outputFile
		}
		var lost tail
		if _, command.Exact = command.Out.(*record.Replacement); command.Exact {
			command.Out = io.MultiWriter(command.Out, &lost)
		}
		o := env.deviceOptions()
		o.Shell = o.Shell || command.Reboots
		o.InputWaits = o.Shell && term.StdinMayHaveData()
		run := env.Device.Run(o, command)
		return func(ctx context.Context) error {
			err := run(ctx)
			hasRun := err == nil || errors.Is(err, device.ErrRedial)
			if hasRun && writesFile {
				return cmp.Or(CommitOutput(env.outputFile, env.Settings), err)
			}
			if hasRun || ctx.Err() != nil {
				return err
			}
			return env.runFailed(err, lost)
		}
	})
	step.text = command.Text
	step.usesDevice, step.mutes = true, path == ""
	if path != "" {
		step.run = func(env *Env) (err error) {
			if env.Device.ResumesReboot() { // The file has been written.
				return nil
			}
			if note := variableNote(path, Script); note != "" {
				env.Print.Warn("%s", note)
			}
			env.outputFile, err = env.Files.Replace(path)
			return err
		}
	}
	return step
}

// runFailed returns the error that ends the run, or nil if it goes on. lost is the end of the
// command's output, if that went to a file which will not be kept.
func (env *Env) runFailed(err error, lost tail) error {
	if closed := new(client.OutputError); errors.As(err, &closed) && !env.last {
		return fmt.Errorf("cannot write to standard output (%s), so the commands after this one were not run",
			report.Cause(closed.Err))
	}
	if errors.As(err, new(text.Doubted)) {
		env.Failures.Add(report.At(env.position, err))
		return nil
	}
	if len(lost) > 0 {
		env.Print.Warn("the command's output ended with:")
		for line := range strings.Lines(string(lost)) {
			env.Print.Warn("  %s", strings.TrimSuffix(line, "\n"))
		}
	}
	if !settings.KeepGoing.In(env.Settings) || !errors.As(err, new(text.Rejected)) {
		return err
	}
	env.Failures.Add(report.At(env.position, err))
	env.Device.Recover()
	return nil
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const most = 4 << 10
	*t = append(*t, p[max(len(p)-most, 0):]...)
	*t = (*t)[max(len(*t)-most, 0):]
	return len(p), nil
}
