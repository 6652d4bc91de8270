package main

import (
	"compress/zlib"
	"fmt"
	"io"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const startCompression = "FF FB 56 FF FA 56 FF F0"

func deflated(text string) string {
	var b strings.Builder
	w := zlib.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func TestCompression(t *testing.T) {
	stream := fmt.Sprintf("%X", deflated("h\xff\xfb\x03i"))
	runWireCases(t, []wireCase{
		{"boundaries", onPipes, "", steps("S FF FB 56 FF FA 56 / FF F0"+stream+"6F 6B FF FA 56 FF F0"+stream, "C FF FD 56 FF FD 03", "O hiokhi")},
		// zlib's output for "hi" with Z_SYNC_FLUSH, and with Z_PARTIAL_FLUSH.
		{"sync flush", onPipes, "", steps("S "+startCompression+"78 9C CA C8 04 00 00 00 FF FF", "C FF FD 56", "O hi")},
		{"partial flush", onPipes, "", steps("S "+startCompression+"78 9C CA C8 04 08", "C FF FD 56", "O hi")},
		{"partial flush of a dynamic block", onPipes, "", steps("S "+startCompression+
			"789C04C1D90900200C05C156B62D3F034609C88B7860FBCE94BCD872F631D5502784899C2E5AF8A83CDF876C7C01",
			"C FF FD 56", "O You are standing in an open field west of ")},
		{"refused", onPipes, "--no-compress", steps("S "+startCompression+"6F 6B", "C FF FE 56", "O ok")},
	})
}

func TestACompressionBombCostsNoMemory(t *testing.T) {
	t.Parallel()
	p, server := connect(t, leanPty(t))
	server.Ask(hex(startCompression) + deflated(sub(200, strings.Repeat("x", 256<<20))+strings.Repeat("y", 16<<20)))
	assertFlatMemory(t, p)
	p.Command("status")
	p.Out.Match(`ratio \d{3,}\.\d:1`)
}

func TestACorruptStreamEndsWithAnError(t *testing.T) {
	t.Parallel()
	good := deflated("hello")
	for _, stream := range []string{"plain text", "\x78\x9c\x07\x00", good[:len(good)-1] + "?"} {
		p, server := connect(t, onPty)
		server.Send(hex(startCompression) + stream)
		p.Exit(1)
		rig.Contains(t, p.Out.Rest(), "compressed stream (MCCP2) is corrupt")
	}
}
