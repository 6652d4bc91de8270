package e2e

import (
	"strings"
	"syscall"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// atEachDelay runs a test on a fast, a slow and a very slow link.
func atEachDelay(t *testing.T, test func(*testing.T, rig.Link)) {
	t.Parallel()
	for _, roundTrip := range []time.Duration{0, 500 * time.Millisecond, 2500 * time.Millisecond} {
		parallel(t, roundTrip.String(), func(t *testing.T) {
			if roundTrip > 0 {
				rig.Slow(t)
			}
			test(t, rig.Link{RoundTrip: roundTrip})
		})
	}
}

func TestRealFRRIsFollowedThroughItsModesAtAnyDelay(t *testing.T) {
	atEachDelay(t, func(t *testing.T, link rig.Link) {
		router, _ := startFRR(t)
		out, _ := run(t, withPasswords, 0,
			append(runs("enable", "conf t", "hostname edge", "end", "show bgp summary"),
				router[0], link.To(t, router[1]))...)
		rig.Equal(t, "stdout", out, "% BGP instance not found\n")
	})
}

func TestRealUBootRepeatsNothingForASecondRunAtAnyDelay(t *testing.T) {
	atEachDelay(t, func(t *testing.T, link rig.Link) {
		port := rig.StartUBoot(t)
		run(t, onPipes, 0, "--run", "md 0 1", "127.0.0.1", port)
		p := start(t, onPipes, "--run", "echo again", "--log", "seen", "127.0.0.1", link.To(t, port))
		p.Exit(0)
		rig.Equal(t, "stdout", p.Out.Rest(), "again\n")
		rig.Lacks(t, p.File("seen"), "00000004:")
	})
}

func TestRealFRRRunsNothingThatWasNotWritten(t *testing.T) {
	t.Parallel()
	router, _ := startFRR(t)
	push := func(status int, commands ...string) (stderr string) {
		_, stderr = run(t, withPasswords, status,
			append(runs(append([]string{"enable", "conf t", "router bgp 1"}, commands...)...), router...)...)
		return stderr
	}
	push(0, "neighbor 192.0.2.1 remote-as 2")
	push(0, "no neighbor 192.0.2.1 ?") // It shows help, and the neighbor stays.
	rig.Contains(t, push(1, "neighbor 192.0.2.1 description a?b"), "was not run")
	rig.Contains(t, push(1, "router bgp 2"), "already running")
	out, _ := run(t, withPasswords, 0, append(runs("enable", "show running-config"), router...)...)
	rig.Contains(t, out, "neighbor 192.0.2.1 remote-as 2")
	rig.Lacks(t, out, "description")
}

func TestBlocksReachRealInterpretersWhole(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ setup, file, want string }{
		"bash": {"", "\ncat <<E\na\n\n  b?\nE\n\necho end\n", "a\n\n  b?\nend\n"},
		"python": {
			"PYTHON_BASIC_REPL=1 exec " + rig.Need(t, "python3") + " -q",
			"for i in (1, 2):\n\tprint(i)\n\nprint(3)\n", "1\n2\n3\n",
		},
	} {
		parallel(t, name, func(t *testing.T) {
			out, _ := onShell(t, "bash", c.setup, 0, "--run-file", rig.Home(t, "file", c.file)+"/file")
			rig.Equal(t, "stdout", out, c.want)
		})
	}
}

func TestASignalCancelsTheQuestionThatARunWaitsAt(t *testing.T) {
	t.Parallel()
	rig.NeedLinux(t)
	server := rig.Listen(t)
	p := start(t, onPipes, "--prompt", "r1#", "--run", "reload", "--trace", "trace", server.Host, server.Port)
	router := server.Peer()
	router.Send("r1#")
	router.Await("reload\r\n")
	router.Send("reload\r\nProceed with reload? [confirm]")
	rig.Check(t, p.Process.Signal(syscall.SIGTERM))
	router.Next("\x03")
	router.Send("\r\nr1#")
	p.Status()
	rig.Equal(t, "keys after Ctrl-C", router.Rest(), "")
	rig.Equal(t, "reasons in the trace", strings.Count(p.File("trace"), "# typing "), 2)
}
