package app

import (
	"errors"
	"io"
	"slices"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/term"
)

// escape pauses the server's output and prepares the screen for the prompt.
func (a *app) escape() mode { //nolint:unparam // It returns a mode, like the other steps of the main loop.
	c := a.sessions.Connection()
	if c == nil {
		a.print.Say("")
		return modePrompt
	}
	_ = a.keyboard.AwaitPacing(c) // If the connection has ended, the bridge reports that later.
	a.pause()
	if a.terminal.Interactive() {
		a.screen.Echo([]byte{'\r'}, false)
	} else {
		a.print.Banner("")
	}
	if n := c.Queued(); n > 0 {
		a.print.Say("%d bytes are still queued; 'drop' discards them.", n)
	}
	return modePrompt
}

// pause keeps the server's output off the screen. It goes on to a log and to guests, unless a
// script is waiting for it. With neither, the server waits and nothing can be lost.
func (a *app) pause() {
	c := a.sessions.Connection()
	if c == nil {
		return
	}
	c.Hold(true)
	c.Pause()
	othersNeedOutput := settings.Log.In(a.settings) != "" || a.guests.Hub() != nil
	if othersNeedOutput && a.scripts.current() == nil && !a.stages.mute.On() {
		a.stages.hold.Start()
		c.Resume()
	}
	a.terminal.SuspendModes()
}

func (a *app) resume() {
	if c := a.sessions.Connection(); c != nil {
		a.terminal.ResumeModes()
		a.stages.hold.Release()
		c.Hold(false)
		c.Resume()
	}
}

// runBound runs the command of a key, and goes back to the connection whatever comes of it.
func (a *app) runBound(line string) (mode, error) {
	a.pause()
	next, err := a.runLine(line)
	then := modeDue
	if err == nil && next.Action != commands.Stay {
		then, err = a.followCommand(next)
	}
	if err != nil {
		a.showError(err)
	}
	return then, nil
}

// takeCommand reads and runs one command. One that fails leaves the prompt up.
func (a *app) takeCommand() (mode, error) {
	line, then, err := a.ask("telnet> ")
	if then != modeDue || err != nil {
		return then, err
	}
	next, err := a.runLine(line)
	if err != nil && !a.failures.Attended() && commands.Protects(line) {
		// Nobody is there to see the error before the next line connects.
		a.refusal = errors.New("not connecting, because a command that may be a protection has failed")
	}
	if err == nil && next.Action == commands.Open && next.Invocation == nil {
		line, then, err = a.ask("(to) ")
		if then != modeDue || err != nil {
			return then, err
		}
		next.Invocation, err = commands.ParseDestination(words.Split(line))
		if err == nil && a.dataEscaped && commands.OpenStartsProgram(next.Invocation) {
			err = errProgramFromData
		}
	}
	if err == nil {
		then, err = a.followCommand(next)
	}
	if err != nil {
		return a.showError(err), nil
	}
	return then, nil
}

// runLine parses and runs one prompt command.
func (a *app) runLine(line string) (commands.Next, error) {
	step, err := commands.Parse(line, commands.Prompt)
	if err != nil {
		return commands.Next{}, err
	}
	if a.dataEscaped && step.StartsProgram(a.settings) {
		return commands.Next{}, errProgramFromData
	}
	return step.Run(a.env(), a.families())
}

var errProgramFromData = report.Errorf(report.Failed, "a command that comes out of piped data may not start a program").
	WithHint("-E sends the escape character as data. If the command is your own, give -e '^]'.")

// noteEscapeInData distrusts the rest of a pipe, unless the user has asked for an escape character.
func (a *app) noteEscapeInData() {
	isEscape := func(given cli.Assignment) bool { return given.Setting == settings.Escape.Setting }
	a.dataEscaped = !a.terminal.Interactive() && !slices.ContainsFunc(a.invocation.Assignments, isEscape)
}

func (a *app) followCommand(next commands.Next) (mode, error) {
	switch {
	case next.Action == commands.Stay:
		return modePrompt, nil
	case next.Task == nil:
		return a.follow(next, byPrompt, "")
	}
	stop, err := a.await(next, keyboard.TypeAhead)
	if stop == keyboard.Escape {
		return a.escape(), nil
	}
	if stop == keyboard.Interrupt && next.Action != commands.Transfer {
		err = errInterrupted
	}
	return modeDue, err
}

// showError reports a command's failure and stays at the prompt.
func (a *app) showError(err error) mode {
	a.pause() // A failed transfer has resumed the output.
	switch {
	case errors.Is(err, errInterrupted):
		a.print.Say("")
	case a.ctx.Err() != nil: // Whatever is ending the run gives the reason.
		err = report.ErrShown
	}
	a.failures.AddIfUnattended(err)
	return modePrompt
}

// ask reads a line. The end of input quits, and Ctrl-C starts afresh.
func (a *app) ask(prompt string) (string, mode, error) {
	plain := a.print.Stdout
	if settings.Quiet.In(a.settings) {
		plain = io.Discard
	}
	defer a.keyboard.BeginPrompt()()
	switch line, err := a.prompt.ReadLine(prompt, plain); {
	case errors.Is(err, io.EOF):
		a.disconnect()
		return "", modeFinished, nil
	case errors.Is(err, term.ErrTooLong):
		return "", a.showError(err), nil
	case errors.Is(err, term.ErrInterrupted):
		return "", modePrompt, nil
	case err != nil:
		return "", modeFinished, report.Errorf(report.Failed, "cannot read a command: %s", report.Cause(err))
	default:
		return line, modeDue, nil
	}
}
