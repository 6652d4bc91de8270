// Package link is the current connection as the user has set it up. It turns
// settings into a dialer and a session, and keeps a live session in step with them.
package link

import (
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// closeWait is how long Close waits for the last output, which may be stuck.
const closeWait = 100 * time.Millisecond

// Link belongs to one goroutine, except for Resized, Connection and Transferring.
type Link struct {
	Settings *settings.Store
	Print    *report.Printer
	Terminal *term.Terminal
	Screen   *term.Screen
	Files    *record.Files
	Timeouts *Timeouts
	// Wake interrupts the keyboard when the mode changes or the connection ends.
	Wake func()
	// Taps is given the server's data, and Shown stands between it and the screen.
	Taps    Tap
	Shown   *Valve
	Stamps  *Stamped
	Sharing *Sharing
	// Transferring is set while a program has the connection to itself.
	Transferring atomic.Bool
	// ConfigFile is the one named by --config, if any.
	ConfigFile string

	places     locate.Places
	placesPath string
	fixedSize  atomic.Bool
	current    atomic.Pointer[Connection]
}

// Connection returns the open connection, or nil.
func (l *Link) Connection() *Connection { return l.current.Load() }

// Attach starts a session on conn.
func (l *Link) Attach(conn *client.Conn, target address.Target) {
	c := &Connection{Conn: conn, Target: target, Raw: settings.Raw.In(l.Settings), print: l.Print, shown: make(chan struct{})}
	l.followRelay(c)
	c.Session = client.NewSession(conn, l.Taps, l.sessionConfig(c))
	l.current.Store(c)
	l.Files.Cast.Keep()
	_ = l.followShare() // only the owner's address is new, and that cannot fail
	l.Settings.PushAll(c)
	l.Timeouts.Set(settings.Timeout.In(l.Settings), settings.IdleTimeout.In(l.Settings), c.Session)
	l.Resized()
	c.Session.Start()
	go func() {
		<-c.Session.Done()
		l.Taps.End()
		close(c.shown)
		l.Wake()
	}()
}

// Close ends the connection, if there is one.
func (l *Link) Close() {
	c := l.current.Swap(nil)
	if c == nil {
		return
	}
	l.Timeouts.Set(settings.Timeout.In(l.Settings), 0, nil)
	c.closeRelay()
	_ = c.Session.Close()
	select {
	case <-c.shown:
	case <-time.After(closeWait):
	}
	l.Terminal.SetFlow(term.Flow{})
}

// Apply brings everything into line with the settings. Files and ports are opened only
// with records set, so that a run that never connects leaves none behind.
func (l *Link) Apply(records bool) error {
	s := l.Settings
	if c := l.Connection(); c != nil {
		l.followRelay(c)
	}
	if records {
		for _, follow := range []func() error{l.LoadPlaces, l.configureRecords, l.followShare} {
			if err := follow(); err != nil {
				return err
			}
		}
	}
	l.Print.SetQuiet(settings.Quiet.In(s))
	l.Stamps.style.Store(uint32(settings.Timestamps.In(s)))
	l.fixedSize.Store(settings.Size.In(s) != [2]int{})
	l.Files.Trace.WatchTerminal(settings.TermData.In(s))
	var session *client.Session
	if c := l.Connection(); c != nil {
		session = c.Session
		c.Session.Configure(l.sessionConfig(c))
	}
	l.Timeouts.Set(settings.Timeout.In(s), settings.IdleTimeout.In(s), session)
	return nil
}

func (l *Link) configureRecords() error {
	s := l.Settings
	if err := l.Files.Trace.Configure(settings.TraceFile.In(s), settings.PrettyDump.In(s)); err != nil {
		return err
	}
	if err := l.Files.Log.Configure(settings.Log.In(s), settings.LogTimestamps.In(s), settings.LogPlain.In(s)); err != nil {
		return err
	}
	return l.Files.Cast.Configure(settings.Record.In(s), l.Terminal)
}

// Resized passes the window's size on.
func (l *Link) Resized() {
	l.Files.Cast.Resize(l.Terminal.Size())
	if c := l.Connection(); c != nil && !l.fixedSize.Load() {
		c.Session.Negotiate(func(e *negotiation.Engine) {
			p := e.Profile()
			p.Width, p.Height = l.Terminal.Size()
			e.SetProfile(p)
		})
	}
}
