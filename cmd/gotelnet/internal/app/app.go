package app

import (
	"context"
	"os"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/dial"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/timelimit"
	"gotelnet/term"
)

// app is the state of the flow. It belongs to the goroutine that runs work.
type app struct {
	ctx        context.Context
	invocation *cli.Invocation
	settings   *settings.Store
	print      *report.Printer
	failures   *report.Failures
	// dial makes one attempt to connect. Tests on a fake clock replace it.
	dial func(*dial.Dialer, context.Context, address.Target) (*client.Conn, error)

	terminal *term.Terminal
	screen   *term.Screen
	input    *term.Input
	prompt   *term.Prompt
	keyboard *keyboard.Keyboard

	sessions  *session.Manager
	stages    *stages
	location  *location.Tracker
	relay     *relay
	guests    *guests
	device    *device.Device
	paste     *paste
	timeouts  *timelimit.Limits
	scripts   scripts
	passwords passwords

	config       *config.Files       // See loadConfig.
	wanted       *destination        // It is set from open to close.
	refusal      error               // It forbids connecting, after a protection has failed.
	names        *record.Names       // of the log and the recording. It is nil until the first open.
	outputFile   *record.Replacement // for --output
	dataEscaped  bool                // An escape character has come in a pipe's data, so the commands may be data too.
	stdoutClosed bool                // The program that reads stdout has closed it.
	status       report.Status       // what exit asked for
	warned       map[string]bool     // Each warning about a file is given once.
}

// newApp makes the parts and joins them.
func newApp(ctx context.Context, inv *cli.Invocation, printer *report.Printer) (*app, error) {
	input, err := term.NewInput()
	if err != nil {
		return nil, err
	}
	a := &app{
		ctx:        ctx,
		invocation: inv,
		print:      printer,
		failures:   &report.Failures{Show: printer.Report},
		settings:   new(settings.Store),
		dial:       (*dial.Dialer).Connect,
		input:      input,
		terminal:   term.Open(),
		timeouts:   timelimit.Start(),
		warned:     map[string]bool{},
	}
	a.failures.SetAttended(a.terminal.Interactive() && inv.Script == "" && inv.Run == nil)
	a.screen = term.NewScreen(a.terminal)
	printer.Stdout = a.screen.Notes(os.Stdout)
	printer.Stderr = a.screen.Notes(os.Stderr)
	printer.Notices = a.screen.Notices(os.Stderr)
	printer.Asides = a.screen.Asides()

	a.location = location.NewTracker(a.settings, inv.Config, printer.Report)
	a.relay = &relay{print: printer, failures: a.failures, location: a.location}

	layout := func() term.Layout { return a.sessions.Layout() }
	files := record.NewFiles(printer, a.failures, layout)
	a.guests = &guests{log: &files.Log, print: printer, failures: a.failures}
	a.paste = newPaste(printer, a.failures, a.terminal.Interactive())
	a.stages = newStages(a.terminal, a.screen, files, a.guests, a.paste, printer, a.failures, layout)
	a.paste.Pauses = a.stages.pauses
	a.device = &device.Device{Output: a.stages.expect, Filter: a.stages.first, Pauses: a.stages.pauses, Narrator: a.stages.gate}
	a.sessions = session.NewManager(session.Config{
		Settings: a.settings, Print: printer, Failures: a.failures, Terminal: a.terminal, Screen: a.screen,
		Trace: &files.Trace, Output: a.stages.first, Muted: a.stages.mute.On, Wake: input.Wake,
		OnBreak: func() { files.Log.Event("the owner has sent BREAK") }, OnPastedLine: a.paste.Watch,
	})
	a.guests.sessions, a.paste.sessions = a.sessions, a.sessions
	a.location.Moved = a.sessions.Moved
	a.terminal.OnResize(a.resized)

	a.keyboard = keyboard.New(a.settings, a.terminal, a.screen, input, printer, &files.Trace)
	a.keyboard.Failures = a.failures
	if a.terminal.Interactive() && origin.UnderLineEditor() {
		a.keyboard.LeaveLinesToWrapper()
	}
	a.keyboard.OnInput = a.guests.OwnerTyped
	a.keyboard.OnPiped = a.stages.piped.Sending
	a.prompt = &term.Prompt{Input: input, Screen: a.screen, History: config.History{Private: commands.Private}}
	a.prompt.Complete = func(line string) ([]string, string) {
		return commands.Complete(line, func() []string { return bookmarks(inv) })
	}
	return a, nil
}
