package share

import (
	"slices"
	"strings"

	"gotelnet/term"
)

// backlog is the latest output, in a ring that all guests read.
type backlog struct {
	ring  []byte
	end   int64 // how much has ever been added
	start int64 // Newcomers see nothing from before this.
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

// tail returns a copy of the last output, up to a size.
func (b *backlog) tail(size int64) []byte {
	return b.read(make([]byte, size), max(b.end-size, b.start))
}

// lastLines returns the end of the output as plain text: whole lines, and the unfinished one.
// Escape sequences are left out, because a replayed query would make a terminal type an answer.
func lastLines(output []byte, layout term.Layout) (whole, unfinished string) {
	var screen term.Transcript
	var lines []string
	screen.SetLayout(layout)
	for piece := range slices.Chunk(output, 256) { // Cursor movement can make text much longer than its bytes.
		screen.Feed(piece)
		lines = slices.AppendSeq(lines, strings.Lines(string(screen.Take())))
		lines = lines[max(len(lines)-lastLineCount, 0):]
	}
	return strings.Join(lines, ""), string(screen.Line())
}
