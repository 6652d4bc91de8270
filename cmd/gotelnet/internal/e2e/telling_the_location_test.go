package e2e

import (
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func withEnv(env ...string) rig.Program { return rig.Program{Env: env} }

// detached is the TTYLOC of a client on loopback that has no terminal.
const detached = "SB TTYLOC 0, 127 0 0 1, 255 255 255 254 SE"

func TestTTYLocLineIsTheControllingTerminalEvenWithPipedInput(t *testing.T) {
	t.Parallel()
	stdin, _ := rig.Pipe(t)
	p, server := connect(t, rig.Program{Pty: true, Stdin: stdin})
	line, err := strconv.Atoi(filepath.Base(p.Device))
	rig.Check(t, err)
	payload := binary.BigEndian.AppendUint32([]byte{0, 127, 0, 0, 1}, uint32(line))
	rig.Equal(t, "answer", server.Ask(telnet("DO TTYLOC")),
		telnet("WILL TTYLOC")+telnet(fmt.Sprintf("SB TTYLOC %q SE", payload)))
}

func TestLocationOverIPv6(t *testing.T) {
	t.Parallel()
	listener := rig.ListenOn(t, "tcp", "[::1]:0")
	start(t, withEnv("DISPLAY=:0"), "::1", listener.Port)
	rig.Equal(t, "answer", listener.Peer().Ask(telnet("DO TTYLOC, DO XDISPLOC, SB XDISPLOC SEND SE")),
		telnet("WILL TTYLOC, "+detached+", WILL XDISPLOC")+sub("XDISPLOC", "\x00[::1]:0"))
}

func TestShowLocationNamesValuesAndSourcesWithoutConnecting(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	out, notice := run(t, withEnv("DISPLAY=:2"), 0, "--show-location",
		"--location", "Büro 3", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, out, "127.0.0.1 line detached", `"Buro 3"`, "from --location", "127.0.0.1:2", "from $DISPLAY")
	rig.Contains(t, notice, `"Buro 3"`)
	out, _ = run(t, onPipes, 0, "--show-location", "--no-xdisploc")
	rig.Contains(t, out, "name a host", "no location is set", "by --no-xdisploc")
}

func TestDemoWorksWithNoInput(t *testing.T) {
	t.Parallel()
	out, _ := run(t, withEnv("DISPLAY=:0"), 0, "--demo", "--location", "Room 214, x7669")
	rig.Contains(t, out, "127.0.0.1 line detached", "Room 214, x7669", "127.0.0.1:0 ", "set location", "quit")
	assertFitsWidth(t, out)
}

func TestDemoShowsChanges(t *testing.T) {
	t.Parallel()
	p := start(t, onPty, "--demo")
	p.Out.Await("To leave")
	for _, change := range [][2]string{
		{"set location Lab 2", "Location: Lab 2"},
		{"toggle ttyloc", "Terminal: (not given)"},
		{"toggle ttyloc", "Terminal: 127.0.0.1"},
		{"set display far:1", "Display:  far:1"},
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

func TestRealTelnetdsRefusalIsToldOnceAndOutsideTheLogin(t *testing.T) {
	t.Parallel()
	daemon, address := newDaemon(t, "inetutils")
	p := start(t, onPty, append(address, "--location", "Lab", "--reconnect")...)
	for range 2 {
		daemon.Answer()
		p.LogIn()
		p.Type("exit\r")
	}
	p.Out.Await("waiting for")
	screen := p.Out.All()
	rig.Equal(t, "remarks", strings.Count(screen, "\ngotelnet: the server refuses SEND-LOCATION"), 1)
	rig.Equal(t, "unbroken logins", strings.Count(screen, "login: ann\r\n"), 2)
}
