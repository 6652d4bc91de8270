package term

import (
	"bytes"
	"regexp"
	"sync"

	"gotelnet/term/internal/vt"
)

const (
	ctrlC = 'C' & 0x1F
	ctrlD = 'D' & 0x1F
	ctrlG = 'G' & 0x1F
	ctrlR = 'R' & 0x1F
	ctrlS = 'S' & 0x1F
	ctrlU = 'U' & 0x1F
	ctrlW = 'W' & 0x1F
	ctrlZ = 'Z' & 0x1F
	del   = 0x7F
)

// Caret returns a character as people write it: ^C for a control character.
func Caret(b byte) string { return vt.Caret(b) }

// Respell finds keys that a terminal has sent as escape sequences, under kitty's keyboard
// protocol or xterm's modifyOtherKeys. It replaces each with its usual byte if local accepts
// that byte, and drops the release of such a key. unfinished is set if p ends inside what
// may be one more; a lone Esc does not count.
func Respell(p []byte, local func(byte) bool) (out []byte, unfinished bool) {
	return vt.Respell(p, local)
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

// A terminal puts a paste between these, if the far end has asked for that.
const (
	PasteStart = "\x1b[200~"
	PasteEnd   = "\x1b[201~"
)
