package e2e

import (
	"io"
	"net"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// Each case is one run with piped input. testdata/README.md has the format.
func TestMessages(t *testing.T) {
	t.Parallel()
	for _, c := range rig.Transcripts(t, "testdata/messages/*.txt") {
		parallel(t, c.Name, func(t *testing.T) {
			c.Allow(t, "args", "env", "file", "needs", "input", "says", "never says", "status")
			skipIfLacking(t, c)
			silent := serveForever(t, func(conn *net.TCPConn, _ <-chan struct{}) { _, _ = io.Copy(io.Discard, conn) })
			c = c.Replace(strings.NewReplacer("SERVER", "127.0.0.1 "+silent, "CLOSED",
				"127.0.0.1 "+rig.ReservePort(t).Number, "SILENT", silent))
			how := programFor(t, c)
			how.Stdin = inputFile(t, telnet(c.Value("input")))
			p := start(t, how, rig.Words(c.Value("args"))...)
			p.Exit(statusOf(t, c))
			text := p.Out.Rest() + p.Err.Rest()
			rig.Contains(t, text, c.Values("says")...)
			rig.Lacks(t, text, c.Values("never says")...)
		})
	}
}
