package e2e

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const (
	realCookie = "REAL-COOKIE-16-B"
	xHello     = "l\x00\x0b\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

func xHelloWith(cookie string) string {
	return "l\x00\x0b\x00\x00\x00\x12\x00\x10\x00\x00\x00MIT-MAGIC-COOKIE-1\x00\x00" + cookie
}

// remote marks a set-up as that of a program on another machine.
func remote(hello string) string { return "r" + hello[1:] }

// authority is a file with one cookie, for any display.
func authority(t *testing.T) string {
	return rig.Home(t, ".Xauthority", "\xff\xff\x00\x00\x00\x00\x00\x12MIT-MAGIC-COOKIE-1\x00\x10"+realCookie)
}

func TestXProgramsOpenThroughTheRelay(t *testing.T) {
	t.Parallel()
	xauth, _ := rig.Need(t, "xauth"), rig.Need(t, "xdpyinfo")
	home := authority(t)
	x := start(t, rig.Program{Path: rig.Need(t, "Xvfb"), Home: home}, "-displayfd", "1",
		"-auth", ".Xauthority", "-nolisten", "tcp", "-noreset")
	display := ":" + x.Out.Await("\n")
	t.Cleanup(func() { _, _ = x.Process.Signal(syscall.SIGTERM), x.Status() }) // so that it removes its socket
	start(t, rig.Program{Path: xauth, Home: home}, "-f", "own", "add",
		display, ".", fmt.Sprintf("%x", realCookie)).Exit(0)

	const open = "xdpyinfo >/dev/null; echo status$?\r"
	login := func(flags ...string) *rig.Process {
		daemon, args := newDaemon(t, "inetutils")
		p := start(t, rig.Program{Pty: true, Home: home, Env: []string{"DISPLAY=" + display, "XAUTHORITY=own"}},
			append(args, flags...)...)
		daemon.Answer()
		p.LogIn()
		p.Type(open)
		return p
	}
	p := login()
	p.Out.Await("status1")
	p.Command("status")
	p.Out.Match(`no TCP port.*--x-relay`)

	p = login("--x-relay")
	rig.Contains(t, p.Out.Await("status1"), "lacks this connection's cookie")
	p.Command("xauth")
	p.Out.Await("MIT-MAGIC-COOKIE-1")
	p.Out.Await("remote$ ")
	p.Type(open)
	p.Out.Await("status0")
	rig.Lacks(t, p.Out.All(), fmt.Sprintf("%x", realCookie))

	p = login("--x-relay=host")
	p.Out.Await("status0")
	rig.Need(t, "xhost")
	p.Type("xhost +; xhost | head -1; echo status$?\r")
	rig.Contains(t, p.Out.Await("status0"), "access control enabled")
}

// relayed is a client whose display is a TCP port on loopback, as ssh makes it.
type relayed struct {
	*rig.Process
	server  *rig.Peer
	display *rig.Server
	address string
}

func startRelay(t *testing.T, flags ...string) (r relayed) {
	r.display = rig.Listen(t)
	port, _ := strconv.Atoi(r.display.Port)
	how := rig.Program{Home: authority(t), Env: []string{fmt.Sprintf("DISPLAY=127.0.0.1:%d.0", port-6000)}}
	// An address of its own keeps another test's relay from taking this one's place.
	own := fmt.Sprintf("127.1.%d.%d", port>>8, port&255)
	r.Process, r.server = connect(t, how, append(flags, "-b", own)...)
	rig.Contains(t, r.server.Ask(telnet("DO XDISPLOC, SB XDISPLOC SEND SE, DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE")),
		"\x00"+own+":1", "DISPLAY\x01"+own+":1")
	number := regexp.MustCompile(`:(\d+)\.0`).FindStringSubmatch(r.server.All())[1]
	r.address = own + ":60" + number
	return r
}

func (r relayed) call(t *testing.T, from, hello string) *rig.Peer {
	caller := rig.Call(t, from, r.address)
	_, _ = io.WriteString(caller.Conn, hello) // it may have been dropped already
	return caller
}

func TestTheRelaySwapsCookiesAndDropsEveryoneElse(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay")
	r.Command("xauth")
	cookie := hex(r.server.Match(`xauth add \S+ MIT-MAGIC-COOKIE-1 (\w{32})\r`)[1])
	stalled := r.call(t, "127.0.0.1", "l")
	for range 20 {
		r.call(t, "127.0.0.1", "")
	}
	rig.Equal(t, "to one that stalls", stalled.Rest(), "")
	rig.Equal(t, "to rubbish", r.call(t, "127.0.0.1", noise(64)).Rest(), "")
	rig.Equal(t, "to another host", r.call(t, "127.0.0.2", xHelloWith(cookie)).Rest(), "")
	for _, hello := range []string{xHello, xHelloWith(realCookie)} {
		rig.Contains(t, r.call(t, "127.0.0.1", hello).Rest(), "lacks this connection's cookie")
	}

	window := r.call(t, "127.0.0.1", xHelloWith(cookie)+"request")
	display := r.display.Peer()
	display.Next(remote(xHelloWith(realCookie)) + "request")
	display.Send("reply")
	window.Next("reply")
	r.Command("status")
	r.Out.Await("open windows: 1")
	r.Command("close")
	rig.Equal(t, "after the close", window.Rest()+display.Rest(), "")
}

func TestTheRelayCapsWindowsAndEndsWhenUnset(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay=host")
	var window *rig.Peer
	for range 64 {
		window = r.call(t, "127.0.0.1", xHello)
		r.display.Peer().Next(remote(xHelloWith(realCookie)))
	}
	rig.Contains(t, r.call(t, "127.0.0.1", xHello).Rest(), "too many windows")
	r.Command("set private")
	r.Err.Await("--x-relay cannot work: --private")
	rig.Equal(t, "afterwards", window.Rest(), "")
}

func TestTheRelaySaysWhyItCannotWork(t *testing.T) {
	t.Parallel()
	for flags, why := range map[string]string{
		"":                       "there is no display",
		"--private --display :0": "--private",
		"--raw --display :0":     "--raw",
	} {
		p, server := connect(t, onPipes, append(strings.Fields(flags), "--x-relay")...)
		server.Close()
		p.Exit(1)
		rig.Contains(t, p.Err.Rest(), "--x-relay cannot work: "+why)
	}
	out, _ := run(t, withEnv("DISPLAY=:0"), 0, "--show-location",
		"--x-relay", "--proxy", "socks5://127.0.0.1:1", "host")
	rig.Contains(t, out, "cannot call back")
}

func TestADisplayThatDoesNotKnowTheRemoteMarkGetsFilteredRequests(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay=host")
	window := r.call(t, "127.0.0.1", xHello)
	first := r.display.Peer()
	first.Next("r")
	first.Close()
	display := r.display.Peer()
	display.Next(xHelloWith(realCookie))
	display.Send("welcome")
	window.Next("welcome")
	window.Send(hex("6F 00 0100  62 00 0400 0700 0000") + "MIT-SHM\x00" + hex("2B 00 0100"))
	display.Next(hex("00 00 0100  62 00 0400 0700 0000") + "?IT-SHM\x00" + hex("2B 00 0100"))
	window.Send(hex("7F 00 0000 02000000"))
	rig.Equal(t, "after a big request", display.Rest(), "")
}

func TestTheServersOtherAddressIsNamedAndCanBeAllowed(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay=host", "--x-relay-from", "127.0.0.3")
	r.call(t, "127.0.0.2", xHello)
	r.Err.Await("127.0.0.1, but from 127.0.0.2")
	r.call(t, "127.0.0.3", xHello)
	r.display.Peer().Next("r")
}

func TestXauthSetsDISPLAYIfTheServerNeverAsked(t *testing.T) {
	t.Parallel()
	p, server := connect(t, withEnv("DISPLAY=:0"), "--x-relay")
	p.Command("xauth")
	server.Match(`^export DISPLAY=127.0.0.1:\d+; xauth add `)
}

func TestAnotherSettingLeavesTheRelaysCookieAlone(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay")
	r.Command("xauth")
	line := r.server.Match(`xauth add .*\r`)[0]
	r.Command("set x-relay-from 127.0.0.3")
	r.Command("status")
	r.Out.Await("for 127.0.0.1 and 127.0.0.3")
	r.Command("xauth")
	rig.Equal(t, "the second line", r.server.Match(`xauth add .*\r`)[0], line)
}

func TestTheEchoOfXauthHidesTheCookie(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay", "--log", "log")
	r.Command("xauth")
	typed := r.server.Match(`xauth add .* ([0-9a-f]{32})\r`)
	r.server.Send(typed[0] + "\ndone\r\n")
	rig.Lacks(t, r.Out.Await("done"), typed[1][:4])
	rig.Contains(t, r.File("log"), "MIT-MAGIC-COOKIE-1 "+strings.Repeat("*", 32))
}

func TestXauthSaysSoIfThereIsNoCookie(t *testing.T) {
	t.Parallel()
	r := startRelay(t, "--x-relay=host", "--linger", "0")
	r.Command("xauth")
	r.Err.Await("asks for no cookie")
}
