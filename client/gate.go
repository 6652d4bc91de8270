package client

import (
	"io"
)

// Pause holds the server's data back until Resume. Nothing is lost: once data
// is waiting, the Session stops reading.
func (s *Session) Pause() {
	g := &s.recv.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	g.paused = true
	g.mu.waitFor(pauseWait, func() bool { return !g.busy })
}

// Resume undoes Pause.
func (s *Session) Resume() { s.recv.gate.update(func(g *gate) { g.paused = false }) }

// Divert sends the server's data to w in place of the output, with no change of
// character set. What w fails to take goes to the output after all. A nil w
// ends the diversion.
func (s *Session) Divert(w io.Writer) { s.recv.gate.update(func(g *gate) { g.diverted = w }) }

// gate decides when and where the receiver may deliver data.
type gate struct {
	mu                   monitor
	paused, busy, closed bool
	diverted             io.Writer
}

func (g *gate) enter(a *activity) (diverted io.Writer, open bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for g.paused && !g.closed {
		a.held.Store(true)
		g.mu.changed.Wait()
	}
	a.touch()
	a.held.Store(false)
	g.busy = !g.closed
	return g.diverted, g.busy
}

func (g *gate) leave() { g.update(func(g *gate) { g.busy = false }) }

func (g *gate) close() { g.update(func(g *gate) { g.closed = true }) }

func (g *gate) update(change func(*gate)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	change(g)
	g.mu.changed.Broadcast()
}
