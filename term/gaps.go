package term

import (
	"bytes"
	"gotelnet/term/internal/vt"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"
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

// Reset starts afresh. If there was no gap, it returns the bytes that make one on a terminal.
func (g *Gaps) Reset() (undo []byte) {
	if !g.Open() {
		undo = g.modes.Undo(vt.ForExit)
	}
	*g = Gaps{}
	return undo
}

// Answers returns the spans of p that a terminal has sent in answer to a query, such as for the
// cursor's position.
func Answers(p []byte) [][]int {
	if bytes.IndexByte(p, 0x1B) < 0 {
		return nil
	}
	return answer().FindAllIndex(p, -1)
}

var answer = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\x1b\[[?>=]?\d[\d;]*([Rcnt]|\$y)|\x1b\[\?\d+u|\x1b[\]P][^\a\x1b]*(\a|\x1b\\)`)
})
