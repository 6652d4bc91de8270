package app

import (
	"context"
	"errors"
	"net"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/demo"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// The pause between attempts doubles from firstPause to longestPause. It starts
// afresh after a connection that lasted longer than that.
const (
	firstPause   = 250 * time.Millisecond
	longestPause = 4 * time.Second
)

// destination is where the user wants to be connected.
type destination struct {
	target address.Target
	dialer *link.Dialer
	late   []fileStep
	// final is set for a host from the command line: closing it ends the program.
	final bool

	pause       time.Duration // before the next attempt; 0 until one has failed
	connectedAt time.Time
}

func (d *destination) backOff() { d.pause = min(max(2*d.pause, firstPause), longestPause) }

func (a *app) hasTarget() bool {
	return a.invocation.Host != "" || a.invocation.Demo || a.Settings.Origin("unix") == settings.FromFlag && a.Settings.Unix != ""
}

// openFromCommandLine connects if the command line says where to.
func (a *app) openFromCommandLine() error {
	inv := &cli.Invocation{Host: a.invocation.Host, Port: a.invocation.Port}
	switch {
	case !a.hasTarget():
		if _, err := a.configure(""); err != nil {
			return err
		}
		return a.Terminal.MakeRaw()
	case a.invocation.Demo:
		if err := a.startDemo(inv); err != nil {
			return err
		}
	}
	return a.open(inv, true)
}

// startDemo points inv at a new demo server, past any detour in the config files.
func (a *app) startDemo(inv *cli.Invocation) error {
	for _, name := range []string{"host", "unix", "proxy", "proxy-command", "tls", "raw", "bind", "reconnect"} {
		s := settings.Named(name)
		if a.Settings.Show(s) != s.Unset() {
			return report.Errorf(report.Usage, "--demo cannot be used with --%s", name)
		}
		inv.Assignments = append(inv.Assignments, cli.Assignment{Setting: s, Text: s.Unset()})
	}
	loopback := "127.0.0.1"
	if a.Settings.IPv6 {
		loopback = "::1"
	}
	listener, err := demo.Start(loopback)
	if err != nil {
		return err
	}
	context.AfterFunc(a.Context, func() { _ = listener.Close() })
	inv.Host, inv.Port, err = net.SplitHostPort(listener.Addr().String())
	return err
}

// Open is the open command.
func (a *app) Open(inv *cli.Invocation) error { return a.open(inv, false) }

func (a *app) open(inv *cli.Invocation, final bool) error {
	d, err := a.resolve(inv, inv.Assignments)
	if err != nil {
		return err
	}
	for _, warning := range a.Settings.Useless() {
		a.Print.Warn("%s", warning)
	}
	if err := errors.Join(a.Apply(true), a.Terminal.MakeRaw()); err != nil {
		return err
	}
	if final && a.Settings.Origin("escape") == settings.FromFlag && a.Settings.Escape != settings.NoKey {
		a.Print.Banner("Telnet escape character is '%v'.", a.Settings.Escape)
	}
	d.final, a.wanted = final, d
	d.dialer.Announce(a.Print)
	return a.connect()
}

// Waiting reports whether a connection is wanted and not there.
func (a *app) Waiting() bool { return a.wanted != nil && a.Connection() == nil }

// connect reaches the wanted destination, waiting for it under --reconnect.
// It stays wanted only if that succeeds or the escape key interrupts.
func (a *app) connect() error {
	d := a.wanted
	conn, err := a.attempt(d)
	for err != nil && a.Settings.Reconnect && a.worthRetrying(err) {
		if d.pause == 0 {
			a.announceWait(d.dialer.Cause(err))
		}
		d.backOff()
		conn, err = a.attempt(d)
	}
	switch {
	case errors.Is(err, keyboard.ErrEscape):
		return err
	case errors.Is(err, keyboard.ErrInterrupt), errors.Is(err, keyboard.ErrInputEnded):
	case err != nil:
		err = d.dialer.Explain(err)
	default:
		a.Print.Banner("Connected to %s.", d.target.Host)
		if d.connectedAt.IsZero() {
			a.Print.Banner("Escape character is '%v'.", a.Keyboard.EscapeKey())
		}
		d.connectedAt = time.Now()
		a.Attach(conn, d.target)
		return a.runLate(d.late)
	}
	a.wanted = nil
	return err
}

func (a *app) worthRetrying(err error) bool {
	return a.Context.Err() == nil && !client.Permanent(err) &&
		!errors.Is(err, keyboard.ErrEscape) && !errors.Is(err, keyboard.ErrInterrupt) && !errors.Is(err, keyboard.ErrInputEnded)
}

func (a *app) announceWait(cause string) {
	d := a.wanted
	d.dialer.Trying, d.dialer.Failed = nil, nil
	a.Print.Aside("gotelnet: %s; waiting for %s (Ctrl-C stops)", cause, d.dialer.Name(d.target))
}

// attempt pauses and dials once. Keys typed ahead of a first attempt are kept.
// Input that comes while the connection is down was meant for a session that is
// gone; only a pipe that has not been started on is left for the next.
func (a *app) attempt(d *destination) (conn *client.Conn, err error) {
	how := keyboard.KeepKeys
	switch {
	case d.pause == 0:
	case a.scripted:
		how = keyboard.DropKeys
	case d.connectedAt.IsZero() || a.Settings.Linger == settings.Forever:
		how = keyboard.DropKeys | keyboard.AllowEscape
	default:
		how = keyboard.DropKeys | keyboard.AllowEscape | keyboard.ReadPipes
	}
	err = a.Keyboard.Watch(a.Context, how, func(ctx context.Context) (err error) {
		if d.pause > 0 {
			select {
			case <-time.After(d.pause):
			case <-ctx.Done():
			}
		}
		conn, err = d.dialer.Connect(ctx, d.target)
		return err
	})
	if err != nil && conn != nil {
		_ = conn.Close()
	}
	return conn, err
}
