package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// Each case is a whole run, which may have several connections. testdata/README.md has the format.
func TestSessions(t *testing.T) {
	t.Parallel()
	for _, c := range rig.Transcripts(t, "testdata/sessions/*.txt") {
		parallel(t, c.Name, func(t *testing.T) { playSession(t, c) })
	}
}

func playSession(t *testing.T, c rig.Transcript) {
	skipIfLacking(t, c)
	port := rig.ReservePort(t)
	s := session{t: t, port: port}
	switch c.Value("port") {
	case "closed":
	case "stalled":
		port.Stall()
	default:
		s.listener = port.Listen()
	}
	c = c.Replace(strings.NewReplacer("SERVER", "127.0.0.1 "+port.Number, "PORT", port.Number))
	s.Process = start(t, programFor(t, c), rig.Words(c.Value("args"))...)
	for _, line := range c.Lines {
		t.Log(line.Position)
		if !s.playServer(line) && !s.playUser(line) {
			t.Fatalf("%s: %q is not a key", line.Position, line.Key)
		}
	}
	s.Exit(statusOf(t, c))
	for _, stream := range []*rig.Stream{s.Out, s.messages()} {
		stream.Rest()
		rig.Lacks(t, stream.All(), c.Values("never says")...)
	}
	for _, text := range c.Values("never sent") {
		s.server().Rest()
		rig.Lacks(t, s.server().All(), telnet(text))
	}
	for _, file := range c.Values("file has") {
		name, content, _ := strings.Cut(file, " ")
		rig.Contains(t, s.File(name), telnet(content))
	}
	for _, name := range c.Values("no file") {
		_, err := os.Stat(filepath.Join(s.Home, name))
		rig.Equal(t, name+" is absent", os.IsNotExist(err), true)
	}
}

// session is the program and its server.
type session struct {
	*rig.Process
	t        *testing.T
	port     *rig.Port
	listener *rig.Server
	peer     *rig.Peer
}

// server returns the current connection, and waits for one if need be.
func (s *session) server() *rig.Peer {
	if s.peer == nil {
		s.peer = s.listener.Peer()
	}
	return s.peer
}

func (s *session) messages() *rig.Stream {
	if s.Err == nil {
		return s.Out
	}
	return s.Err
}

func (s *session) playServer(line rig.Line) (known bool) {
	switch line.Key {
	case "server":
		s.server().Send(telnet(line.Value))
	case "client":
		s.server().Next(telnet(line.Value))
	case "client later":
		s.server().Await(telnet(line.Value))
	case "sync":
		s.server().Exchange("", "")
	case "hang up":
		s.server().Close()
	case "reset":
		s.server().Reset()
	case "next connection":
		s.peer = s.listener.Peer()
	case "go down":
		s.server()
		rig.Check(s.t, s.listener.Close())
		s.peer.Close()
	case "come up":
		s.listener = s.port.Listen()
		s.peer = s.listener.Peer()
	default:
		return false
	}
	return true
}

func (s *session) playUser(line rig.Line) (known bool) {
	switch line.Key {
	case "args", "terminal", "env", "file", "needs", "port", "status", "never says", "never sent", "file has", "no file":
	case "user":
		s.Type(telnet(line.Value))
	case "command":
		s.Command(line.Value)
	case "end input":
		s.EndInput()
	case "terminate":
		rig.Check(s.t, s.Process.Process.Signal(syscall.SIGTERM))
	case "shown later":
		s.Out.Await(telnet(line.Value))
	case "says":
		s.messages().Await(line.Value)
	default:
		return false
	}
	return true
}
