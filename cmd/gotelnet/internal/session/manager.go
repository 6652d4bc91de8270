// Package session holds the open connection, and keeps it in step with the user's settings.
package session

import (
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// Trace takes the trace of the negotiation, and dumps of the wire.
type Trace interface {
	Line(text string)
	Dump(out bool, p []byte)
}

// Config is what a Manager works with.
type Config struct {
	Settings *settings.Store
	Print    *report.Printer
	Failures *report.Failures
	Terminal *term.Terminal
	Screen   *term.Screen
	Trace    Trace
	// Output receives the server's data.
	Output output.Sink
	// Muted reports whether that data is being kept off the screen.
	Muted func() bool
	// Wake interrupts a read of the keyboard when the mode changes or the connection ends.
	Wake func()
	// OnBreak is told of each BREAK that is sent. It must not use the connection.
	OnBreak func()
	// OnPastedLine is used while paste-wait is on.
	OnPastedLine func(line string, proceed func())
}

// Manager opens, changes and closes the connection of a Link. It belongs to one goroutine, but any
// goroutine may call Resized and Moved.
type Manager struct {
	*Link

	config Config
	wide   bool
	// locating guards resolveFor, and keeps the changes of the location in order.
	locating   sync.Mutex
	resolveFor func(origin.Origin) *location.Result // It is nil unless the origin setting is on.
	// refusalKnown is the last target whose refusal of the location the user has been told of.
	refusalKnown atomic.Pointer[address.Target]
}

// NewManager returns a Manager with no connection.
func NewManager(link *Link, config Config) *Manager { return &Manager{Link: link, config: config} }

// Attach makes conn the open connection, and starts to read from it.
func (m *Manager) Attach(conn *client.Conn, target address.Target, way Way, facts location.Facts) *Connection {
	s := m.config.Settings
	m.noteFacts(facts)
	c := &Connection{
		Target: target, Way: way, Began: time.Now(), Raw: settings.Raw.In(s),
		conn: conn, print: m.config.Print, failures: m.config.Failures, shown: make(chan struct{}),
	}
	c.Session = client.NewSession(conn, m.config.Output, m.sessionConfig(c, facts))
	m.current.Store(c)
	s.PushAll(c)
	m.Resized()
	c.Start()
	go func() {
		<-c.Done()
		c.outputLoan.Lock()
		m.config.Output.End()
		c.outputLoan.Unlock()
		close(c.shown)
		m.config.Wake()
	}()
	return c
}

// Close ends the connection, if there is one.
func (m *Manager) Close() {
	c := m.current.Swap(nil)
	if c == nil {
		return
	}
	_ = c.Close()
	select {
	case <-c.shown:
	case <-time.After(closeWait):
	}
	m.config.Terminal.SetFlow(term.Flow{})
}

// Apply passes changed settings on to the open connection.
func (m *Manager) Apply(facts location.Facts) {
	m.applyWindow()
	m.noteFacts(facts)
	if c := m.Connection(); c != nil {
		c.Configure(m.sessionConfig(c, facts))
	}
}
