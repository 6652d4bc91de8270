package term

import (
	"slices"
	"testing"
)

func TestAGapIsFoundHoweverTheOutputIsSplit(t *testing.T) {
	for output, want := range map[string]bool{
		"r1> ":              true,
		"\x1b[31mred":       true,
		"é":                 true,
		"\x1b[H\x1b[2J$ ":   true,
		"\x1b[2J\x1b[H$ ":   true,
		"\x1b[24;1H\r\n$ ":  true,
		"\x1b[3":            false,
		"\x1b]0;title":      false,
		"\xe4\xb8":          false,
		"\x1b[?1049hvi\r\n": false,
		"~\r\n~\x1b[1;1H":   false,
	} {
		for _, size := range []int{1, len(output)} {
			var g Gaps
			for piece := range slices.Chunk([]byte(output), size) {
				g.Observe(piece)
			}
			if g.Open() != want {
				t.Errorf("%q in pieces of %d: want %v", output, size, want)
			}
		}
	}
}
