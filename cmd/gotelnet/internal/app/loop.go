package app

import (
	"cmp"
	"context"
	"errors"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/features/transfer"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
)

// mainLoop repeats until the run is over. Each turn does the work of one mode.
func (a *app) mainLoop() (err error) {
	for now := modeDue; err == nil && now != modeFinished; {
		c := a.sessions.Connection()
		if now == modeDue {
			now = a.situation(c).due()
		}
		if err := a.claimTerminal(now == modePrompt); err != nil {
			return err
		}
		if !a.scripts.addsRuleNext() {
			a.stages.rules.Arm()
		}
		if a.stages.rules.Exiting() {
			return nil
		}
		if a.ctx.Err() != nil {
			return a.ctx.Err()
		}
		now, err = a.turn(now, c)
	}
	return err
}

func (a *app) situation(c *session.Connection) situation {
	return situation{
		connected:   c != nil,
		wanted:      a.wanted != nil,
		serialAsked: c != nil && c.SerialAsked(),
		stepDue:     a.scripts.current() != nil,
		scripted:    a.driver() == script,
	}
}

// turn does the work of one mode, and returns the next.
func (a *app) turn(now mode, c *session.Connection) (mode, error) {
	switch now {
	case modePrompt:
		return a.takeCommand()
	case modeConnecting:
		return a.connect()
	case modeSettingSerial:
		a.resume()
		return a.awaitSerial(c)
	case modeStepping:
		a.resume()
		return a.takeStep()
	case modeBridging:
		a.stages.expect.Keep(false)
		a.resume()
		return a.bridge(c)
	case modeLingering:
		return a.linger(c)
	case modeDraining:
		return a.drainOutput(c)
	}
	return modeFinished, nil
}

func (a *app) bridge(c *session.Connection) (mode, error) {
	if a.driver() == pipe {
		a.awaitGreeting(c)
	}
	switch stop, err := a.keyboard.Bridge(c); {
	case err != nil:
		return modeFinished, err
	case stop == keyboard.Escape:
		a.noteEscapeInData()
		return a.escape(), nil
	case stop == keyboard.Bound:
		return a.runBound(a.keyboard.BoundCommand())
	case stop == keyboard.InputEnded:
		return modeLingering, nil
	case stop == keyboard.HangUp:
		a.print.Banner("")
		return a.close(), nil
	case stop == keyboard.Interrupt:
		a.print.Banner("")
		a.disconnect()
		return modeFinished, errInterrupted
	}
	return modeDraining, nil
}

// awaitSerial holds input back until the remote serial port has been set.
func (a *app) awaitSerial(c *session.Connection) (mode, error) {
	stop, err := a.keyboard.Watch(a.ctx, keyboard.AllowEscape|keyboard.TypeAhead, c.AwaitSerial)
	if stop != keyboard.NoStop {
		return a.stopped(stop)
	}
	return modeDue, err
}

// follow carries out the Action that a command has returned. Tasks are run by await.
func (a *app) follow(next commands.Next, by opener, position string) (mode, error) {
	switch next.Action {
	case commands.Open:
		return modeDue, a.open(next.Invocation, by, position)
	case commands.Close:
		return a.close(), nil
	case commands.Logout:
		a.wanted.loggedOut = true
	case commands.Quit:
		a.status = next.Status
		a.disconnect()
		return modeFinished, nil
	case commands.Interact:
		a.interact()
	}
	return modeDue, nil
}

// await runs a command's Task. Ctrl-C, the escape key or SIGINT cancels a transfer and leaves the connection open.
func (a *app) await(next commands.Next, how keyboard.Watching) (keyboard.Stop, error) {
	if next.Action != commands.Transfer {
		a.resume()
		return a.keyboard.Watch(a.ctx, keyboard.AllowEscape|how, next.Task)
	}
	a.guests.transferring.Store(true)
	defer a.guests.transferring.Store(false)
	ctx, cancel := context.WithCancel(a.ctx)
	defer cancel()
	defer a.keyboard.Intercept(cancel)()
	stop, err := a.keyboard.Watch(ctx, keyboard.AllowEscape, next.Task)
	if stop == keyboard.NoStop && ctx.Err() == nil {
		if errors.Is(err, transfer.ErrSkipped) {
			a.failures.Add(report.ErrShown)
		}
		return stop, err
	}
	a.failures.AddIfUnattended(report.ErrShown)
	a.print.Say("\nCancelled.")
	return cmp.Or(stop, keyboard.Interrupt), nil
}

// awaitGreeting holds piped input back for a moment. A server that greets and closes has then
// done so, and the exit status does not depend on which end was quicker.
func (a *app) awaitGreeting(c *session.Connection) {
	ctx, cancel := context.WithDeadline(a.ctx, a.wanted.connectedAt.Add(greetingLimit))
	defer cancel()
	_ = c.AwaitEnd(ctx, greetingQuiet) // The input goes at the limit too.
}
