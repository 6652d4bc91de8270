package expect

import (
	"context"
	"io"
	"time"
)

// readAhead is how much output may wait for a Reader before Write does.
const readAhead = 64 << 10

// Reader takes all of a Buffer's output. While it is open, nothing is dropped.
type Reader struct {
	buffer     *Buffer
	more, room chan struct{}
	taken      []byte
}

// Open returns the Buffer's one Reader.
func (b *Buffer) Open() *Reader {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.reader = &Reader{buffer: b, more: make(chan struct{}, 1), room: make(chan struct{}, 1)}
	return b.reader
}

// Used returns the last line that Await has used up, once: it may be a prompt. It is nil if there is none.
func (b *Buffer) Used() []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	used := b.used
	b.used = nil
	return used
}

// makeRoom is called with the lock held, and lets it go while it waits.
func (b *Buffer) makeRoom() {
	for b.reader != nil && len(b.unused) >= readAhead {
		room := b.reader.room
		b.mu.Unlock()
		<-room
		b.mu.Lock()
	}
	b.trim()
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// Take returns some output, valid until the next call, or none once wait has
// passed. It returns io.EOF if ended is closed and all is taken, or ctx's error.
func (r *Reader) Take(ctx context.Context, wait time.Duration, ended <-chan struct{}) (p []byte, err error) {
	for over := wait <= 0; ctx.Err() == nil; {
		p = r.swap()
		if len(p) > 0 {
			return p, nil
		} else if over {
			return nil, err
		}
		select {
		case <-r.more:
		case <-time.After(wait):
			over = true
		case <-ended:
			over, err = true, io.EOF
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

func (r *Reader) swap() []byte {
	r.buffer.mu.Lock()
	defer r.buffer.mu.Unlock()
	r.taken, r.buffer.unused = r.buffer.unused, r.taken[:0]
	signal(r.room)
	return r.taken
}

// Close lets the Buffer drop old output again.
func (r *Reader) Close() {
	r.buffer.mu.Lock()
	defer r.buffer.mu.Unlock()
	r.buffer.reader = nil
	close(r.room)
}
