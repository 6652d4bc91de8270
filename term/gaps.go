package term

import (
	"slices"
	"unicode/utf8"

	"gotelnet/term/internal/vt"
)

// Gaps follows a server's output, to find the moments at which a line of other text can be put in
// without spoiling it. The zero value is ready.
type Gaps struct {
	modes vt.Modes
	tail  []byte // the last few bytes
}

// Observe takes more output.
func (g *Gaps) Observe(p []byte) {
	g.modes.Observe(p)
	g.tail = append(g.tail, p[max(len(p)-utf8.UTFMax, 0):]...)
	g.tail = append(g.tail[:0], g.tail[max(len(g.tail)-utf8.UTFMax, 0):]...)
}

// Whole reports whether the output ends outside any escape sequence or character.
func (g *Gaps) Whole() bool {
	for i, b := range slices.Backward(g.tail) {
		if utf8.RuneStart(b) {
			return utf8.FullRune(g.tail[i:]) && !g.modes.InSequence()
		}
	}
	return !g.modes.InSequence()
}

// Open is like Whole, and also requires that no full-screen program is running.
func (g *Gaps) Open() bool { return g.Whole() && !g.modes.InProgram() }

// forgetPartialCharacter stops waiting for the rest of a character that the output has begun.
func (g *Gaps) forgetPartialCharacter() { g.tail = nil }

// Reset starts afresh. If there was no gap, it returns the bytes that make one on a terminal.
func (g *Gaps) Reset() (undo []byte) {
	if !g.Open() {
		undo = g.modes.Undo(vt.ForExit)
	}
	*g = Gaps{}
	return undo
}
