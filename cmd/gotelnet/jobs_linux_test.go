package main

import (
	"fmt"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// inBash starts an interactive bash in which "telnet" runs gotelnet against a new server.
func inBash(t *testing.T) (*rig.Process, *rig.Server) {
	server := rig.Listen(t)
	home := rig.Home(t, "telnet", fmt.Sprintf("#!/bin/sh\nexec %s 127.0.0.1 %s \"$@\"", pathOf(t, built), server.Port), "s", "expect never")
	p := start(t, rig.Program{Path: rig.Need(t, "bash"), Pty: true, Home: home, Env: []string{"PS1=$ ", "PATH=" + home + ":" + os.Getenv("PATH")}}, "--norc", "-i")
	p.Out.Await("$ ")
	return p, server
}

func TestCtrlCStopsAShellLoop(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ command, sent, shown string }{
		"run":           {command: "telnet --run x"},
		"script":        {command: "telnet --script s"},
		"pipe":          {command: "sleep 60 | telnet"},
		"at a password": {"telnet --run x", "Password: ", "Password: "},
	} {
		parallel(t, name, func(t *testing.T) {
			p, server := inBash(t)
			p.Type("for i in 1 2; do " + c.command + "; echo went-$i; done\r")
			device := server.Peer()
			device.Ask(c.sent)
			p.Out.Await(c.shown)
			p.Type("\x03")
			device.Rest()
			p.Out.Await("$ ")
			p.Type("echo status-$?\r")
			p.Out.Await("status-130")
			rig.Lacks(t, p.Out.All(), "went-1")
		})
	}
}

func TestCtrlZSuspendsAScriptAndItsEscapeKeyStillWorks(t *testing.T) {
	t.Parallel()
	p, server := inBash(t)
	p.Type("telnet --script s --expect-timeout off\r")
	device := server.Peer()
	device.Ask("")
	p.Type("\x1a")
	p.Out.Await("Stopped")
	p.Type("fg\r")
	device.Ask("")
	rig.Eventually(t, p.Out.All, func() bool { return p.Modes().Cc[unix.VEOL] == 0x1D })
	p.Command("write hi")
	device.Next("hi")
}

func TestARunLeavesTheTerminalToOthers(t *testing.T) {
	t.Parallel()
	_, pipe := rig.Pipe(t)
	p, device := connect(t, rig.Program{Pty: true, Stdout: pipe}, "--run", "x")
	device.Ask("")
	rig.Equal(t, "the modes are untouched", p.Restored(), true)

	p, device = connect(t, onPty, "-q", "--run", "x")
	device.Ask("")
	modes := p.Modes()
	modes.Lflag &^= unix.ICANON // Another program takes keys.
	rig.Check(t, unix.IoctlSetTermios(int(p.In.Fd()), unix.TCSETS, &modes))
	device.Close()
	rig.Equal(t, "status", p.Status(), 1)
	modes.Cc[unix.VEOL] = 0
	rig.Equal(t, "modes", p.Modes(), modes)
}

func TestTimeoutEndsAJobThatTostopHasStopped(t *testing.T) {
	t.Parallel()
	p, server := inBash(t)
	p.Type(fmt.Sprintf("stty tostop; sh -c 'timeout 1 %s 127.0.0.1 %s; echo status-$?'\r", pathOf(t, built), server.Port))
	p.Out.Await("status-124")
}
