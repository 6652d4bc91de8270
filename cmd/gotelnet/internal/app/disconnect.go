package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// close is the close command.
func (a *app) close() mode {
	by := a.wanted.opener
	a.disconnect()
	if by == byCommandLine && a.driver() != script {
		return modeFinished
	}
	return modeDue
}

// disconnect closes the connection from our side, after the server has received the input.
func (a *app) disconnect() {
	a.wanted = nil
	a.settings.EndConnection()
	c := a.sessions.Connection()
	if c == nil {
		return
	}
	c.Hold(false)
	a.stages.hold.Release()
	a.leaveDevice()
	defer a.logOut()()
	c.Resume() // A server that is blocked in a write may not read either.
	var err error
	if a.driver() == person {
		ctx, cancel := context.WithTimeout(a.ctx, quitWait)
		defer cancel()
		err = c.Flush(ctx)
	} else {
		_, err = a.keyboard.Watch(a.ctx, keyboard.KeepKeys, func(ctx context.Context) error {
			if err := c.Flush(ctx); err != nil {
				return err
			}
			return a.finish(ctx, c)
		})
	}
	if errors.Is(err, client.ErrClosed) {
		ctx, cancel := context.WithTimeout(a.ctx, causeWait)
		defer cancel()
		_ = c.AwaitEnd(ctx, causeWait) // The reader finds out why it closed.
	}
	a.detach()
	report.RunWithTimeout(func() {
		_ = a.conclude(c, closing) // A close that was asked for ends no run.
		a.print.Banner("Connection closed.")
	})
}

// finish waits for whatever can confirm the end of the input.
func (a *app) finish(ctx context.Context, c *session.Connection) error {
	if errors.Is(c.Finish(ctx), context.DeadlineExceeded) {
		a.failures.Add(errors.New("the other end has not confirmed the end of the input"))
	}
	return cmp.Or(c.AwaitEnd(ctx, 0), ctx.Err())
}

func (a *app) detach() {
	a.endSession()
	a.keyboard.Reset()
}

// stopped acts on the escape or interrupt key after it has ended a wait.
func (a *app) stopped(stop keyboard.Stop) (mode, error) {
	if stop == keyboard.Escape {
		return a.escape(), nil
	}
	return modeFinished, errInterrupted
}

// drainOutput shows the rest of the output once nothing more can be sent.
func (a *app) drainOutput(c *session.Connection) (mode, error) {
	if c.Ended() {
		return a.ended(c, a.keyboard.AtEnd())
	}
	stop, err := a.keyboard.Watch(a.ctx, keyboard.DropKeys|keyboard.AllowEscape, func(ctx context.Context) error {
		return c.AwaitEnd(ctx, causeWait)
	})
	switch {
	case stop != keyboard.NoStop:
		return a.stopped(stop)
	case err != nil || !c.Ended():
		return modeFinished, cmp.Or(err, errNotTakingInput)
	}
	return a.ended(c, a.keyboard.AtEnd())
}

// ended handles a connection that the server closed or that broke. It reconnects or ends the
// run.
func (a *app) ended(c *session.Connection, inputEnded bool) (mode, error) {
	err, d := c.Wait(), a.wanted
	stays := !inputEnded || settings.Linger.In(a.settings) == settings.Forever && a.driver() != script
	again := settings.Reconnect.In(a.settings) && stays && !d.loggedOut && !client.Permanent(err)
	a.detach()
	var output *client.OutputError
	switch {
	case errors.As(err, &output):
		return modeFinished, outputFailure(output.Err)
	case a.ctx.Err() != nil:
		return modeFinished, a.ctx.Err()
	case again:
		_ = a.conclude(c, reconnecting) // The run goes on.
		d.backOff()
		if time.Since(d.connectedAt) > longestPause {
			d.pause = firstPause
		}
		a.announceWait(endCause(err))
		return modeDue, nil
	}
	return modeFinished, a.conclude(c, leaving)
}
