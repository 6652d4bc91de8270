package share

import (
	"slices"
	"testing"
)

func TestABareCRGetsItsNULHoweverTheOutputIsSplit(t *testing.T) {
	const output = "a\rb\r\n\xff\r\r"
	for size := 1; size <= len(output); size++ {
		var e encoder
		var wire []byte
		for piece := range slices.Chunk([]byte(output), size) {
			wire = append(wire, e.encode(piece, false)...)
		}
		if wire = append(wire, e.encode(nil, false)...); string(wire) != "a\r\x00b\r\n\xff\xff\r\x00\r\x00" {
			t.Errorf("in pieces of %d: got %q", size, wire)
		}
	}
}
