package device

import (
	"bytes"
	"io"
	"testing"

	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/term"
)

func BenchmarkALongReply(b *testing.B) {
	d := &Device{o: &Options{Layout: func() term.Layout { return term.Layout{Width: 510} }}}
	d.Pauses = new(output.Pauses)
	d.link.pauses = d.Pauses
	d.link.ctx = b.Context()
	d.prompt.Learn("r1#")
	d.screen.text.SetLayout(d.o.layout())
	c := d.newCommand(Command{Text: "show", Out: io.Discard})
	output := bytes.Repeat([]byte("interface \x1b[1;32mGigabitEthernet0/1\x1b[0m is up, line protocol is up\r\n"), 500)
	b.SetBytes(int64(len(output)))
	b.ReportAllocs()
	for b.Loop() {
		c.read(output)
		c.classify(replying, false)
		if err := c.flush(false); err != nil {
			b.Fatal(err)
		}
	}
}
