package app

import (
	"errors"
	"io"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// Interact is a script's interact command.
func (a *app) Interact() error {
	a.scripted = false
	return a.converse(nil)
}

// converse moves between the bridge and the prompt until the program is to
// end. err is how the step before it came out.
func (a *app) converse(err error) error {
	for {
		switch {
		case errors.Is(err, keyboard.ErrEscape):
			err = a.escape()
		case err != nil:
			return err
		case a.Connection() != nil:
			err = a.bridge()
		case a.Waiting():
			err = a.connect()
		default:
			err = a.commandLoop()
		}
	}
}

func (a *app) bridge() error {
	c := a.Connection()
	switch err := a.Keyboard.Bridge(c); {
	case err == nil:
		return a.awaitBrokenEnd(c)
	case errors.Is(err, io.EOF):
		return a.linger(c)
	case errors.Is(err, keyboard.ErrHangUp):
		a.Print.Banner("")
		return a.Close()
	case errors.Is(err, keyboard.ErrInterrupt):
		a.Print.Banner("")
		a.hangUp()
		return err
	default:
		return err
	}
}

// escape runs the prompt with the server's output held back.
func (a *app) escape() error {
	c := a.Connection()
	if c == nil {
		a.Print.Say("")
		return a.commandLoop()
	}
	_ = a.Keyboard.AwaitPacing(c) // the bridge sees to a connection that has ended
	c.Pause()
	defer c.Resume()
	if a.Terminal.Interactive() {
		a.Screen.Echo([]byte{'\r'}, false)
	} else {
		a.Print.Banner("")
	}
	if n := c.Queued(); n > 0 {
		a.Print.Say("%d bytes are still queued; 'drop' discards them.", n)
	}
	return a.commandLoop()
}

// commandLoop reads commands until one succeeds with a connection to return to.
func (a *app) commandLoop() error {
	for {
		line, err := a.Ask("telnet> ")
		if err == nil {
			err = a.execute(line)
		} else if !errors.Is(err, commands.ErrQuit) && !errors.Is(err, commands.ErrStay) {
			return err
		}
		switch {
		case a.Context.Err() != nil:
			return a.Context.Err()
		case errors.Is(err, commands.ErrQuit), err == nil && a.wanted != nil:
			return err
		case errors.Is(err, keyboard.ErrEscape), errors.Is(err, keyboard.ErrInterrupt):
			a.Print.Say("")
		case err != nil:
			a.Print.Report(err)
		}
		if c := a.Connection(); c != nil {
			c.Pause() // a transfer that failed has let the output go
		}
	}
}

func (a *app) execute(line string) error {
	step, err := commands.Parse(line, commands.Prompt)
	if err != nil {
		return err
	}
	return step.Run(a.Env)
}

// Ask reads a line. The end of input quits, and Ctrl-C starts afresh.
func (a *app) Ask(prompt string) (string, error) {
	plain := a.Print.Stdout
	if a.Settings.Quiet {
		plain = io.Discard
	}
	switch line, err := a.prompt.ReadLine(prompt, plain); {
	case errors.Is(err, io.EOF):
		return "", commands.ErrQuit
	case errors.Is(err, term.ErrInterrupted):
		return "", commands.ErrStay
	case err != nil:
		return "", report.Errorf(report.Failed, "cannot read a command: %s", report.Cause(err))
	default:
		return line, nil
	}
}
