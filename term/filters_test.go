package term

import (
	"slices"
	"testing"
)

// bySize feeds text to apply in pieces of each size, and checks the result each time.
func bySize(t *testing.T, text, want string, fresh func() func([]byte) []byte) {
	t.Helper()
	for size := 1; size <= len(text); size++ {
		var got []byte
		apply := fresh()
		for piece := range slices.Chunk([]byte(text), size) {
			got = append(got, apply(piece)...)
		}
		if got = append(got, apply(nil)...); string(got) != want {
			t.Errorf("in pieces of %d: got %q, want %q", size, got, want)
		}
	}
}

func TestNewlinesAtAnyReadSize(t *testing.T) {
	const text = "\na\r\nb\r\r\nc\rd\n\n\r"
	for mode, want := range map[Newlines]string{
		KeepNewlines: text, DropCR: "\na\nb\r\nc\rd\n\n\r", AddCR: "\r\na\r\nb\r\r\nc\rd\r\n\r\n\r",
		AddLF: "\na\r\nb\r\n\r\nc\r\nd\n\n\r\n", AddBoth: "\r\na\r\nb\r\n\r\nc\r\nd\r\n\r\n\r\n",
	} {
		bySize(t, text, want, func() func([]byte) []byte {
			var f NewlineFilter
			return func(p []byte) []byte { return f.Apply(mode, p) }
		})
	}
}

func TestSequencesAreStrippedAtAnyReadSize(t *testing.T) {
	bySize(t, "a\x1b[1;31mb\x1b]0;title\ac\x1bP1$r\x1b\\d\x1b(Be\x1b7f\x1b[?25l中\x1b]broken\ng",
		"abcdef中\ng", func() func([]byte) []byte {
			var s Stripper
			return func(p []byte) []byte { return s.Append(nil, p) }
		})
}
