package transfer

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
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

// progress follows what lrzsz prints, which tells more than its exit status does.
type progress struct {
	line       []byte
	skipped    []string
	unfinished string // the file being received
}

func (p *progress) Write(text []byte) (int, error) {
	const longest = 4096
	for _, b := range text {
		if b == '\r' || b == '\n' {
			p.endLine()
		} else if len(p.line) < longest {
			p.line = append(p.line, b)
		}
	}
	return len(text), nil
}

func (p *progress) endLine() {
	line := string(p.line)
	p.line = p.line[:0]
	if _, name, found := strings.Cut(line, "skipped: "); found {
		p.skipped = append(p.skipped, name)
	}
	if name, found := strings.CutPrefix(line, "Receiving: "); found {
		p.unfinished = filepath.Base(name)
	}
	var got, size int64
	if _, err := fmt.Sscanf(line, "Bytes received: %d/%d", &got, &size); err == nil && got == size {
		p.unfinished = ""
	}
}
