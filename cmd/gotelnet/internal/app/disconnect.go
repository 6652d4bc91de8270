package app

import (
	"context"
	"errors"
	"syscall"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

const (
	// quitWait is how long a person's quit waits for input to be delivered.
	// A pipe or a script waits for as long as it takes.
	quitWait = 250 * time.Millisecond
	// lingerLimit ends the wait for quiet, unless the user has set linger.
	lingerLimit = 30 * time.Second
)

// Close is the close command.
func (a *app) Close() error {
	final := a.wanted.final
	if a.hangUp(); final {
		return commands.ErrQuit
	}
	return nil
}

// finish closes what is still open when the user quits.
func (a *app) finish(err error) error {
	if errors.Is(err, commands.ErrQuit) {
		a.hangUp()
	}
	return err
}

// hangUp closes the connection from our side, once the server has the input.
func (a *app) hangUp() {
	c := a.Connection()
	if a.wanted = nil; c == nil {
		return
	}
	c.Resume() // a server that cannot write may not read either
	var err error
	if a.Terminal.Interactive() && !a.scripted {
		ctx, cancel := context.WithTimeout(a.Context, quitWait)
		defer cancel()
		err = c.Flush(ctx)
	} else {
		err = a.Keyboard.Watch(a.Context, keyboard.KeepKeys, c.Flush)
	}
	a.Link.Close()
	a.Keyboard.Reset()
	report.Briefly(func() {
		if errors.Is(err, context.DeadlineExceeded) {
			a.Print.Warn("some input had not reached the server yet")
		}
		a.Print.Banner("Connection closed.")
	})
}

// linger goes on showing output after the input has ended.
func (a *app) linger(c *link.Connection) error {
	quiet, limited := a.Settings.Linger, !a.Settings.Given("linger")
	how := keyboard.AllowEscape
	if a.scripted {
		how = keyboard.KeepKeys
	}
	var undelivered error
	err := a.Keyboard.Watch(a.Context, how, func(ctx context.Context) error {
		if undelivered = c.Flush(ctx); undelivered != nil {
			quiet = max(quiet, time.Second) // for the reader to learn why
		}
		if limited {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, lingerLimit)
			defer cancel()
		}
		return c.AwaitEnd(ctx, quiet)
	})
	switch {
	case c.Ended():
		return a.ended(c, a.Settings.Linger == settings.Forever && !a.scripted)
	case errors.Is(err, context.DeadlineExceeded):
		a.Print.Warn("the server was still sending %v after the end of input; use --linger forever to stay", lingerLimit)
	case err != nil:
		return err
	case undelivered != nil:
		return errNotTakingInput
	}
	_ = c.Close()
	_ = c.AwaitEnd(a.Context, settings.Forever) // a slow reader of stdout still gets what has arrived
	a.Link.Close()
	a.Print.Aside("Connection closed.")
	return commands.ErrQuit
}

var errNotTakingInput = errors.New("the connection has stopped taking input")

// awaitBrokenEnd shows the rest of the output once no more can be sent.
func (a *app) awaitBrokenEnd(c *link.Connection) error {
	if !c.Ended() {
		err := a.Keyboard.Watch(a.Context, keyboard.DropKeys|keyboard.AllowEscape, func(ctx context.Context) error {
			return c.AwaitEnd(ctx, time.Second)
		})
		if err != nil {
			return err
		} else if !c.Ended() {
			return errNotTakingInput
		}
	}
	return a.ended(c, true)
}

// ended deals with a connection that the other end, or a fault, has closed.
// It returns nil if the connection is to be made again.
func (a *app) ended(c *link.Connection, mayReconnect bool) error {
	err, d := c.Wait(), a.wanted
	a.Link.Close()
	a.Keyboard.Reset()
	var output *client.OutputError
	switch {
	case errors.As(err, &output):
		return outputFailure(output.Err)
	case a.Context.Err() != nil:
		return a.Context.Err()
	case a.Settings.Reconnect && mayReconnect:
		cause := "Connection closed by foreign host"
		if err != nil {
			cause = report.Cause(err)
		}
		if d.backOff(); time.Since(d.connectedAt) > longestPause {
			d.pause = firstPause
		}
		a.announceWait(cause)
		return nil
	case err == nil, errors.Is(err, syscall.ECONNRESET):
		a.Print.Aside("Connection closed by foreign host.")
	}
	if err != nil {
		return report.Errorf(report.Failed, "connection lost: %s", report.Cause(err))
	}
	return commands.ErrQuit
}
