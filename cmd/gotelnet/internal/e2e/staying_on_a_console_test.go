package e2e

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestDropDiscardsWhatIsQueued(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--char-delay", "1h")
	server.CharacterMode()
	p.Type("abcd")
	server.Next("a")
	p.Type("\x1ddrop\r")
	p.Out.Await("3 bytes are still queued")
	p.Out.Await("Dropped 3")
	quit(p)
	rig.Equal(t, "sent", server.Rest(), "")
}

func TestPacedPipeKeepsItsOrderWithCommands(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes, "--char-delay", "5ms")
	p.Type("abc\x1dsend brk\ndef\x1dquit\n")
	p.Exit(0)
	rig.Equal(t, "sent", server.Rest(), telnet(`"abc", BRK, "def"`))
}

func TestReconnectWaitsAndNegotiatesAfresh(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	p := start(t, onPty, "--reconnect", "--location", "Lab", "127.0.0.1", port.Number)
	for range 2 {
		p.Out.Await("waiting for 127.0.0.1 port")
		p.Type("lost\r")
		p.Command("display reconnect") // shows that the keys before it have been read
		listener := port.Listen()
		server := listener.Peer()
		rig.Lacks(t, p.Out.Await("Connected to 127.0.0.1."), "waiting")
		rig.Equal(t, "sent", server.Ask(telnet("DO SEND-LOCATION")),
			telnet("WILL SEND-LOCATION")+sub("SEND-LOCATION", "Lab")+telnet("WILL TTYLOC"))
		p.Type("new\rhalf")
		server.Next("new\r\n")
		p.Out.Await("half")
		rig.Check(t, listener.Close())
		server.Reset()
	}
	p.Out.Await("waiting for")
	quit(p)
}

func TestCtrlCStopsReconnect(t *testing.T) {
	t.Parallel()
	p := start(t, onPty, "--reconnect", "127.0.0.1", rig.ReservePort(t).Number)
	p.Out.Await("waiting for")
	p.Type("\x03")
	p.Exit(130)
}

func TestReconnectKeepsAPipeForTheFirstConnection(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	p := start(t, rig.Program{Stdin: inputFile(t, "hello\n")}, "--reconnect", "127.0.0.1", port.Number)
	p.Err.Await("waiting for")
	server := port.Listen().Peer()
	server.Next("hello\r\n")
	server.Close()
	p.Exit(0)
}

func TestKeepaliveSendsNOPs(t *testing.T) {
	t.Parallel()
	_, server := connect(t, onPipes, "--keepalive", "10ms")
	server.Send(telnet("WILL SGA"))
	server.Next(telnet("DO SGA, NOP, NOP"))
}
