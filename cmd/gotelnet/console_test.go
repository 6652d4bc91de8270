package main

import (
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestPacingSpreadsAPasteOut(t *testing.T) {
	t.Parallel()
	for flags, least := range map[string]time.Duration{"--char-delay 5ms": 1490 * time.Millisecond, "--line-delay 100ms": 200 * time.Millisecond} {
		p, server := connect(t, onPty, strings.Fields(flags)...)
		server.CharacterMode()
		line, begin := strings.Repeat("x", 99), time.Now()
		p.Type(strings.Repeat(line+"\r", 3))
		server.Next(strings.Repeat(line+"\r\x00", 3))
		if took := time.Since(begin); took < least { // a lower bound holds on any machine
			t.Errorf("%s: all arrived in %v", flags, took)
		}
	}
}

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
	rig.Equal(t, "sent", server.Rest(), "abc\xff\xf3def")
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
		rig.Equal(t, "sent", server.Ask(hex("FF FD 17")), hex("FF FB 17")+sub(23, "Lab")+hex("FF FB 1C"))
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
	rig.Equal(t, "sent", port.Listen().Peer().Rest(), "hello\r\n")
	p.Exit(0)
}

func TestKeepaliveSendsNOPs(t *testing.T) {
	t.Parallel()
	_, server := connect(t, onPipes, "--keepalive", "10ms")
	server.Send(hex("FF FB 03"))
	server.Next(hex("FF FD 03 FF F1 FF F1"))
}

func TestSerialControl(t *testing.T) {
	const agree = "S FF FD 2C"
	runWireCases(t, []wireCase{
		{"untouched without the flag", onPty, "", steps(agree, "C FF FC 2C")},
		{"set and confirmed", onPty, "--serial 115200,7e2,rtscts", steps(agree,
			"C FF FB 2C FF FA 2C 01 0001C200 FF F0 FF FA 2C 02 07 FF F0 FF FA 2C 03 03 FF F0 FF FA 2C 04 02 FF F0 FF FA 2C 05 03 FF F0",
			"S FF FA 2C 65 00002580 FF F0 FF FA 2C 66 07 FF F0", "A for speed 115200, but the server set speed 9600", "M",
			"P status", "A confirmed speed 9600, data bits 7; no answer to parity even", fails)},
		{"refused", onPty, "--serial 9600", steps("S FF FB 03", "C FF FD 03 FF FB 2C", "S FF FE 2C", "A refused serial port control", fails)},
		{"silent server", onPty, "--serial 9600", steps("A add --negotiate", fails)},
		{"lines and break", onPty, "", steps("M", "P serial dtr off", "C FF FB 2C", agree, "C FF FA 2C 05 09 FF F0",
			"P serial rts on", "C FF FA 2C 05 0B FF F0", "P serial speed 255", "C FF FA 2C 01 000000FFFF FF F0",
			"P serial break 1ms", "C FF FA 2C 05 05 FF F0 FF FA 2C 05 06 FF F0")},
	})
}
