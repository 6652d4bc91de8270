package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

// linger goes on showing output after the input has ended.
func (a *app) linger(c *session.Connection) (mode, error) {
	a.resume()
	quiet, limited := settings.Linger.In(a.settings), !settings.Linger.Given(a.settings)
	var undelivered error
	stop, err := a.keyboard.Watch(a.ctx, keyboard.AllowEscape, func(ctx context.Context) error {
		undelivered = c.Flush(ctx)
		if undelivered != nil {
			quiet = max(quiet, causeWait) // The reader needs time to find out why.
		}
		if undelivered == nil {
			a.paste.awaitLastLine(ctx)
		}
		lingering := ctx
		if limited {
			var cancel context.CancelFunc
			lingering, cancel = a.stages.pauses.WithTimeout(ctx, lingerLimit)
			defer cancel()
		}
		if c.AwaitEnd(lingering, quiet) != nil {
			return context.Cause(lingering)
		}
		return a.finish(ctx, c)
	})
	switch {
	case c.Ended():
		return a.ended(c, true)
	case stop != keyboard.NoStop:
		return a.stopped(stop)
	case errors.Is(err, context.DeadlineExceeded):
		a.print.Warn("the server was still sending %v after the end of input; use --linger forever to stay",
			lingerLimit)
	case err != nil:
		return modeFinished, err
	case undelivered != nil:
		return modeFinished, errNotTakingInput
	}
	_ = c.Close()
	// A slow reader of stdout still gets what has arrived.
	stop, _ = a.keyboard.Watch(a.ctx, keyboard.AllowEscape,
		func(ctx context.Context) error { return c.AwaitEnd(ctx, settings.Forever) })
	if stop != keyboard.NoStop {
		return modeFinished, errInterrupted
	}
	a.endSession()
	a.print.Notice("Connection closed.")
	return modeFinished, nil
}

var errNotTakingInput = errors.New("the connection has stopped taking input")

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

// ended handles a connection that the server closed or that broke. It reconnects or ends the run.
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

// occasion says what the program was about to do when a connection ended.
type occasion uint8

const (
	leaving      occasion = iota // The run ends with the connection.
	reconnecting                 // Input that waits on stdin is for the next connection.
	closing                      // The user has asked to close it.
)

// ending holds the facts about a connection that is over.
type ending struct {
	client.Ending
	occasion occasion
	typed    bool           // The input came from a person at the keyboard.
	piped    bool           // The input came from a pipe or a file.
	stdin    keyboard.Tally // what was left in that pipe
}

// verdict is what an ending means for the user.
type verdict struct {
	foreignClose bool    // Classic telnet's "Connection closed by foreign host." is due.
	failures     []error // They make the exit status 1, but do not end the run.
	err          error   // It ends the run.
}

// judge is the one place that decides whether a connection ended well.
func (e ending) judge() (v verdict) {
	if e.occasion == closing && !e.typed && errors.Is(e.Err, client.ErrProxyCommand) {
		v.failures = append(v.failures, e.Err)
	}
	if lost := e.lostInput(); lost != nil {
		v.failures = append(v.failures, lost)
	}
	if e.occasion != leaving {
		return v
	}
	// A server that greets and closes leaves our first bytes unread, and so resets the connection.
	e.HadInput = e.HadInput || e.piped && (e.stdin.Bytes > 0 || e.SentBytes)
	v.foreignClose = e.Cause == client.ServerClosed || e.Cause == client.ServerReset
	if e.Cause != client.ServerClosed && !e.ClosedByReset() {
		v.err = report.Errorf(report.Failed, "connection lost: %s", report.Cause(e.Err))
	}
	return v
}

// lostInput returns the failure for input that never arrived, or nil. Line ends alone are no loss.
func (e ending) lostInput() error {
	lost := e.Lost() + e.stdin.Lost()
	onlyStrayKeys := e.typed && lost <= maxStrayKeys && e.Queued == 0
	if lost == 0 || onlyStrayKeys {
		return nil
	}
	atLeast := ""
	if e.stdin.More {
		atLeast = "at least "
	}
	return fmt.Errorf("%s%d bytes of input were not sent, or had not reached the server", atLeast, lost)
}

// conclude judges a connection that is over, tells the user, and returns any error that ends the run.
func (a *app) conclude(c *session.Connection, occasion occasion) error {
	e := ending{
		Ending:   c.Ending(),
		occasion: occasion,
		typed:    a.driver() == person,
		piped:    a.driver() == pipe,
	}
	if e.piped && occasion == leaving {
		e.stdin = a.keyboard.Unread()
	}
	v := e.judge()
	if v.foreignClose {
		a.print.Notice("Connection closed by foreign host.")
	}
	for _, failure := range v.failures {
		a.failures.Add(failure)
	}
	return v.err
}

// endCause says why the other end, or the network, has ended a connection.
func endCause(err error) string {
	if err == nil {
		return "Connection closed by foreign host"
	}
	return report.Cause(err)
}
