// Package app is the program's flow: it starts up, connects, alternates between
// the bridge and the prompt or runs a script, and ends in an exit status.
package app

import (
	"context"
	"errors"
	"os"
	"runtime"
	"syscall"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// app is the state of the flow. It belongs to the goroutine that runs work.
type app struct {
	commands.Env
	invocation *cli.Invocation
	input      *term.Input
	prompt     term.Prompt

	complaints map[string]bool // about config files, so each is made once
	wanted     *destination    // set from open to close
	scripted   bool            // a script has control, not the keyboard
}

// Run is the whole program.
func Run(args []string) report.Status {
	printer := &report.Printer{Stdout: os.Stdout, Stderr: os.Stderr}
	inv, err := cli.Parse(args)
	if err == nil && !printInformation(inv, printer) {
		err = runSession(inv, printer)
	}
	if failed := printer.Err(); failed != nil && (err == nil || errors.Is(err, commands.ErrQuit)) {
		err = outputFailure(failed)
	}
	if err == nil {
		return report.OK
	}
	status := report.Of(err).Status
	if status == report.TimedOut { // the limit holds even if stderr is blocked
		report.Briefly(func() { printer.Report(err) })
	} else {
		printer.Report(err)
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
	blocks, _ := config.Load(inv.Config, func(error) {}) // connecting reports what is wrong
	return blocks.Bookmarks()
}

// outputFailure is quiet about a reader that has had enough, as in "| head -1".
func outputFailure(err error) error {
	const windowsPipeClosing = 232
	if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && errors.Is(err, syscall.Errno(windowsPipeClosing)) {
		return commands.ErrQuit
	}
	return report.FileError(report.Failed, "write to", "standard output", err)
}

func newApp(ctx context.Context, inv *cli.Invocation, printer *report.Printer) (*app, error) {
	input, err := term.NewInput()
	if err != nil {
		return nil, err
	}
	t := term.Open()
	screen := term.NewScreen(t)
	printer.Stdout, printer.Stderr = screen.Notes(os.Stdout), screen.Notes(os.Stderr)
	l := &link.Link{
		Settings: settings.NewStore(), Print: printer, Terminal: t, Screen: screen,
		Files: record.NewFiles(printer), Timeouts: link.NewTimeouts(), Wake: input.Wake,
	}
	screen.SetRecorder(&l.Files.Cast)
	t.OnResize(l.Resized)
	a := &app{invocation: inv, input: input, complaints: map[string]bool{}}
	a.Env = commands.Env{Link: l, Context: ctx, Keyboard: keyboard.New(l, input), Flow: a}
	a.prompt = term.Prompt{Input: input, Screen: screen, History: config.History{},
		Complete: func(line string) ([]string, string) {
			return commands.Complete(line, func() []string { return bookmarks(inv) })
		}}
	return a, nil
}

// work chooses what the run is for.
func (a *app) work() error {
	if err := a.adoptInvocation(); err != nil {
		return err
	}
	switch inv := a.invocation; {
	case inv.ShowLocation:
		return a.showLocation()
	case inv.Check:
		return a.check()
	case inv.Script != "":
		return a.finish(a.runScript(inv.Script))
	}
	err := a.openFromCommandLine()
	if err == nil || errors.Is(err, keyboard.ErrEscape) {
		err = a.converse(err)
	}
	return a.finish(err)
}
