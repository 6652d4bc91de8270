package output

import (
	"context"
	"sync"
	"time"
)

// shortestPause is how long a write must take to count as a pause. Ordinary writes then leave the
// limits running, so that a server which floods is still left in time.
const shortestPause = 50 * time.Millisecond

// Pauses measures the time for which the reader of stdout has kept us waiting, as less does. No limit
// but --timeout counts that time. The zero value is ready, and any goroutine may use it.
type Pauses struct {
	mu      sync.Mutex
	writers int
	began   time.Time // of the writes that are under way
	ended   time.Time // of the last pause
	total   time.Duration
}

// Begin and End go around each write that may block.
func (p *Pauses) Begin() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.writers++; p.writers == 1 {
		p.began = time.Now()
	}
}

// End follows Begin.
func (p *Pauses) End() {
	p.mu.Lock()
	defer p.mu.Unlock()
	pause := p.current()
	if p.writers--; p.writers == 0 && pause > 0 {
		p.total += pause
		p.ended = time.Now()
	}
}

// current returns the length of the pause that is under way, or 0. The caller holds the lock.
func (p *Pauses) current() time.Duration {
	if length := time.Since(p.began); p.writers > 0 && length >= shortestPause {
		return length
	}
	return 0
}

// Total returns the length of all pauses so far.
func (p *Pauses) Total() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.total + p.current()
}

// Since returns the time since the last pause, which is 0 during one.
func (p *Pauses) Since() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.current() > 0 {
		return 0
	}
	return time.Since(p.ended)
}

// WithTimeout returns a context that ends after limit, not counting pauses. Its cause is then
// context.DeadlineExceeded.
func (p *Pauses) WithTimeout(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	start, before := time.Now(), p.Total()
	go func() {
		for left := limit; left > 0; left = limit - time.Since(start) + p.Total() - before {
			select {
			case <-time.After(max(left, min(limit, shortestPause))):
			case <-ctx.Done():
				return
			}
		}
		cancel(context.DeadlineExceeded)
	}()
	return ctx, func() { cancel(nil) }
}

// Timed is a Sink whose writes may be pauses.
type Timed struct {
	Sink
	Pauses *Pauses
}

func (t Timed) Write(p []byte) (int, error) {
	t.Pauses.Begin()
	defer t.Pauses.End()
	return t.Sink.Write(p)
}
