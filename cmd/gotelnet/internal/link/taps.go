package link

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
