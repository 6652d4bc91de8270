package e2e

import (
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"golang.org/x/sys/unix"
)

func TestTerminalIsRestoredOnEveryWayOut(t *testing.T) {
	t.Parallel()
	signal := func(sig syscall.Signal) func(*rig.Process, *rig.Peer) {
		return func(p *rig.Process, _ *rig.Peer) { _ = p.Process.Signal(sig) }
	}
	for name, c := range map[string]struct {
		leave  func(*rig.Process, *rig.Peer)
		status int
	}{
		"quit":              {func(p *rig.Process, _ *rig.Peer) { p.Command("quit") }, 0},
		"close":             {func(p *rig.Process, _ *rig.Peer) { p.Command("close") }, 0},
		"EOF at the prompt": {func(p *rig.Process, _ *rig.Peer) { p.Type("\x1d\x04") }, 0},
		"remote close":      {func(_ *rig.Process, s *rig.Peer) { s.Close() }, 0},
		"reset":             {func(_ *rig.Process, s *rig.Peer) { s.Reset() }, 1},
		"timeout":           {func(p *rig.Process, _ *rig.Peer) { p.Command("set timeout 1ms") }, 124},
		"SIGTERM":           {signal(syscall.SIGTERM), 143},
		"SIGHUP":            {signal(syscall.SIGHUP), 129},
		"SIGINT":            {signal(syscall.SIGINT), 130},
		"SIGTERM at the prompt": {func(p *rig.Process, s *rig.Peer) {
			p.Type("\x1dsta")
			p.Out.Await("sta")
			signal(syscall.SIGTERM)(p, s)
		}, 143},
	} {
		parallel(t, name, func(t *testing.T) {
			p, server := connect(t, onPty)
			server.CharacterMode()
			rig.Equal(t, "restored while connected", p.Restored(), false)
			c.leave(p, server)
			p.Exit(c.status)
		})
	}
}

func TestWindowSizeGoesOnlyWhenAgreed(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--record", "cast")
	p.Resize(100, 30)
	rig.Eventually(t, func() string { return "the resize" }, func() bool {
		return strings.Contains(p.File("cast"), `"r", "100x30"`)
	})
	server.Exchange("DO NAWS", "WILL NAWS, SB NAWS 0 100 0 30 SE")
	p.Resize(300, 40)
	server.Next(telnet("SB NAWS 1 44 0 40 SE"))
}

func TestPlainServicesGetLocalCtrlCAndCtrlD(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	p.Type("half\x03")
	p.Exit(130)
	rig.Equal(t, "sent", server.Rest(), "")

	p, server = connect(t, onPty, "--linger", "forever")
	p.Type("GET\r\x04")
	server.Next("GET\r\n")
	server.Send("late")
	server.Close()
	p.Out.Await("late")
	p.Exit(0)
	rig.Equal(t, "sent", server.Rest(), "")
}

func TestOutputResumesWhenTheTimingMarkIsNeverAnswered(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.Exchange("", "")
	p.Type("\x03")
	server.Next(telnet("IP, DO TIMING-MARK"))
	rig.Eventually(t, p.Out.All, func() bool {
		server.Send("ok")
		return strings.Contains(p.Out.All(), "ok")
	})
}

func TestSynchSkipsOutputAndLosesNothingAfterIt(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	server.SendUrgent("skipped\xff")
	server.Send("\xf2kept")
	p.Out.Next("kept")
}

func TestSendSynchIsUrgent(t *testing.T) {
	t.Parallel()
	p, conn := dial(t, onPty)
	p.Command("send synch")
	rig.Equal(t, "urgent byte", rig.ReceiveUrgent(t, conn), 0xFF)
}

func TestServerControlsLocalFlowControl(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	for _, c := range []struct {
		send  string
		iflag uint32
	}{{telnet("DO LFLOW"), unix.IXON}, {sub("LFLOW", "\x02"), unix.IXON | unix.IXANY}, {sub("LFLOW", "\x00"), 0}} {
		server.Ask(c.send)
		rig.Equal(t, "flow control", p.Modes().Iflag&(unix.IXON|unix.IXANY), c.iflag)
	}
}

func TestHiddenInputIsKeptNowhere(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--log", "log", "--record", "cast")
	server.Exchange("WILL ECHO", "DO ECHO")
	p.Type("hunter2\x15hunter2\r")
	server.Next("hunter2\r\n")
	server.Exchange("WONT ECHO", "DONT ECHO")
	p.Type("\x1b[A\x19seen\r")
	server.Next("seen\r\n")
	p.Command("quit")
	p.Exit(0)
	all := p.Out.Rest() + p.Out.All() + p.File("log") + p.File("cast") + p.File(".local/state/gotelnet/history")
	rig.Lacks(t, all, "hunter2")
	rig.Contains(t, p.Out.All(), "seen\r\n")
}

func TestEchoGoesToTheTerminalWhenStdoutIsAPipe(t *testing.T) {
	t.Parallel()
	r, w := rig.Pipe(t)
	p, server := connect(t, rig.Program{Pty: true, Stdout: w})
	stdout := rig.Collect(t, "stdout", r)
	stdout.Await("'^]'.\n")
	p.Type("typed\r")
	p.Out.Await("typed")
	server.Send("reply\r\n")
	stdout.Next("reply\n")
	rig.Equal(t, "output processing, for the pipeline's sake", p.Modes().Oflag&unix.OPOST, unix.OPOST)
}

