package e2e

import (
	"bytes"
	"compress/zlib"
	"io"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const startCompression = "WILL MCCP2, SB MCCP2 SE"

func deflated(text string) string {
	var b strings.Builder
	w := zlib.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func TestACompressionBombCostsNoMemory(t *testing.T) {
	t.Parallel()
	var stream bytes.Buffer
	w := zlib.NewWriter(&stream)
	block := func(text string) []byte {
		start := stream.Len()
		_, _ = io.WriteString(w, text)
		rig.Check(t, w.Flush())
		return stream.Bytes()[start:]
	}
	// Compressing every MiB would stall the other tests under -race. The second MiB refers back only to the
	// same letter, so its compressed block can be repeated.
	repeatLetter := func(letter string, mebibytes int) {
		text := strings.Repeat(letter, 1<<20)
		block(text)
		stream.Write(bytes.Repeat(block(text), mebibytes-2))
	}
	block(telnet("SB 200"))
	repeatLetter("x", 256)
	block(telnet("SE"))
	repeatLetter("y", 16)
	block(telnet("DO TIMING-MARK"))

	p, server := connect(t, leanPty(t))
	server.Send(telnet(startCompression) + stream.String())
	server.Await(telnet("WILL TIMING-MARK"))
	assertFlatMemory(t, p)
	p.Command("status")
	p.Out.Match(`ratio \d{3,}\.\d:1`)
}

func TestACorruptStreamEndsWithAnError(t *testing.T) {
	t.Parallel()
	good := deflated("hello")
	for _, stream := range []string{"plain text", "\x78\x9c\x07\x00", good[:len(good)-1] + "?"} {
		p, server := connect(t, onPty)
		server.Send(telnet(startCompression) + stream)
		p.Exit(1)
		rig.Contains(t, p.Out.Rest(), "compressed stream (MCCP2) is corrupt")
	}
}
