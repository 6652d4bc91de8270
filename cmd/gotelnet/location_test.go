package main

import (
	"encoding/binary"
	"path/filepath"
	"strconv"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

func withEnv(env ...string) rig.Program { return rig.Program{Env: env} }

const (
	fixedTTYLoc = "--ttyloc-host 128.2.255.1 --ttyloc-line 255"
	fixedNumber = "FF FA 1C 00 80 02 FF FF 01 00 00 00 FF FF FF F0"
	detached    = "FF FA 1C 00 7F 00 00 01 FF FF FF FF FF FF FE FF F0"
	askDisplay  = "S FF FD 23 FF FA 23 01 FF F0"
)

func TestLocationExchanges(t *testing.T) {
	lab := withEnv("GOTELNET_LOCATION=Lab")
	runWireCases(t, []wireCase{
		{"TTYLOC, server first", onPipes, "", steps("S FF FD 1C", "C FF FB 1C"+detached)},
		{"TTYLOC, user first", onPipes, fixedTTYLoc, steps("S FF FB 03", "C FF FD 03 FF FB 1C", "S FF FD 1C", "C "+fixedNumber)},
		{"TTYLOC unknown", onPipes, "--ttyloc-host unknown --ttyloc-line unknown",
			steps("S FF FD 1C", "C FF FB 1C FF FA 1C 00 00000000 FFFF FFFF FFFF FFFF FF F0")},
		{"location in place of a refused TTYLOC", lab, "",
			steps("S FF FB 03", "C FF FD 03 FF FB 1C", "S FF FE 1C", "C FF FB 17", "S FF FD 17", "W "+sub(23, "Lab"))},
		{"location in place of a TTYLOC that is off", lab, "--no-ttyloc", steps("S FF FB 03", "C FF FD 03 FF FB 17")},
		{"location in place of an ignored TTYLOC", lab, "", steps("S FF FB 03", "C FF FD 03 FF FB 1C", "C FF FB 17")},
		{"bad variable", withEnv("GOTELNET_LOCATION=a\x1b"), "", steps("S FF FD 17", "C FF FC 17")},
		{"flag beats environment", lab, "--no-ttyloc --location Den", steps("S FF FD 17", "C FF FB 17", "W "+sub(23, "Den"))},
		{"no location", onPipes, "", steps("S FF FD 17", "C FF FC 17")},
		{"nothing for a silent server", lab, "", steps("K a\n", "W a\r\n")},
		{"the example of RFC 1096", withEnv("DISPLAY=SRI-NIC.ARPA:0.0"), "", steps("S FF FD 23", "C FF FB 23", "M",
			"S FF FA 23 01 FF F0", "W "+sub(35, "\x00SRI-NIC.ARPA:0.0"), "S FF FA 23 01 FF F0", "W "+sub(35, "\x00SRI-NIC.ARPA:0.0"))},
		{"local display", withEnv("DISPLAY=unix:3.1"), "-b 127.0.0.9", steps(askDisplay, "C FF FB 23", "W "+sub(35, "\x00127.0.0.9:3.1"),
			"S FF FD 27 FF FA 27 01 FF F0", "C FF FB 27", "W "+sub(39, "\x00\x00DISPLAY\x01127.0.0.9:3.1"))},
		{"malformed DISPLAY", withEnv("DISPLAY=no good"), "", steps(askDisplay, "C FF FC 23")},
		{"XDISPLOC off withholds DISPLAY", withEnv("DISPLAY=:0"), "--no-xdisploc",
			steps(askDisplay, "S FF FD 27 FF FA 27 01 FF F0", "C FF FC 23 FF FB 27", "W "+sub(39, "\x00"))},
		{"private", withEnv("DISPLAY=:0", "PRINTER=lp", "GOTELNET_LOCATION=Lab"), "--private",
			steps("S FF FD 1C FF FD 17 FF FD 23 FF FD 27 FF FA 27 01 FF F0", "C FF FC 1C FF FC 17 FF FC 23 FF FB 27", "W "+sub(39, "\x00"))},
	})
}

func TestLocationChangesLive(t *testing.T) {
	runWireCases(t, []wireCase{
		{"location", onPipes, "", steps("M", "P set location Room 5,  x1234", "C FF FB 17", "S FF FD 17", "W "+sub(23, "Room 5,  x1234"),
			`P set location "Bob's"`, "W "+sub(23, "Bob's"), "P set location ☃", "K status\n", `A SEND-LOCATION: agreed; sent "Bob's"`,
			"P unset location", "C FF FC 17", fails)},
		{"TTYLOC", onPipes, "", steps("S FF FD 1C", "C FF FB 1C"+detached, "P set ttyloc-line 7", "C FF FA 1C 00 7F000001 00000007 FF F0",
			"P toggle ttyloc", "C FF FC 1C", "S FF FE 1C", "P status", "A TTYLOC: off", "P toggle ttyloc", "C FF FB 1C",
			"S FF FE 1C", "M", "P status", "A TTYLOC: refused by the server")},
		{"display", withEnv("DISPLAY=a:0"), "", steps("P status", "A XDISPLOC: not asked for", askDisplay, "C FF FB 23", "W "+sub(35, "\x00a:0"),
			"P set display b:1", "A b:1", "M", "S FF FA 23 01 FF F0", "W "+sub(35, "\x00b:1"), "P toggle xdisploc", "C FF FC 23")},
	})
}

func TestTTYLocLineIsTheControllingTerminalEvenWithPipedInput(t *testing.T) {
	t.Parallel()
	stdin, _ := rig.Pipe(t)
	p, server := connect(t, rig.Program{Pty: true, Stdin: stdin})
	line, err := strconv.Atoi(filepath.Base(p.Device))
	rig.Check(t, err)
	payload := binary.BigEndian.AppendUint32([]byte{0, 127, 0, 0, 1}, uint32(line))
	rig.Equal(t, "answer", server.Ask(hex("FF FD 1C")), hex("FF FB 1C")+string(negotiation.AppendSub(nil, 28, payload)))
}

func TestLocationOverIPv6(t *testing.T) {
	t.Parallel()
	listener := rig.ListenOn(t, "tcp", "[::1]:0")
	start(t, withEnv("DISPLAY=:0"), "::1", listener.Port)
	rig.Equal(t, "answer", listener.Peer().Ask(hex("FF FD 1C FF FD 23 FF FA 23 01 FF F0")),
		hex("FF FB 1C"+detached+"FF FB 23")+sub(35, "\x00[::1]:0"))
}

func TestShowLocationNamesValuesAndSourcesWithoutConnecting(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	out, notice := run(t, withEnv("DISPLAY=:2"), 0, "--show-location", "--location", "Büro 3", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, out, "127.0.0.1 line detached", `"Buro 3"`, "from --location", "127.0.0.1:2", "from $DISPLAY")
	rig.Contains(t, notice, `"Buro 3"`)
	out, _ = run(t, onPipes, 0, "--show-location", "--no-xdisploc")
	rig.Contains(t, out, "name a host", "no location is set", "by --no-xdisploc")
}

func TestDemoWorksWithNoInput(t *testing.T) {
	t.Parallel()
	out, _ := run(t, withEnv("DISPLAY=:0"), 0, "--demo", "--location", "Room 214, x7669")
	rig.Contains(t, out, "127.0.0.1 line detached", "Room 214, x7669", "127.0.0.1:0 ", "set location", "quit")
}

func TestDemoShowsChanges(t *testing.T) {
	t.Parallel()
	p := start(t, onPty, "--demo")
	p.Out.Await("To leave")
	for _, change := range [][2]string{
		{"set location Lab 2", "Location: Lab 2"}, {"toggle ttyloc", "Terminal: (not given)"},
		{"toggle ttyloc", "Terminal: 127.0.0.1"}, {"set display far:1", "Display:  far:1"},
	} {
		p.Command(change[0])
		p.Out.Await(change[1])
	}
	p.Type("quit\r")
	p.Exit(0)
}

func TestABadLocationVariableOnlyWarns(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	_, warning := run(t, withEnv("GOTELNET_LOCATION=a\tb"), 0, "--check", server.Host, server.Port)
	rig.Contains(t, warning, "$GOTELNET_LOCATION is not sent", "U+0009")
}

func TestTTYLocLineIsStdinWhereNoTerminalControls(t *testing.T) {
	t.Parallel()
	p := start(t, rig.Program{Pty: true, Uncontrolled: true}, "--show-location")
	p.Out.Await("line " + filepath.Base(p.Device) + "\r\n")
	p.Exit(0)
}
