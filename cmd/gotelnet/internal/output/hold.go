package output

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// MaxHeld is how much output a Hold keeps.
const MaxHeld = 1 << 20

// Hold is a Sink that can keep data back from the screen, while the Sinks beside it go on.
type Hold struct {
	To Sink
	// With MaySkip, the oldest data beyond MaxHeld is left out, and a line says so. Without it, Write waits.
	MaySkip bool

	writing sync.Mutex // It keeps writes to To in order.

	mu       sync.Mutex
	released chan struct{} // set while data is being kept back
	held     []byte
	skipped  int
}

// Start begins to keep data back.
func (h *Hold) Start() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.released == nil {
		h.released = make(chan struct{})
	}
}

// Release lets the data go. It does not wait for the screen.
func (h *Hold) Release() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.released != nil {
		close(h.released)
		h.released = nil
		go func() { _, _ = h.Write(nil) }() // The next write meets any failure.
	}
}

// Take is like Release, but returns the data. whole is false if some has been left out.
func (h *Hold) Take() (held []byte, whole bool) {
	defer h.Release()
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.skipped > 0 {
		return nil, false
	}
	held, h.held = h.held, nil
	return held, true
}

func (h *Hold) Write(p []byte) (int, error) {
	h.mu.Lock()
	if released := h.released; released != nil {
		full := h.keep(p)
		h.mu.Unlock()
		if full {
			<-released
		}
		return len(p), nil
	}
	h.mu.Unlock()
	h.writing.Lock()
	defer h.writing.Unlock()
	if err := h.flush(); err != nil || len(p) == 0 {
		return 0, err
	}
	return h.To.Write(p)
}

func (h *Hold) keep(p []byte) (full bool) {
	h.held = append(h.held, p...)
	if over := len(h.held) - MaxHeld; over > 0 && h.MaySkip {
		h.held, h.skipped = h.held[over:], h.skipped+over
	}
	return len(h.held) > MaxHeld
}

func (h *Hold) flush() (err error) {
	h.mu.Lock()
	held, skipped := h.held, h.skipped
	h.held, h.skipped = nil, 0
	h.mu.Unlock()
	if skipped > 0 {
		const notice = "\r\n[gotelnet: %d bytes came while the prompt was up, and are not shown]\r\n"
		held = append(fmt.Appendf(nil, notice, skipped), held...)
	}
	if len(held) > 0 {
		_, err = h.To.Write(held)
	}
	return err
}

// End waits until any data that is kept back has been passed on.
func (h *Hold) End() {
	h.mu.Lock()
	released := h.released
	h.mu.Unlock()
	if released != nil {
		<-released
	}
	h.writing.Lock()
	defer h.writing.Unlock()
	_ = h.flush() // The connection has ended already.
	h.To.End()
}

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

// WithTimeout returns a context that ends after limit, not counting pauses. Its cause is then context.DeadlineExceeded.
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
