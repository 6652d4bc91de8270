package output

import (
	"bytes"
	"io"
	"sync"
	"sync/atomic"
)

// Gate keeps the protocol of --shell from people, and lets the work be told in plain text instead.
// Any goroutine may use it.
type Gate struct {
	// Open takes the server's data, and Closed takes it while it is hidden. Told takes the plain text.
	Open         Sink
	Closed, Told io.Writer

	hidden atomic.Bool
	mu     sync.Mutex // Open and Told lead to the same places.
}

// Hide closes or opens the Gate. It never waits.
func (g *Gate) Hide(on bool) { g.hidden.Store(on) }

// Tell passes plain text on, with CR LF for each LF.
func (g *Gate) Tell(text []byte) {
	g.mu.Lock()
	defer g.mu.Unlock()
	_, _ = g.Told.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))) // The session meets any failure too.
}

func (g *Gate) Write(p []byte) (int, error) {
	if g.hidden.Load() {
		return g.Closed.Write(p)
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.Open.Write(p)
}

// End opens the Gate for the next connection.
func (g *Gate) End() {
	g.Hide(false)
	g.Open.End()
}

// Func is a Sink that needs no notice of the end, and cannot fail.
type Func func(p []byte)

func (f Func) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// End does nothing.
func (Func) End() {}
