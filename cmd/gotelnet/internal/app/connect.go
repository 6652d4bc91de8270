package app

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func (d *destination) backOff() { d.pause = min(max(2*d.pause, firstPause), longestPause) }

// connect makes one attempt to reach the wanted destination.
func (a *app) connect() (mode, error) {
	if a.refusal != nil {
		return modeFinished, a.refusal
	}
	d := a.wanted
	conn, stop, err := a.attempt(d)
	switch {
	case stop == keyboard.Escape:
		return a.escape(), nil
	case stop == keyboard.Interrupt:
		return a.giveUp(errInterrupted)
	case stop == keyboard.InputEnded:
		return a.giveUp(errors.New("stdin ended while the connection was down"))
	case err == nil:
		if err := a.admit(d, conn); err != nil {
			_ = conn.Close() // Nothing has been sent.
			return a.giveUp(err)
		}
		a.attach(conn)
		return modeDue, nil
	case a.device.Rebooting() && a.ctx.Err() == nil && !client.Permanent(err):
		if err := a.device.NoteOutage(d.dialer.Cause(err)); err != nil {
			return a.giveUp(err)
		}
		d.pause = 2 * firstPause
		return modeDue, nil
	case !settings.Reconnect.In(a.settings) || a.ctx.Err() != nil || client.Permanent(err):
		return a.giveUp(d.dialer.Explain(err))
	}
	d.cause = d.dialer.Cause(err)
	a.timeouts.SetWaiting(d.name() + ": " + d.cause)
	if d.pause == 0 {
		a.announceWait(d.cause)
	}
	d.backOff()
	return modeDue, nil
}

// admit settles what the server may be told, before anything is sent.
func (a *app) admit(d *destination, conn *client.Conn) error {
	server, isTCP := conn.RemoteAddr().(*net.TCPAddr)
	if !isTCP || !d.dialer.Direct() {
		return nil
	}
	if err := a.learnAddress(d, server.AddrPort().Addr()); err != nil {
		return err
	}
	return a.openFiles()
}

func (a *app) attach(conn *client.Conn) {
	d := a.wanted
	a.reportDropped()
	a.timeouts.SetWaiting("")
	a.print.Banner("Connected to %s.", d.target.Host)
	if d.cause != "" {
		a.tellOfLink("connected to %s", d.name())
	}
	if d.connectedAt.IsZero() {
		a.print.Banner("Escape character is '%v'.", a.keyboard.EscapeKey())
	}
	d.connectedAt = time.Now()
	a.stages.expect.Keep(a.driver() == script || len(d.steps)+len(d.onConnect) > 0)
	a.stages.rules.Forget()
	a.keyboard.ForgetBindings()
	a.device.Forget()
	a.startSession(conn, d.target)
	a.scripts.push(onConnectJob, d.onConnect)
	a.scripts.push(configJob, d.steps)
}

// giveUp stops trying to connect. The error ends the run, unless the user typed open at the
// prompt.
func (a *app) giveUp(err error) (mode, error) {
	d := a.wanted
	a.wanted = nil
	a.reportDropped()
	switch {
	case !d.connectedAt.IsZero(), d.opener == byCommandLine:
		return modeFinished, err
	case d.opener == byFile:
		return modeFinished, report.At(d.position, err)
	}
	return a.showError(err), nil
}

func (a *app) reportDropped() {
	if n := a.keyboard.Dropped(); n > 0 {
		a.failures.AddIfUnattended(fmt.Errorf("%d bytes of input were not sent: the connection was down", n))
	}
}

func (a *app) announceWait(cause string) {
	d := a.wanted
	d.dialer.Trying, d.dialer.Failed, d.cause = nil, nil, cause
	a.tellOfLink("%s; waiting for %s (Ctrl-C stops)", cause, d.name())
}

// tellOfLink reports a drop or a recovery. --run implies --quiet, but must not wait in silence.
func (a *app) tellOfLink(format string, args ...any) {
	if a.stages.mute.On() {
		a.print.Warn(format, args...)
	} else {
		a.print.BannerOnStderr("gotelnet: "+format, args...)
	}
}

// attempt pauses, then dials once. Keys typed before the first attempt are kept. Input that
// arrives while the connection is down is dropped, because it was meant for the old session. A
// pipe is left unread if nothing has been sent from it yet.
func (a *app) attempt(d *destination) (conn *client.Conn, stop keyboard.Stop, err error) {
	how := keyboard.AllowEscape | keyboard.TypeAhead
	switch {
	case d.pause == 0:
	case a.driver() == script || d.connectedAt.IsZero() || settings.Linger.In(a.settings) == settings.Forever:
		how = keyboard.DropKeys | keyboard.AllowEscape
	default:
		how = keyboard.DropKeys | keyboard.AllowEscape | keyboard.ReadPipes
	}
	stop, err = a.keyboard.Watch(a.ctx, how, func(ctx context.Context) (err error) {
		if d.pause > 0 {
			select {
			case <-time.After(d.pause):
			case <-ctx.Done():
			}
		}
		if a.device.Rebooting() {
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, a.device.RedialLimit())
			defer cancel()
		}
		conn, err = a.dial(d.dialer, ctx, d.target)
		return err
	})
	if conn != nil && (err != nil || stop != keyboard.NoStop) {
		_ = conn.Close()
	}
	return conn, stop, err
}
