package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// Each case runs twice: as written, and with the server's bytes one at a time. testdata/README.md has the format.
func TestWire(t *testing.T) {
	t.Parallel()
	for _, c := range rig.Transcripts(t, "testdata/wire/*.txt") {
		parallel(t, c.Name, func(t *testing.T) { playWire(t, c, false) })
		if c.Value("server") != "" {
			parallel(t, c.Name+" bytewise", func(t *testing.T) { playWire(t, c, true) })
		}
	}
}

func playWire(t *testing.T, c rig.Transcript, bytewise bool) {
	p, server := connect(t, programFor(t, c), rig.Words(c.Value("flags"))...)
	for _, line := range c.Lines {
		t.Log(line.Position)
		switch line.Key {
		case "flags", "terminal", "env", "file", "status", "never shown":
		case "server":
			data := telnet(line.Value)
			for ; bytewise && len(data) > 1; data = data[1:] {
				server.SendAlone(data[:1])
			}
			server.SendAlone(data)
		case "client":
			server.Next(telnet(line.Value))
		case "user":
			p.Type(telnet(line.Value))
		case "command":
			p.Command(line.Value)
		case "shown":
			p.Out.Next(telnet(line.Value))
		case "shown later":
			p.Out.Await(telnet(line.Value))
		case "sync":
			server.Exchange("", "")
		default:
			t.Fatalf("%s: %q is not a key", line.Position, line.Key)
		}
	}
	server.Close()
	p.Exit(statusOf(t, c))
	rig.Equal(t, "sent at the end", server.Rest(), "")
	for _, text := range c.Values("never shown") {
		p.Out.Rest()
		rig.Lacks(t, p.Out.All(), telnet(text))
	}
}
