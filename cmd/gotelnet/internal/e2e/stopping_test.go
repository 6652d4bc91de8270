package e2e

import (
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// The user can always stop it.

func TestCtrlCByItselfCancelsAPaste(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--line-delay", "1h")
	server.CharacterMode()
	p.Type("banner \x03\rtwo\r")
	server.Next("banner \x03\r\x00")
	p.Type("\x03")
	server.Next("\x03")
	p.Out.Await("dropped 5 queued bytes")
	quit(p)
	rig.Equal(t, "sent", server.Rest(), "")
}

func TestAPasteWaitsWhileThePromptIsUp(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--line-delay", "100ms")
	server.CharacterMode()
	p.Type(strings.Repeat("x\r", 30) + "\x1d")
	queued := p.Out.Match(`(\d+) bytes are still queued`)[1]
	time.Sleep(300 * time.Millisecond) // the delay is the case under test
	p.Type("status\r")
	p.Out.Await("Queued: " + queued + " bytes")
	server.Next(strings.Repeat("x\r\x00", 30))
}

func TestTheEscapeKeyInterruptsAScriptWhichThenGoesOn(t *testing.T) {
	t.Parallel()
	p, server := scripted(t, onPty, "writeln one\nexpect go\nwriteln two\nsleep 1h\n")
	server.Next("one\r\n")
	p.Command("status")
	p.Out.Await("Connected to")
	server.Send("go")
	server.Next("two\r\n")
	p.Command("quit")
	p.Exit(1)
	rig.Contains(t, p.Out.Rest(), "left unfinished")
}

func TestAScriptCanBeStoppedWhileTheServerIsNotReading(t *testing.T) {
	t.Parallel()
	how := rig.Program{
		Pty:  true,
		Env:  []string{"BIG=" + strings.Repeat("x", 100<<10)},
		Home: rig.Home(t, "s", strings.Repeat("write ${BIG}\n", 200)),
	}
	p, conn := dial(t, how, "--script", "s")
	rig.AwaitFull(t, conn)
	p.Type("\x03")
	p.Exit(130)
}

func TestTheEscapeKeyEndsAnAttemptToConnectOrATransfer(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	port.Stall()
	p := start(t, onPty, "127.0.0.1", port.Number)
	p.Out.Await("Trying")
	p.Command("status")
	p.Out.Await("Waiting for 127.0.0.1 port " + port.Number)
	quit(p)

	p, server := connect(t, onPty)
	p.Command("pipe printf go; sleep 100")
	server.Next("go")
	p.Out.Await("Sent 2 bytes, received 0, ")
	quit(p)
	p.Out.Await("Cancelled.")
}

func TestLogoutEndsReconnecting(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--reconnect")
	p.Command("logout")
	server.Next(telnet("DO LOGOUT"))
	server.Close()
	p.Exit(0)
}

func TestOutputHeldForThePromptIsNotIdleness(t *testing.T) {
	rig.Slow(t)
	t.Parallel()
	p, server := connect(t, onPty)
	p.Type("\x1d")
	p.Out.Await("telnet> ")
	p.Type("set idle-timeout 1s\r\x1d")
	p.Out.Await("1s")
	p.Out.Await("telnet> ")
	server.Send("more")
	time.Sleep(1500 * time.Millisecond) // the prompt outlasts the limit
	p.Type("\r")
	p.Out.Await("more")
	p.Exit(124)
}

func TestUnderTimeoutItLeavesTheTerminalAloneAndEnds(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	sh := start(t, rig.Program{Path: rig.Need(t, "bash"), Pty: true}, "-c",
		`r=$(timeout 2 "$0" 127.0.0.1 `+listener.Port+`); echo "status $? $r"`, lean(t))
	listener.Peer().Ask("hello")
	rig.Equal(t, "left alone", sh.Restored(), true)
	sh.Out.Await("status 124")
	sh.Out.Await("hello")
	sh.Exit(0)
}

func TestCtrlCEndsAnOnConnectFileButNotTheSession(t *testing.T) {
	t.Parallel()
	how := withFiles(t, "auto", "write begun\nexpect never\nwrite skipped")
	how.Pty = true
	p, server := connect(t, how, "--on-connect", "auto")
	server.Await("begun")
	p.Type("\x03")
	p.Command("write alive")
	server.Next("alive")
}
