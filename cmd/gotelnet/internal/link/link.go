// Package link is the current connection as the user has set it up. It turns
// settings into a dialer and a session, and keeps a live session in step with them.
package link

import (
	"context"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/environ"
	"gotelnet/cmd/gotelnet/internal/expect"
	"gotelnet/cmd/gotelnet/internal/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/whereabouts"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// closeWait is how long Close waits for the last output, which may be stuck.
const closeWait = 100 * time.Millisecond

// Link belongs to one goroutine, except for Resized.
type Link struct {
	Settings *settings.Store
	Environ  environ.Table
	Print    *report.Printer
	Terminal *term.Terminal
	Screen   *term.Screen
	Files    *record.Files
	Timeouts *Timeouts
	// Wake interrupts the keyboard when the mode changes or the connection ends.
	Wake func()
	// Expect, if set, sees the server's data too.
	Expect atomic.Pointer[expect.Buffer]

	current  atomic.Pointer[Connection]
	termData atomic.Bool
}

// Connection is an open connection.
type Connection struct {
	*client.Session
	Conn   *client.Conn
	Target address.Target
	Raw    bool

	shown chan struct{} // closed when the session has ended and all is on the screen
}

// Ended reports whether the connection is over and all its output shown.
func (c *Connection) Ended() bool {
	select {
	case <-c.shown:
		return true
	default:
		return false
	}
}

// AwaitEnd is Linger, but returns only when Ended if the session ends.
func (c *Connection) AwaitEnd(ctx context.Context, quiet time.Duration) error {
	err := c.Linger(ctx, quiet)
	select {
	case <-c.Done():
		select {
		case <-c.shown:
		case <-ctx.Done():
		}
	default:
	}
	return err
}

// Connection returns the open connection, or nil.
func (l *Link) Connection() *Connection { return l.current.Load() }

// Attach starts a session on conn.
func (l *Link) Attach(conn *client.Conn, target address.Target) {
	c := &Connection{Conn: conn, Target: target, Raw: l.Settings.Raw, shown: make(chan struct{})}
	c.Session = client.NewSession(conn, l.Output(), l.sessionConfig(c))
	l.current.Store(c)
	l.Files.Cast.Keep()
	for _, name := range []string{"inbinary", "outbinary", "serial", "debug"} {
		if s := settings.Named(name); l.Settings.Show(s) != s.Initial() {
			l.Push(s)
		}
	}
	l.Timeouts.Set(l.Settings.Timeout, l.Settings.IdleTimeout, c.Session)
	l.Resized()
	c.Start()
	go func() {
		<-c.Done()
		_ = l.Screen.Flush() // one CR at most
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
	l.Timeouts.Set(l.Settings.Timeout, 0, nil)
	_ = c.Close()
	select {
	case <-c.shown:
	case <-time.After(closeWait):
	}
	l.Terminal.SetFlow(term.Flow{})
}

// Apply brings everything into line with the settings. Files are opened only
// with records set, so that a run that never connects leaves none behind.
func (l *Link) Apply(records bool) error {
	v := &l.Settings.Values
	if records {
		if err := l.configureRecords(v); err != nil {
			return err
		}
	}
	l.Print.SetQuiet(v.Quiet)
	l.termData.Store(v.TermData)
	var session *client.Session
	if c := l.Connection(); c != nil {
		session = c.Session
		c.Configure(l.sessionConfig(c))
	}
	l.Timeouts.Set(v.Timeout, v.IdleTimeout, session)
	return nil
}

func (l *Link) configureRecords(v *settings.Values) error {
	if err := l.Files.Trace.Configure(v.TraceFile, v.PrettyDump); err != nil {
		return err
	}
	if err := l.Files.Log.Configure(v.Log, v.LogTimestamps, v.LogPlain); err != nil {
		return err
	}
	return l.Files.Cast.Configure(v.Record, l.Terminal)
}

// Resized passes the window's size on.
func (l *Link) Resized() {
	l.Files.Cast.Resize(l.Terminal.Size())
	if c := l.Connection(); c != nil {
		c.Negotiate(func(e *negotiation.Engine) {
			p := e.Profile()
			p.Width, p.Height = l.Terminal.Size()
			e.SetProfile(p)
		})
	}
}

// Place returns what the location options would send now.
func (l *Link) Place() whereabouts.Place {
	if c := l.Connection(); c != nil {
		return whereabouts.Of(&l.Settings.Values, c.Conn.LocalIP())
	}
	return whereabouts.Place{Display: l.Settings.Display}
}
