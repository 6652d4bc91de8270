// Package app is the program's flow: it starts up, connects, alternates between
// the bridge and the prompt or runs a script, and ends in an exit status.
package app

import (
	"context"
	"os"
	"sync/atomic"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/device"
	"gotelnet/cmd/gotelnet/internal/expect"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/plan"
	"gotelnet/cmd/gotelnet/internal/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/rules"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/share"
	"gotelnet/term"
)

// app is the state of the flow. It belongs to the goroutine that runs work.
type app struct {
	ctx        context.Context
	invocation *cli.Invocation
	settings   *settings.Store
	print      *report.Printer
	terminal   *term.Terminal
	screen     *term.Screen
	input      *term.Input
	prompt     *term.Prompt
	keyboard   *keyboard.Keyboard
	sessions   *session.Manager
	timeouts   *timeouts
	files      *record.Files
	log        *record.Log
	cast       *record.Cast
	trace      *record.Trace
	sharing    *share.Service
	output     output.Sink  // the first stage that the server's data passes through
	mute       *output.Mute // in front of the screen
	hold       *output.Hold // after mute
	stamps     *output.Timestamps
	device     *device.Device
	rules      *rules.Set
	expect     *expect.Buffer

	conn         *client.Conn        // set while a connection is open
	outputFile   *record.Replacement // for --output
	relay        relayState
	places       config.PlacesFile
	transferring atomic.Bool // A transfer program has the connection to itself.

	wanted       *destination // set from open to close
	jobs         []*job       // files of commands under way; the last runs first
	stdoutClosed bool         // The program that reads stdout has closed it.
	refusal      error        // It forbids connecting, after a protection has failed.
	scripted     bool         // a script has control, not the keyboard
	handsOver    bool         // The script ends with interact.

	status report.Status   // what exit asked for
	warned map[string]bool // so that each warning about a file is given once
}

// Run is the whole program.
func Run(args []string) report.Status {
	printer := &report.Printer{Stdout: os.Stdout, Stderr: os.Stderr}
	inv, err := cli.Parse(args)
	if err != nil || printInformation(inv, printer) {
		return outcome{err: err}.exit(printer)
	}
	result := supervise(inv, printer)
	status := result.exit(printer)
	if status == report.Interrupted && result.interrupt != byNobody {
		term.Interrupt(result.interrupt == byRawKey)
	}
	return status
}

// printInformation serves the flags that only print, and reports whether one was given.
func printInformation(inv *cli.Invocation, printer *report.Printer) bool {
	var text string
	switch {
	case inv.Help:
		text = cli.Help()
	case inv.Usage:
		text = cli.Usage
	case inv.Version:
		text = cli.Version() + "\n"
	case inv.Completion == cli.Bookmarks:
		for _, name := range bookmarks(inv) {
			printer.Result("%s", name)
		}
		return true
	case inv.Completion != "":
		text = cli.Completion(inv.Completion)
	default:
		return false
	}
	printer.Result("%s", text[:len(text)-1])
	return true
}

func bookmarks(inv *cli.Invocation) []string {
	return config.Load(inv.Config, commands.Valid).Blocks.Bookmarks()
}

func newApp(ctx context.Context, inv *cli.Invocation, printer *report.Printer) (*app, error) {
	input, err := term.NewInput()
	if err != nil {
		return nil, err
	}
	a := &app{
		ctx: ctx, invocation: inv, print: printer, input: input,
		settings: new(settings.Store), terminal: term.Open(), warned: map[string]bool{},
	}
	a.places.Complain = printer.Report
	a.screen = term.NewScreen(a.terminal)
	printer.Stdout, printer.Stderr = a.screen.Notes(os.Stdout), a.screen.Notes(os.Stderr)
	printer.Notices = a.screen.Notices(os.Stderr)
	printer.SetAttended(a.terminal.Interactive() && inv.Script == "" && inv.Run == nil)
	layout := func() term.Layout { return a.sessions.Layout() }
	a.files, a.sharing, a.timeouts = record.NewFiles(printer, layout), new(share.Service), newTimeouts()
	a.log, a.cast, a.trace = &a.files.Log, &a.files.Cast, &a.files.Trace
	a.screen.SetRecorder(a.cast)
	a.stamps = &output.Timestamps{To: a.screen, Layout: layout, Columns: a.displayWidth}
	a.hold = &output.Hold{To: a.stamps, MaySkip: a.terminal.Displays()}
	a.mute = &output.Mute{To: a.hold}
	a.expect = &expect.Buffer{Layout: layout}
	a.rules = rules.NewSet(a.expect, printer, layout)
	// Matching comes last, so that a script never ends before the text that it matched is shown.
	filter := &output.PasswordFilter{To: output.Fanout{a.log, linkWatcher{a}, a.mute, a.trace, a.sharing, a.rules}}
	a.output = filter
	a.device = &device.Device{Output: a.expect, Filter: filter}
	a.sessions = session.NewManager(session.Config{
		Settings: a.settings, Print: printer, Terminal: a.terminal, Screen: a.screen, Trace: a.trace,
		Output: a.output, Muted: a.mute.On, Wake: input.Wake, OnBreak: func() { a.log.Event("the owner has sent BREAK") },
	})
	a.terminal.OnResize(a.resized)
	a.keyboard = keyboard.New(a.settings, a.terminal, a.screen, input, printer, a.trace)
	a.keyboard.OnInput = a.sharing.OwnerTyped
	a.prompt = &term.Prompt{Input: input, Screen: a.screen, History: config.History{Private: commands.Private}}
	a.prompt.Complete = func(line string) ([]string, string) {
		return commands.Complete(line, func() []string { return bookmarks(inv) })
	}
	return a, nil
}

// work does what the command line asks for: a check, a script, --run or an interactive
// session.
func (a *app) work() error {
	if err := a.applyPlan(plan.Base(a.invocation, os.Getenv, a.terminal.Keys())); err != nil {
		return err
	}
	switch inv := a.invocation; {
	case inv.ShowLocation:
		return a.showLocation()
	case inv.Check:
		return a.check()
	case inv.Script != "":
		if err := a.startScript(inv.Script); err != nil {
			return err
		}
	case inv.Run != nil && !a.hasTarget():
		return report.Errorf(report.Usage, "--run needs a host")
	case inv.Run != nil:
		if err := a.startRun(inv.Run); err != nil {
			return err
		}
	}
	if err := a.openFromCommandLine(); err != nil {
		return err
	}
	err := a.mainLoop()
	if a.rules.Exiting() {
		return a.awaitRule()
	}
	if err == nil && !a.stdoutClosed {
		a.reportUnfinished()
		return a.commitOutput()
	}
	return err
}
