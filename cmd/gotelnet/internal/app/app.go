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
	timeouts  *timelimit.Limits
	scripts   scripts
	passwords passwords

	config *config.Files // See loadConfig.
	// wanted is set from open to close.
	wanted *destination
	// refusal forbids connecting, after a protection has failed.
	refusal      error
	names        *record.Names       // of the log and the recording. It is nil until the first open.
	outputFile   *record.Replacement // for --output
	dataEscaped  bool                // An escape character has come in a pipe's data, so the commands may be data too.
	stdoutClosed bool                // The program that reads stdout has closed it.
	status       report.Status       // what exit asked for
	warned       map[string]bool     // Each warning about a file is given once.
}

// newApp makes the parts. Each is whole once it is made, and knows only those before it.
func newApp(ctx context.Context, inv *cli.Invocation, printer *report.Printer) (*app, error) {
	input, err := term.NewInput()
	if err != nil {
		return nil, err
	}
	terminal := term.Open()
	screen := term.NewScreen(terminal)
	printThrough(screen, printer)
	failures := &report.Failures{Show: printer.Report}
	failures.SetAttended(terminal.Interactive() && inv.Script == "" && inv.Run == nil)
	store := new(settings.Store)

	link := session.NewLink(terminal)
	stages := newStages(link, terminal, screen, printer, failures)
	log, trace := &stages.files.Log, &stages.files.Trace
	sessions := session.NewManager(link, session.Config{
		Settings: store, Print: printer, Failures: failures, Terminal: terminal, Screen: screen,
		Trace: trace, Output: stages.passwordFilter, Muted: stages.mute.On, Wake: input.Wake,
		OnBreak: func() { log.Event("the owner has sent BREAK") }, OnPastedLine: stages.paste.Watch,
	})
	terminal.OnResize(func() {
		stages.files.Cast.Resize(terminal.Size())
		sessions.Resized()
	})
	tracker := location.NewTracker(store, inv.Config, printer.Report, sessions.Moved)

	return &app{
		ctx:        ctx,
		invocation: inv,
		settings:   store,
		print:      printer,
		failures:   failures,
		dial:       (*dial.Dialer).Connect,

		terminal: terminal,
		screen:   screen,
		input:    input,
		prompt:   newPrompt(inv, input, screen),
		keyboard: keyboard.New(keyboard.Config{
			Settings: store, Terminal: terminal, Screen: screen, Input: input, Print: printer, Failures: failures,
			Trace: trace, OnInput: stages.sharing.OwnerTyped, OnPiped: stages.piped.Sending,
			Wrapped: terminal.Interactive() && origin.UnderLineEditor(),
		}),

		sessions: sessions,
		stages:   stages,
		location: tracker,
		relay:    &relay{print: printer, failures: failures, location: tracker},
		guests:   &guests{Service: stages.sharing, link: link, log: log, gate: stages.gate, print: printer, failures: failures},
		device:   &device.Device{Output: stages.expect, Filter: stages.passwordFilter, Pauses: stages.pauses, Narrator: stages.gate},
		timeouts: timelimit.Start(),

		warned: map[string]bool{},
	}, nil
}

// printThrough keeps the printer's messages from running into the server's output, or a line that is being edited.
func printThrough(screen *term.Screen, printer *report.Printer) {
	printer.Stdout = screen.Messages(os.Stdout)
	printer.Stderr = screen.Messages(os.Stderr)
	printer.News = screen.News(os.Stderr)
	printer.Remarks = screen.Remarks()
}

func newPrompt(inv *cli.Invocation, input *term.Input, screen *term.Screen) *term.Prompt {
	return &term.Prompt{
		Input: input, Screen: screen, History: config.History{Private: commands.Private},
		Complete: func(line string) ([]string, string) {
			return commands.Complete(line, func() []string { return bookmarks(inv) })
		},
	}
}
