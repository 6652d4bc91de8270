// Package expect waits for text in the server's output.
package expect

import (
	"bytes"
	"context"
	"io"
	"sync"
	"time"

	"gotelnet/term"
)

// backlog is how much unmatched output is sure to be kept.
const backlog = 512 << 10

// Buffer holds the output that no match has used up. It keeps nothing until Keep is called.
type Buffer struct {
	// Layout returns the screen that the server believes in.
	Layout  func() term.Layout
	mu      sync.Mutex
	keeping bool
	unused  []byte
	search  *search
	found   chan struct{} // set while Await waits
	used    []byte        // the last line that Await has used up
	reader  *Reader
}

// Keep empties the Buffer, and says whether it is to keep output from now on.
func (b *Buffer) Keep(on bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.keeping, b.unused, b.used = on, nil, nil
}

// End does nothing: the last output can still be matched.
func (b *Buffer) End() {}

// Write takes more output. It matches here, not in Await, so that a flood cannot
// push a match out of the backlog before it is seen.
func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.keeping {
		return len(p), nil
	}
	b.makeRoom()
	b.unused = append(b.unused, p...)
	b.match()
	if b.reader != nil {
		signal(b.reader.more)
	}
	return len(p), nil
}

// trim drops old output. During a wait, what lies before any match is of no more use.
func (b *Buffer) trim() {
	if b.found != nil {
		b.unused = b.search.trim(b.unused)
	} else if len(b.unused) > 2*backlog {
		b.unused = keepLast(b.unused, backlog)
	}
}

func (b *Buffer) match() {
	if b.found == nil {
		return
	}
	if end := b.search.end(b.unused); end >= 0 {
		b.used, b.unused = bytes.Clone(b.unused[lineStart(b.unused, end):end]), b.unused[end:]
		close(b.found)
		b.found = nil
	}
}

// Await uses up the output as far as the end of the first match. It returns
// io.EOF if ended is closed before that, or ctx's error.
func (b *Buffer) Await(ctx context.Context, pattern Pattern, ended <-chan struct{}) error {
	found := make(chan struct{})
	b.mu.Lock()
	b.search, b.found = newSearch(pattern, b.Layout()), found
	b.match()
	b.mu.Unlock()

	err := io.EOF
	select {
	case <-found:
	case <-ended:
	case <-ctx.Done():
		err = ctx.Err()
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.found == nil {
		return nil
	}
	b.found = nil
	return err
}

// Last returns up to n bytes from the end of the unmatched output.
func (b *Buffer) Last(n int) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return string(b.unused[max(len(b.unused)-n, 0):])
}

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
