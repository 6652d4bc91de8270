package app

import (
	"cmp"
	"context"
	"errors"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/transfer"
)

// phase says what the main loop does next.
type phase uint8

const (
	keepGoing phase = iota // Connect, run a step or bridge, whichever is due.
	atPrompt
	finished
)

// mainLoop repeats until the run is over. Each turn does one piece of work.
func (a *app) mainLoop() (err error) {
	for now := keepGoing; err == nil && now != finished; {
		if err := a.claimTerminal(now == atPrompt); err != nil {
			return err
		}
		c := a.sessions.Connection()
		if len(a.jobs) == 0 || !a.jobs[len(a.jobs)-1].steps[0].AddsRule() {
			a.rules.Arm()
		}
		switch {
		case a.rules.Exiting():
			return nil
		case a.ctx.Err() != nil:
			return a.ctx.Err()
		case now == atPrompt:
			now, err = a.takeCommand()
		case c == nil && a.wanted != nil:
			now, err = a.connect()
		case c != nil && c.SerialAsked():
			a.resume()
			now, err = a.awaitSerial(c)
		case len(a.jobs) > 0:
			a.resume()
			now, err = a.takeStep()
		case c != nil && a.scripted: // a script's end is like the end of stdin
			now, err = a.linger(c)
		case c != nil:
			a.expect.Keep(false)
			a.resume()
			now, err = a.bridge(c)
		case a.scripted:
			now = finished
		default:
			now = atPrompt
		}
	}
	return err
}

func (a *app) bridge(c *session.Connection) (phase, error) {
	if !a.terminal.Interactive() {
		a.awaitGreeting(c)
	}
	switch stop, err := a.keyboard.Bridge(c); {
	case err != nil:
		return finished, err
	case stop == keyboard.Escape:
		return a.escape(), nil
	case stop == keyboard.Bound:
		return a.runBound(a.keyboard.BoundCommand())
	case stop == keyboard.InputEnded:
		return a.linger(c)
	case stop == keyboard.HangUp:
		a.print.Banner("")
		return a.close(), nil
	case stop == keyboard.Interrupt:
		a.print.Banner("")
		a.disconnect()
		return finished, errInterrupted
	}
	return a.drainOutput(c)
}

// awaitSerial holds input back until the remote serial port has been set.
func (a *app) awaitSerial(c *session.Connection) (phase, error) {
	stop, err := a.keyboard.Watch(a.ctx, keyboard.AllowEscape|keyboard.TypeAhead, c.AwaitSerial)
	if stop != keyboard.NoStop {
		return a.stopped(stop)
	}
	return keepGoing, err
}

// follow carries out the Action that a command has returned. Tasks are run by await.
func (a *app) follow(next commands.Next, by opener, place string) (phase, error) {
	switch next.Action {
	case commands.Open:
		return keepGoing, a.open(next.Invocation, by, place)
	case commands.Close:
		return a.close(), nil
	case commands.Logout:
		a.wanted.loggedOut = true
	case commands.Quit:
		a.status = next.Status
		a.disconnect()
		return finished, nil
	case commands.Interact:
		a.interact()
	}
	return keepGoing, nil
}

// await runs a command's Task. Ctrl-C, the escape key or SIGINT cancels a transfer and leaves the connection open.
func (a *app) await(next commands.Next, how keyboard.Watching) (keyboard.Stop, error) {
	if next.Action != commands.Transfer {
		a.resume()
		return a.keyboard.Watch(a.ctx, keyboard.AllowEscape|how, next.Task)
	}
	a.transferring.Store(true)
	defer a.transferring.Store(false)
	ctx, cancel := context.WithCancel(a.ctx)
	defer cancel()
	defer a.keyboard.Intercept(cancel)()
	stop, err := a.keyboard.Watch(ctx, keyboard.AllowEscape, next.Task)
	if stop == keyboard.NoStop && ctx.Err() == nil {
		if errors.Is(err, transfer.ErrSkipped) {
			a.print.MarkFailed()
		}
		return stop, err
	}
	a.print.MarkFailedIfUnattended()
	a.print.Say("\nCancelled.")
	return cmp.Or(stop, keyboard.Interrupt), nil
}

func (a *app) env() commands.Env {
	env := commands.Env{
		Settings: a.settings, Sessions: a.sessions, Keyboard: a.keyboard, Terminal: a.terminal, Print: a.print,
		Expect: a.expect, Device: a.device, Rules: a.rules, Files: a.files, Sharing: a.sharing,
		Output: a.output, Muted: a.mute.On(), Relay: a.relay.open, RelayObstacle: a.relay.obstacle,
		CommandOutput: a.commandOutput(), Ask: a.askUser, Hold: a.hold, Transferring: a.transferring.Load, Apply: a.apply, Facts: a.facts,
	}
	if d := a.wanted; d != nil && a.sessions.Connection() == nil {
		env.Waiting = d.name() + ": " + cmp.Or(d.cause, "no answer yet")
	}
	return env
}
