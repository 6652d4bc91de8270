package output

import (
	"fmt"
	"sync"
)

// maxHeld is how much output a Hold keeps.
const maxHeld = 1 << 20

// Hold is a Sink that can keep data back from the screen, while the Sinks beside it go on.
type Hold struct {
	To Sink
	// With MaySkip, the oldest data beyond maxHeld is left out, and a line says so. Without it,
	// Write waits.
	MaySkip bool

	// writing keeps writes to To in order.
	writing sync.Mutex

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
	if over := len(h.held) - maxHeld; over > 0 && h.MaySkip {
		h.held, h.skipped = h.held[over:], h.skipped+over
	}
	return len(h.held) > maxHeld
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
