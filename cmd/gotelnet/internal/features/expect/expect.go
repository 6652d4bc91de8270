// Package expect waits for text in the server's output.
package expect

import (
	"bytes"
	"context"
	"io"
	"sync"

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
