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

const (
	// quitWait is how long a person's quit waits for input to be delivered.
	// A pipe or a script waits for as long as it takes.
	quitWait = 250 * time.Millisecond
	// lingerLimit ends the wait for quiet, unless the user has set linger.
	lingerLimit = 30 * time.Second
)

// close is the close command.
func (a *app) close() phase {
	by := a.wanted.opener
	a.disconnect()
	if by == byCommandLine && !a.scripted {
		return finished
	}
	return keepGoing
}

// disconnect closes the connection from our side, after the server has received the input.
func (a *app) disconnect() {
	a.wanted = nil
	c := a.sessions.Connection()
	if c == nil {
		return
	}
	c.Hold(false)
	a.hold.Release()
	c.Resume() // A server that is blocked in a write may not read either.
	var err error
	if a.terminal.Interactive() && !a.scripted {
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
		ctx, cancel := context.WithTimeout(a.ctx, time.Second)
		defer cancel()
		_ = c.AwaitEnd(ctx, time.Second) // The reader finds out why it closed.
	}
	a.reportCommandFailure(c)
	a.detach()
	report.RunWithTimeout(func() {
		a.reportUnsent(c, false)
		a.print.Banner("Connection closed.")
	})
}

// finish waits for whatever can confirm the end of the input.
func (a *app) finish(ctx context.Context, c *session.Connection) error {
	if errors.Is(c.Finish(ctx), context.DeadlineExceeded) {
		a.print.Fail("the other end has not confirmed the end of the input")
	}
	return cmp.Or(c.AwaitEnd(ctx, 0), ctx.Err())
}

// reportCommandFailure tells of a proxy command that failed as the connection was being closed.
func (a *app) reportCommandFailure(c *session.Connection) {
	if a.print.Attended() || !c.Ended() {
		return
	}
	if err := c.Wait(); errors.Is(err, client.ErrProxyCommand) {
		a.print.Fail("%v", err)
	}
}

func (a *app) detach() {
	a.endSession()
	a.keyboard.Reset()
}

// stopped acts on the escape or interrupt key after it has ended a wait.
func (a *app) stopped(stop keyboard.Stop) (phase, error) {
	if stop == keyboard.Escape {
		return a.escape(), nil
	}
	return finished, errInterrupted
}

// linger goes on showing output after the input has ended.
func (a *app) linger(c *session.Connection) (phase, error) {
	a.resume()
	quiet, limited := settings.Linger.In(a.settings), !settings.Linger.Given(a.settings)
	var undelivered error
	stop, err := a.keyboard.Watch(a.ctx, keyboard.AllowEscape, func(ctx context.Context) error {
		undelivered = c.Flush(ctx)
		if undelivered != nil {
			quiet = max(quiet, time.Second) // The reader needs time to find out why.
		}
		lingering := ctx
		if limited {
			var cancel context.CancelFunc
			lingering, cancel = context.WithTimeout(ctx, lingerLimit)
			defer cancel()
		}
		if err := c.AwaitEnd(lingering, quiet); err != nil {
			return err
		}
		return a.finish(ctx, c)
	})
	switch {
	case c.Ended():
		return a.ended(c, true)
	case stop != keyboard.NoStop:
		return a.stopped(stop)
	case errors.Is(err, context.DeadlineExceeded):
		a.print.Warn("the server was still sending %v after the end of input; use --linger forever to stay", lingerLimit)
	case err != nil:
		return finished, err
	case undelivered != nil:
		return finished, errNotTakingInput
	}
	_ = c.Close()
	// A slow reader of stdout still gets what has arrived.
	stop, _ = a.keyboard.Watch(a.ctx, keyboard.AllowEscape, func(ctx context.Context) error { return c.AwaitEnd(ctx, settings.Forever) })
	if stop != keyboard.NoStop {
		return finished, errInterrupted
	}
	a.endSession()
	a.print.Notice("Connection closed.")
	return finished, nil
}

var errNotTakingInput = errors.New("the connection has stopped taking input")

// drainOutput shows the rest of the output once nothing more can be sent.
func (a *app) drainOutput(c *session.Connection) (phase, error) {
	if c.Ended() {
		return a.ended(c, a.keyboard.AtEnd())
	}
	stop, err := a.keyboard.Watch(a.ctx, keyboard.DropKeys|keyboard.AllowEscape, func(ctx context.Context) error {
		return c.AwaitEnd(ctx, time.Second)
	})
	switch {
	case stop != keyboard.NoStop:
		return a.stopped(stop)
	case err != nil || !c.Ended():
		return finished, cmp.Or(err, errNotTakingInput)
	}
	return a.ended(c, a.keyboard.AtEnd())
}

// ended handles a connection that the server closed or that broke. It reconnects or ends the
// run.
func (a *app) ended(c *session.Connection, inputEnded bool) (phase, error) {
	err, d := c.Wait(), a.wanted
	stays := !inputEnded || settings.Linger.In(a.settings) == settings.Forever && !a.scripted
	again := settings.Reconnect.In(a.settings) && stays && !d.loggedOut && !client.Permanent(err)
	a.detach()
	var output *client.OutputError
	switch {
	case errors.As(err, &output):
		return finished, outputFailure(output.Err)
	case a.ctx.Err() != nil:
		return finished, a.ctx.Err()
	case again:
		a.reportUnsent(c, false)
		d.backOff()
		if time.Since(d.connectedAt) > longestPause {
			d.pause = firstPause
		}
		a.announceWait(endCause(err))
		return keepGoing, nil
	case err == nil, client.IsReset(err):
		a.print.Notice("Connection closed by foreign host.")
	}
	a.reportUnsent(c, true) // It comes first, because input left on stdin can explain a reset.
	if err != nil && !c.ClosedByReset() {
		return finished, report.Errorf(report.Failed, "connection lost: %s", report.Cause(err))
	}
	return finished, nil
}

// endCause says why the other end, or the network, has ended a connection.
func endCause(err error) string {
	if err == nil {
		return "Connection closed by foreign host"
	}
	return report.Cause(err)
}
