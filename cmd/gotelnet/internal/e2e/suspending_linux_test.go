package e2e

import (
	"fmt"
	"os"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"golang.org/x/sys/unix"
)

// inBash starts an interactive bash in which "telnet" runs gotelnet against a new server.
func inBash(t *testing.T) (*rig.Process, *rig.Server) {
	server := rig.Listen(t)
	home := rig.Home(t, "telnet", fmt.Sprintf("#!/bin/sh\nexec %s 127.0.0.1 %s \"$@\"", gotelnet, server.Port),
		"s", "expect never")
	p := start(t, rig.Program{
		Path: rig.Need(t, "bash"),
		Pty:  true,
		Home: home,
		Env:  []string{"PS1=$ ", "PATH=" + home + ":" + os.Getenv("PATH")},
	}, "--norc", "-i")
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
	p.Type(fmt.Sprintf("stty tostop; sh -c 'timeout 1 %s 127.0.0.1 %s; echo status-$?'\r", gotelnet, server.Port))
	p.Out.Await("status-124")
}

func TestCtrlZInACommandSubstitutionStopsNothing(t *testing.T) {
	t.Parallel()
	p, server := inBash(t)
	p.Type(fmt.Sprintf("bash --norc\rx=$(%s --prompt r1# --run x 127.0.0.1 %s); echo got-$x\r", gotelnet, server.Port))
	device := server.Peer()
	device.Send("r1#")
	device.Await("x\r\n")
	p.Type("\x1a")
	p.Out.Await("^Z")
	device.Ask("")
	device.Send("x\r\nit\r\nr1#")
	p.Out.Await("got-it")
}

func TestItWorksWithOverAThousandFilesOpen(t *testing.T) {
	t.Parallel()
	server := rig.Listen(t)
	const script = `ulimit -n 2048; for fd in {3..1100}; do eval "exec $fd</dev/null"; done; exec "$0" "$@"`
	p := start(t, rig.Program{Path: rig.Need(t, "bash"), Pty: true}, "-c", script, gotelnet, server.Host, server.Port)
	peer := server.Peer()
	p.Type("hello\r")
	peer.Await("hello")
	peer.Close()
	p.Out.Await("closed by foreign host")
}