func TestJobControl(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	// dash leaves the terminal's modes alone, so what it finds is what gotelnet left.
	sh := start(t, rig.Program{Path: "/bin/sh", Pty: true, Env: []string{"PS1=local$ ", "GOTELNET=" + gotelnet}}, "-i")
	sh.Out.Await("local$ ")
	sh.Type("$GOTELNET -r 127.0.0.1 " + listener.Port + " & echo pid=$!\r")
	pid, _ := strconv.Atoi(sh.Out.Match(`pid=(\d+)\s`)[1])
	t.Cleanup(func() { _ = syscall.Kill(pid, syscall.SIGKILL) })
	awaitStop := func() {
		rig.Eventually(t, sh.Out.All, func() bool {
			sh.Type("jobs; echo listed$?\r")
			jobs := sh.Out.Await("listed0")
			sh.Out.Await("local$ ")
			return strings.Contains(jobs, "Stopped")
		})
		rig.Equal(t, "restored while stopped", sh.Restored(), true)
	}
	resume := func() {
		sh.Type("fg\r")
		rig.Eventually(t, sh.Out.All, func() bool { return !sh.Restored() })
	}
	server := listener.Peer()
	awaitBanner(sh)
	rig.Equal(t, "left alone in the background", sh.Restored(), true)
	resume()
	for _, suspend := range []func(){
		func() { sh.Type("\x1a") }, func() { sh.Type("~\x1a") }, func() { sh.Type("~\x1dz\r") },
		func() { _ = syscall.Kill(pid, syscall.SIGTSTP) },
	} {
		suspend()
		sh.Out.Await("local$ ")
		awaitStop()
		resume()
		sh.Type("back\r")
		server.Next("back\r\n")
	}
	sh.Type("~.")
	sh.Out.Await("local$ ")
	rig.Equal(t, "restored", sh.Restored(), true)
}

func TestShellCommandGetsTheTerminalAndItsCtrlC(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	p.Command("!echo ready$((1+1)); exec cat")
	p.Out.Await("ready2")
	p.Type("x\r")
	p.Out.Await("x\r\nx\r\n")
	rig.Equal(t, "restored for the child", p.Restored(), true)
	p.Type("\x03")
	rig.Eventually(t, p.Out.All, func() bool { return !p.Restored() })
	p.Type("a")
	server.Next("a")
}

func TestSynchSkipsUpToTheDataMarkOrForASecond(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	server.CharacterMode()
	server.SendUrgent("junk")
	server.SendAlone("")
	server.Send(telnet(`"more", DM, "kept"`))
	p.Out.Next("kept")
	server.SendUrgent("junk")
	rig.Eventually(t, p.Out.All, func() bool {
		server.Send("ok")
		return strings.Contains(p.Out.All(), "ok")
	})
}

func TestTimeSpentStoppedIsNotQuiet(t *testing.T) {
	rig.Slow(t) // A fake clock cannot stop a process.
	t.Parallel()
	p, server := connect(t, rig.Program{Stdin: inputFile(t, "stats\n")}, "-q", "--linger", "3s")
	server.Next("stats\r\n")
	// The delays are the case under test: the stop outlasts the quiet time.
	time.Sleep(200 * time.Millisecond)
	rig.Check(t, p.Process.Signal(syscall.SIGSTOP))
	time.Sleep(3500 * time.Millisecond)
	rig.Check(t, p.Process.Signal(syscall.SIGCONT))
	time.Sleep(200 * time.Millisecond)
	server.Send("END\r\n")
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "END\n")
}

func TestDataThatArrivesDuringAStopIsNotIdleness(t *testing.T) {
	rig.Slow(t)
	t.Parallel()
	p, server := connect(t, onPipes, "-q", "--idle-timeout", "3s")
	server.Send("one")
	p.Out.Next("one")
	rig.Check(t, p.Process.Signal(syscall.SIGSTOP))
	time.Sleep(3500 * time.Millisecond) // the stop outlasts the limit
	server.Send("two")
	rig.Check(t, p.Process.Signal(syscall.SIGCONT))
	p.Out.Next("two")
	server.Close()
	p.Exit(0)
}

func TestTheTerminalsOwnSettingsCount(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Pty: true, Prepare: func(m *unix.Termios) {
		m.Cc[unix.VERASE], m.Cc[unix.VKILL] = '#', '@'
		m.Cflag = m.Cflag&^unix.CBAUD | unix.B115200
	}})
	server.Exchange("DO TSPEED, SB TSPEED SEND SE", `WILL TSPEED, SB TSPEED IS "115200,115200" SE`)
	p.Type("no@ab#c\r")
	server.Next("ac\r\n")
}

func TestAGuestsSynchTypesNothing(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-write")
	guest := o.join(t, "")
	guest.SendUrgent("\xff")
	guest.Send("\xf2a")
	o.server.Next("a")
}
