package vt

import (
	"slices"
	"testing"
)

func TestArtWrapsAtTheWidthHoweverItIsSplit(t *testing.T) {
	for output, want := range map[string]string{
		"abcd\x1b[1me":            "abcd\x1b[1m\r\ne",
		"abcd\r\nx":               "abcd\r\nx",
		"░▒▓█░":                   "░▒▓█\r\n░",
		"ab\x1b[2Jabcd":           "ab\x1b[2J\x1b[Habcd",
		"\x1b[255Cab":             "\x1b[255C\x1b[4Ga\r\nb",
		"abc\x1b[s\r\n\x1b[ude":   "abc\x1b[s\r\n\x1b[ud\r\ne",
		"\x1b[5;3Habc\b\x1b[?7lx": "\x1b[5;3Hab\r\nc\b\x1b[?7lx",
	} {
		for _, size := range []int{1, 2, len(output)} {
			var bbs BBS
			var got []byte
			for piece := range slices.Chunk([]byte(output), size) {
				got = append(got, bbs.Apply(piece, 4, false)...)
			}
			if string(got) != want {
				t.Errorf("%q in pieces of %d: got %q, want %q", output, size, got, want)
			}
		}
	}
}
