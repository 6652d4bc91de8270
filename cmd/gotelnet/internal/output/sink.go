// Package output holds the stages that the server's data passes through on its way to the screen,
// the log and scripts.
package output

import "sync/atomic"

// Sink receives the server's data. It is called from one goroutine at a time.
type Sink interface {
	// Write must not keep p. An error ends the connection.
	Write(p []byte) (int, error)
	// End marks the end of a connection. Any later data belongs to the next one.
	End()
}

// Fanout passes the server's data to each Sink in turn.
type Fanout []Sink

func (sinks Fanout) Write(p []byte) (int, error) {
	for _, sink := range sinks {
		if n, err := sink.Write(p); err != nil {
			return n, err
		}
	}
	return len(p), nil
}

// End tells each Sink that the connection has ended.
func (sinks Fanout) End() {
	for _, sink := range sinks {
		sink.End()
	}
}

// Mute is a Sink that passes data on to another, or discards it while it is on.
type Mute struct {
	To Sink
	on atomic.Bool
}

// Set starts or stops discarding. Any goroutine may call it.
func (m *Mute) Set(on bool) { m.on.Store(on) }

// On reports whether data is being discarded.
func (m *Mute) On() bool { return m.on.Load() }

func (m *Mute) Write(p []byte) (int, error) {
	if m.On() {
		return len(p), nil
	}
	return m.To.Write(p)
}

// End is passed on even while the Mute is on.
func (m *Mute) End() { m.To.End() }
