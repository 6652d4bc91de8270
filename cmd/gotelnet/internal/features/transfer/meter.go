package transfer

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

// meter shows how a transfer by a silent program is getting on.
type meter struct{ sent, received atomic.Int64 }

type counter struct {
	to io.Writer
	n  *atomic.Int64
}

func (c counter) Write(p []byte) (int, error) {
	n, err := c.to.Write(p)
	c.n.Add(int64(n))
	return n, err
}

// show keeps a line on w up to date, if wanted, until stop is called.
func (m *meter) show(w io.Writer, wanted bool) (stop func()) {
	if !wanted {
		return func() {}
	}
	start, ticker, done := time.Now(), time.NewTicker(500*time.Millisecond), make(chan struct{})
	draw := func(end string) {
		sent, received := m.sent.Load(), m.received.Load()
		_, _ = fmt.Fprintf(w, "\rSent %d bytes, received %d, %.1f kB/s   %s",
			sent, received, float64(max(sent, received))/1000/time.Since(start).Seconds(), end)
	}
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for {
			select {
			case <-ticker.C:
				draw("")
			case <-done:
				draw("\n")
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		drawing.Wait()
	}
}
