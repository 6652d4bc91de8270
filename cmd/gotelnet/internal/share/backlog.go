package share

import (
	"strings"

	"gotelnet/term"
)

const (
	backlogSize   = 4 << 20
	lastLineCount = 20
)

// backlog is the latest output, in a ring that all guests read.
type backlog struct {
	ring []byte
	end  int64 // how much has ever been added
}

func (b *backlog) add(p []byte) {
	if b.ring == nil {
		b.ring = make([]byte, backlogSize)
	}
	for len(p) > 0 {
		n := copy(b.ring[b.end%backlogSize:], p)
		b.end, p = b.end+int64(n), p[n:]
	}
}

func (b *backlog) holds(from int64) bool { return b.end-from <= backlogSize }

// read copies output into buf, starting at an offset that the backlog still holds.
func (b *backlog) read(buf []byte, from int64) []byte {
	buf = buf[:min(int64(len(buf)), b.end-from)]
	if len(buf) > 0 {
		copy(buf[copy(buf, b.ring[from%backlogSize:]):], b.ring)
	}
	return buf
}

// tail returns a copy of enough output for a lastLines.
func (b *backlog) tail() []byte {
	const size = 32 << 10
	return b.read(make([]byte, size), max(b.end-size, 0))
}

// lastLines returns the end of the output as plain text. Escape sequences are left out,
// because a replayed query would make the guest's terminal type an answer.
func lastLines(output []byte) string {
	var screen term.PlainText
	var lines []string
	screen.Write(output, func(line []byte) { lines = append(lines[max(len(lines)-lastLineCount+1, 0):], string(line)) })
	return strings.Join(lines, "") + string(screen.Line())
}
