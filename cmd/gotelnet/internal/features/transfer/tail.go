package transfer

import (
	"bytes"
	"slices"
	"sync"
	"unicode/utf8"
)

const tailSize = 64

// Tail is an output.Sink that keeps the end of the output, to tell whether a ZMODEM sender is waiting there.
// Any goroutine may use it.
type Tail struct {
	mu   sync.Mutex
	last []byte
}

func (t *Tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.last = append(t.last, p[max(len(p)-tailSize, 0):]...)
	t.last = slices.Delete(t.last, 0, max(len(t.last)-tailSize, 0))
	return len(p), nil
}

// TakeSender reports whether the output ends in a sender's first frame, and forgets that frame.
func (t *Tail) TakeSender() bool {
	const restOfFrame = headerLength - len(zrqinitStart) + len(headerEnd+xon)
	t.mu.Lock()
	defer t.mu.Unlock()
	last := t.last
	t.last = nil
	return slices.ContainsFunc(frameStarts, func(start []byte) bool {
		zrqinit := append(slices.Clip(start), '0')
		at := bytes.LastIndex(last, zrqinit)
		return at >= 0 && utf8.RuneCount(last[at+len(zrqinit):]) <= restOfFrame
	})
}

// End forgets the connection.
func (t *Tail) End() { t.TakeSender() }
