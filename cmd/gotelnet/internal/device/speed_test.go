package device

import (
	"bytes"
	"io"
	"testing"

	"gotelnet/term"
)

func BenchmarkALongReply(b *testing.B) {
	d, o := new(Device), &Options{Layout: func() term.Layout { return term.Layout{Width: 510} }}
	d.prompt.learn("r1#")
	d.screen.text.SetLayout(o.layout())
	c := newCommand(d, o, Command{Text: "show", Out: io.Discard})
	output := bytes.Repeat([]byte("interface \x1b[1;32mGigabitEthernet0/1\x1b[0m is up, line protocol is up\r\n"), 500)
	b.SetBytes(int64(len(output)))
	b.ReportAllocs()
	for b.Loop() {
		c.read(output)
		c.output(false)
		c.plan()
	}
}
