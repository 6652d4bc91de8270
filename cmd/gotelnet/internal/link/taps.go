package link

import "sync/atomic"

// Tap is a taker of the server's data. It is called from one goroutine at a time.
type Tap interface {
	// Write may keep nothing of p. An error ends the connection.
	Write(p []byte) (int, error)
	// End tells that the connection is over, and that more data would be another's.
	End()
}

// Taps passes the server's data to each Tap in turn.
type Taps []Tap

func (taps Taps) Write(p []byte) (int, error) {
	for _, tap := range taps {
		if n, err := tap.Write(p); err != nil {
			return n, err
		}
	}
	return len(p), nil
}

// End tells each Tap of the end.
func (taps Taps) End() {
	for _, tap := range taps {
		tap.End()
	}
}

// Valve is a Tap that can keep the data from another.
type Valve struct {
	To   Tap
	Shut atomic.Bool
}

func (v *Valve) Write(p []byte) (int, error) {
	if v.Shut.Load() {
		return len(p), nil
	}
	return v.To.Write(p)
}

// End is passed on either way.
func (v *Valve) End() { v.To.End() }
