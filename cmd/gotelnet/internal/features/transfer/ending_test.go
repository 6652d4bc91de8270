package transfer

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const zfin = "**\x18B0800000000022d"

// deliver passes data on in random pieces, as the session does: what the transfer does not take is output.
func deliver(t *rapid.T, e *ending, data string) {
	for data != "" {
		piece := data[:rapid.IntRange(1, len(data)).Draw(t, "piece")]
		n, _ := fromServer{e}.Write([]byte(piece))
		_, _ = io.WriteString(e.output, piece[n:])
		data = data[len(piece):]
	}
}

var textAfter = rapid.SampledFrom([]string{
	"", "$ ", "OpenWrt:~# ", "O", "\r\n$ ", "\r$ ", "* done\r\n", "**", "\x1b[?2004h$ ",
})

func TestADownloadEndsAtItsLastFrame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var program, server, shown bytes.Buffer
		e := &ending{receives: true, pause: func() {}, toProgram: &program, toServer: &server, output: &shown}
		deliver(t, e, "data"+zfin)
		for range 3 {
			_, _ = io.WriteString(fromProgram{e}, zfin+"\r\x8a")
		}
		tail := rapid.SampledFrom([]string{"OO", "", "\x8aOO", "\r\x8a", zfin + "\r\x8aOO", zfin + "\r\nOO"}).Draw(t,
			"tail")
		text := textAfter.Draw(t, "text")
		deliver(t, e, tail+text)
		e.finish()
		if shown.String() != text || server.String() != zfin+"\r\x8a" || program.String() != "data"+zfin+"OO" {
			t.Fatalf("shown %q, sent %q, and rz got %q", &shown, &server, &program)
		}
	})
}

func TestAnUploadEndsAtItsLastFrame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var program, server, shown bytes.Buffer
		e := &ending{toProgram: &program, toServer: &server, output: &shown}
		data := "a file that holds " + zfin
		for _, sent := range []string{data, zfin + "\r\x8a", zfin + "\r\x8a"} {
			_, _ = io.WriteString(fromProgram{e}, sent)
		}
		text := textAfter.Draw(t, "text")
		deliver(t, e, zfin+rapid.SampledFrom([]string{"\r\x8a", "\r\n", "\r\x8a" + zfin + "\r\x8a"}).Draw(t, "tail")+
			text)
		_, _ = io.WriteString(fromProgram{e}, "OO")
		e.finish()
		if shown.String() != text || server.String() != data+zfin+"\r\x8aOO" || program.String() != zfin+"\r\x8a" {
			t.Fatalf("shown %q, sent %q, and sz got %q", &shown, &server, &program)
		}
	})
}

func TestTheStartOfATransferIsToldOnceHoweverItIsSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var told []string
		w := Watch{Begun: func(command string) { told = append(told, command) }}
		const request = "**\x18B00000000000000\r\x8a\x11"
		for _, data := range []string{
			"** B00 and **B00\r\n", "rz\r" + request + request, "\r\n$ rz\r\n", "**↑B0100000023be50",
		} {
			for data != "" {
				n := rapid.IntRange(1, len(data)).Draw(t, "piece")
				_, _ = w.Write([]byte(data[:n]))
				data = data[n:]
			}
		}
		if got := strings.Join(told, ", "); got != "download, upload FILE" {
			t.Fatalf("told %q", got)
		}
	})
}
