// Package expect waits for text in the server's output.
package expect

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"sync"
)

const (
	// backlog is how much unmatched output is sure to be kept.
	backlog = 512 << 10
	// regexpSpan is the longest match that is sure to be found across reads.
	regexpSpan = 64 << 10
)

// Pattern is something to wait for.
type Pattern struct {
	end  func([]byte) int // where the first match ends, or -1
	span int
}

// Text matches these very bytes.
func Text(s string) Pattern {
	text := []byte(s)
	return Pattern{span: len(text), end: func(p []byte) int {
		if i := bytes.Index(p, text); i >= 0 {
			return i + len(text)
		}
		return -1
	}}
}

// Regexp matches a regular expression, in which ^ and $ also match at line ends.
func Regexp(expr string) (Pattern, error) {
	if _, err := regexp.Compile(expr); err != nil {
		return Pattern{}, err
	}
	re := regexp.MustCompile("(?m)" + expr)
	return Pattern{span: regexpSpan, end: func(p []byte) int {
		if at := re.FindIndex(p); at != nil {
			return at[1]
		}
		return -1
	}}, nil
}

// Buffer holds the output that no match has used up. The zero value keeps nothing.
type Buffer struct {
	mu      sync.Mutex
	keeping bool
	unused  []byte
	pattern Pattern
	found   chan struct{} // set while Await waits
}

// Keep empties the Buffer, and says whether it is to keep output from now on.
func (b *Buffer) Keep(on bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.keeping, b.unused = on, nil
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
	if len(b.unused) > 2*backlog {
		b.unused = append(b.unused[:0], b.unused[len(b.unused)-backlog:]...)
	}
	from := max(len(b.unused)-b.pattern.span, 0)
	b.unused = append(b.unused, p...)
	b.match(from)
	return len(p), nil
}

func (b *Buffer) match(from int) {
	if b.found == nil {
		return
	}
	if end := b.pattern.end(b.unused[from:]); end >= 0 {
		b.unused = append(b.unused[:0], b.unused[from+end:]...)
		close(b.found)
		b.found = nil
	}
}

// Await uses up the output as far as the end of the first match. It returns
// io.EOF if ended is closed before that, or ctx's error.
func (b *Buffer) Await(ctx context.Context, pattern Pattern, ended <-chan struct{}) error {
	found := make(chan struct{})
	b.mu.Lock()
	b.pattern, b.found = pattern, found
	b.match(0)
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
