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
		e := &ending{phase: transferring, receives: true, pause: func() {}, toProgram: &program, toServer: &server, output: &shown}
		deliver(t, e, "data"+zfin)
		for range 3 {
			_, _ = io.WriteString(fromProgram{e}, zfin+"\r\x8a")
		}
		tail := rapid.SampledFrom([]string{"OO", "", "\x8aOO", "\r\x8a", zfin + "\r\x8aOO", zfin + "\r\nOO"}).Draw(t,
			"tail")
		text := textAfter.Draw(t, "text")
		deliver(t, e, tail+text)
		e.finish(func() {})
		if shown.String() != text || server.String() != zfin+"\r\x8a" || program.String() != "data"+zfin+"OO" {
			t.Fatalf("shown %q, sent %q, and rz got %q", &shown, &server, &program)
		}
	})
}

func TestAnUploadEndsAtItsLastFrame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var program, server, shown bytes.Buffer
		e := &ending{phase: transferring, toProgram: &program, toServer: &server, output: &shown}
		data := "a file that holds " + zfin
		for _, sent := range []string{data, zfin + "\r\x8a", zfin + "\r\x8a"} {
			_, _ = io.WriteString(fromProgram{e}, sent)
		}
		text := textAfter.Draw(t, "text")
		deliver(t, e, zfin+rapid.SampledFrom([]string{"\r\x8a", "\r\n", "\r\x8a" + zfin + "\r\x8a"}).Draw(t, "tail")+
			text)
		_, _ = io.WriteString(fromProgram{e}, "OO")
		e.finish(func() {})
		if shown.String() != text || server.String() != data+zfin+"\r\x8aOO" || program.String() != zfin+"\r\x8a" {
			t.Fatalf("shown %q, sent %q, and sz got %q", &shown, &server, &program)
		}
	})
}

const (
	zrqinit = "**\x18B00000000000000\r\x8a\x11"
	zrinit  = "**\x18B0100000023be50\r\x8a\x11"
)

func TestNothingIsSentUntilASenderIsThere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var program, server, shown bytes.Buffer
		e := &ending{receives: true, toProgram: &program, toServer: &server, output: &shown}
		text := textAfter.Draw(t, "text")
		for range 2 {
			_, _ = io.WriteString(fromProgram{e}, zrinit)
		}
		deliver(t, e, text)
		if server.Len() > 0 {
			t.Fatalf("sent %q to a shell", &server)
		}
		deliver(t, e, zrqinit+"data")
		if shown.String() != text || server.String() != zrinit || program.String() != zrqinit+"data" {
			t.Fatalf("shown %q, sent %q, and rz got %q", &shown, &server, &program)
		}
	})
}

func TestOnlyTextIsShownAfterAnAbort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var program, server, shown bytes.Buffer
		e := &ending{phase: transferring, toProgram: &program, toServer: &server, output: &shown}
		e.receives = rapid.Bool().Draw(t, "download")
		frames := map[bool]string{true: "a line\r\n\x18X\x18i1234", false: zrinit}[e.receives]
		switch rapid.SampledFrom([]string{"the far end", "we", "we, on a slow link"}).Draw(t, "who aborts") {
		case "the far end":
			deliver(t, e, frames+string(zmodemAbort))
		case "we":
			e.giveUp()
			deliver(t, e, frames)
			e.stopDraining()
			deliver(t, e, rapid.SampledFrom([]string{"", string(zmodemAbort)}).Draw(t, "the far end's abort"))
		default:
			e.giveUp()
			e.finish(func() {})
			deliver(t, e, frames+string(zmodemAbort))
		}
		_, _ = io.WriteString(fromProgram{e}, "more data"+string(zmodemAbort))
		text := textAfter.Draw(t, "text")
		deliver(t, e, rapid.SampledFrom(abortPieces).Draw(t, "last frame"))
		if e.afterAbort == nil && rapid.Bool().Draw(t, "with a message") {
			deliver(t, e, "rz: f removed.\r\n"+string(zmodemAbort)+text)
			text = "rz: f removed.\r\n" + text
		} else {
			deliver(t, e, text)
		}
		e.finish(func() {})
		if shown.String() != text || server.Len() > 0 {
			t.Fatalf("shown %q, and sent %q", &shown, &server)
		}
	})
}

func TestASenderWaitsOnlyIfItsFrameEndsTheOutput(t *testing.T) {
	for output, want := range map[string]bool{
		"rz\r" + zrqinit:         true,
		"**\x18B0000":            true,
		"**↑B00000000000000\rè◄": true,
		zrqinit + "$ ":           false,
		zrinit:                   false,
		"$ ":                     false,
	} {
		var tail Tail
		for _, b := range []byte(strings.Repeat("x", 100) + output) {
			_, _ = tail.Write([]byte{b})
		}
		if first, second := tail.TakeSender(), tail.TakeSender(); first != want || second {
			t.Errorf("after %q: %v, and then %v", output, first, second)
		}
	}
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
