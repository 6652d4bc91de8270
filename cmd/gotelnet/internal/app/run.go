// Package app is the program's flow: it starts up, connects, alternates between
// the bridge and the prompt or runs a script, and ends in an exit status.
package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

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

// unwindWait is how long the work gets to clean up after a signal or a timeout.
const unwindWait = 200 * time.Millisecond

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
	print := &report.Printer{Stdout: os.Stdout, Stderr: os.Stderr}
	inv, err := cli.Parse(args)
	if err == nil && !printInformation(inv, print) {
		err = runSession(inv, print)
	}
	if failed := print.Err(); failed != nil && (err == nil || errors.Is(err, commands.ErrQuit)) {
		err = outputFailure(failed)
	}
	if err == nil {
		return report.OK
	}
	report.Briefly(func() { print.Report(err) })
	return report.Of(err).Status
}

// printInformation serves the flags that only print, and reports whether one was given.
func printInformation(inv *cli.Invocation, print *report.Printer) bool {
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
			print.Result("%s", name)
		}
		return true
	case inv.Completion != "":
		text = cli.Completion(inv.Completion)
	default:
		return false
	}
	print.Result("%s", text[:len(text)-1])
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

// runSession does the work on another goroutine, so that signals and timeouts
// end the run, with the terminal restored, whatever that goroutine is stuck in.
func runSession(inv *cli.Invocation, print *report.Printer) error {
	signals := make(chan os.Signal, 4)
	// Catching SIGPIPE turns it into an error from the write.
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	a, err := newApp(ctx, inv, print)
	if err != nil {
		return err
	}
	defer a.Terminal.Close()

	finished := make(chan error, 1)
	go func() {
		var err error
		defer func() { finished <- err }()
		defer report.Recover(&err)
		defer a.Files.Close()
		defer a.Link.Close()
		err = a.work()
	}()
	for err == nil {
		select {
		case err := <-finished:
			return err
		case err = <-a.Timeouts.Expired():
		case sig := <-signals:
			if sig != syscall.SIGPIPE && (sig != syscall.SIGINT && sig != syscall.SIGQUIT || !a.Keyboard.Intercepted()) {
				err = &report.Error{Status: 128 + report.Status(sig.(syscall.Signal))}
			}
		}
	}
	cancel()
	a.input.Close()
	select {
	case <-finished:
	case <-time.After(unwindWait):
		if c := a.Connection(); c != nil {
			report.Briefly(func() { _ = c.Close() }) // a proxy command must not outlive us
		}
	}
	return err
}

func newApp(ctx context.Context, inv *cli.Invocation, print *report.Printer) (*app, error) {
	input, err := term.NewInput()
	if err != nil {
		return nil, err
	}
	t := term.Open()
	screen := term.NewScreen(t)
	print.Stdout, print.Stderr = screen.Notes(os.Stdout), screen.Notes(os.Stderr)
	l := &link.Link{
		Settings: settings.NewStore(), Print: print, Terminal: t, Screen: screen,
		Files: record.NewFiles(print), Timeouts: link.NewTimeouts(), Wake: input.Wake,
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
