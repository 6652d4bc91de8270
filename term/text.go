package term

import (
	"bytes"
	"slices"

	"gotelnet/term/internal/vt"
)

// Stripper removes escape sequences from a stream, however it is split. Single
// control characters stay. The zero value is ready.
type Stripper struct{ stripper vt.Stripper }

// Append appends to dst what remains of p.
func (s *Stripper) Append(dst, p []byte) []byte { return s.stripper.Append(dst, p) }

// PlainText turns output into the lines that it leaves on a screen with no right margin, however
// it is split. Backspace, CR, moves within the line and erasures are applied. Other controls and
// sequences are left out. The zero value is ready. For a screen that wraps, use [Transcript].
type PlainText struct{ text vt.Text }

// Write calls emit with each line that p finishes, which ends in LF unless it
// has been cut for its length. emit must not keep it.
func (t *PlainText) Write(p []byte, emit func(line []byte)) {
	for piece := range slices.Chunk(p, 4<<10) {
		t.text.Feed(piece)
		for line := range bytes.Lines(t.text.Take()) {
			emit(line)
		}
	}
}

// Line returns the unfinished line, valid until the next call.
func (t *PlainText) Line() []byte { return t.text.Line() }

// InSequence reports whether the stream so far ends inside an escape sequence.
func (s *Stripper) InSequence() bool { return s.stripper.InSequence() }
