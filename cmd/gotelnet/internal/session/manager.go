// Package session holds the open connection, and keeps it in step with the user's settings.
package session

import (
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// closeWait is how long Close waits for the last output to be written. That write may be stuck.
const closeWait = 100 * time.Millisecond

// Config is what a Manager works with.
type Config struct {
	Settings *settings.Store
	Print    *report.Printer
	Terminal *term.Terminal
	Screen   *term.Screen
	Trace    *record.Trace
	// Output receives the server's data.
	Output output.Sink
	// Muted reports whether that data is being kept off the screen.
	Muted func() bool
	// Wake interrupts a read of the keyboard when the mode changes or the connection ends.
	Wake func()
	// OnBreak is told of each BREAK that is sent. It must not use the connection.
	OnBreak func()
}

// Manager holds the open connection, if there is one. It belongs to one goroutine, but any
// goroutine may call Connection and Resized.
type Manager struct {
	config  Config
	wide    bool
	window  atomic.Pointer[window]
	current atomic.Pointer[Connection]
}

// NewManager returns a Manager with no connection.
func NewManager(config Config) *Manager {
	m := &Manager{config: config}
	m.window.Store(new(window))
	return m
}

// Connection returns the open connection, or nil.
func (m *Manager) Connection() *Connection { return m.current.Load() }

// Attach makes conn the open connection, and starts to read from it.
func (m *Manager) Attach(conn *client.Conn, target address.Target, facts privacy.Facts) *Connection {
	s := m.config.Settings
	c := &Connection{Target: target, Raw: settings.Raw.In(s), conn: conn, print: m.config.Print, shown: make(chan struct{})}
	c.Session = client.NewSession(conn, m.config.Output, m.sessionConfig(c, facts))
	m.current.Store(c)
	s.PushAll(c)
	m.Resized()
	c.Start()
	go func() {
		<-c.Done()
		m.config.Output.End()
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
func (m *Manager) Apply(facts privacy.Facts) {
	m.applyWindow()
	if c := m.Connection(); c != nil {
		c.Configure(m.sessionConfig(c, facts))
	}
}
