package e2e

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// standIns returns a folder of programs that restart nothing. A call that would have restarted the system
// leaves the file "ran", and from then on the boot id is another. "reboot N" fails with that status.
func standIns(t *testing.T) (dir string) {
	const head = "#!/bin/sh\n"
	scripts := []string{
		"reboot", head + `case $1 in [0-9]*) exit "$1";; esac; : >"$HOME/ran"`,
		"shutdown", head + `case $* in -r*now) : >"$HOME/ran";; esac`,
		"sudo", head + `case $1 in -l) exit;; -S) shift 3;; esac; exec "$@"`,
		"crash", head + "ulimit -c 0; kill -SEGV $$",
		"cat", head + `case $1 in *boot_id) [ -e "$HOME/ran" ] && echo new || echo old;; *) exec /bin/cat "$@";; esac`,
	}
	dir = rig.Home(t, scripts...)
	for i := 0; i < len(scripts); i += 2 {
		rig.Check(t, os.Chmod(filepath.Join(dir, scripts[i]), 0o700))
	}
	return dir
}

// randomCompound returns shell code in which a reboot may or may not be reached. It names programs only by
// the names of standIns.
func randomCompound(random *rand.Rand, depth int) string {
	pick := func(all ...string) string { return all[random.IntN(len(all))] }
	if depth == 0 {
		return pick(
			"reboot", "reboot >/dev/null 2>&1", "sudo -S -p '' reboot", "shutdown -rF now", "reboot 3", "reboot 255",
			"true", "true", "false", "(exit 255)", "(exit 130)", "(exit 143)", "crash",
			"command -v reboot", "sudo -l reboot", "shutdown -r +10",
		)
	}
	form := pick(
		"X && X", "X && X", "X || X", "X; X", "if X; then X; else X; fi",
		"for i in 1 2; do X; done", "( X )", "! { X; }",
		"{ X; } >/dev/null 2>&1", "case a in b) X;; a) X;; esac", "v=$( X )", "{ X; } | true",
	)
	for range strings.Count(form, "X") {
		form = strings.Replace(form, "X", randomCompound(random, random.IntN(depth)), 1)
	}
	return form
}

// judgeReboot runs code and then another step. A local shell says what should come of it. The far shell hangs up
// if a stand-in has run, so only a client that waits for the new system can take the second step there.
func judgeReboot(t *testing.T, shell, code string) {
	path, home := "PATH="+standIns(t)+":/usr/bin:/bin", rig.Home(t)
	local := exec.Command(rig.Need(t, rig.Shells[shell].Program), "-c", code+"\nexit $?")
	local.Env, local.Dir = []string{path, "HOME=" + home}, home
	if err := local.Run(); !errors.As(err, new(*exec.ExitError)) {
		rig.Check(t, err)
	}
	_, absent := os.Stat(filepath.Join(home, "ran"))
	status, reboots := local.ProcessState.ExitCode(), absent == nil
	if reboots && status == 143 { // A shutdown ends commands in that way.
		status = 0
	}

	const goesDown = `[ ! -e ran ] || export BOOT=new
[ -e ran ] || { while kill -0 $$ && ! [ -e ran ]; do sleep 0.1; done; sleep 1; kill -KILL $PPID; } 2>/dev/null &`
	setup := "export " + path
	if status == 0 { // Otherwise the hangup could overtake the status.
		setup += "\n" + goesDown
	}
	daemon, address := shellDaemon(t, shell, setup)
	p := start(t, onPipes, append(address, "--shell", "--run", code, "--run", `echo "boot=${BOOT-old}"`)...)
	daemon.Answer()
	if reboots && status == 0 {
		daemon.Answer()
	}
	p.Exit(status)
	if out := p.Out.Rest(); status != 0 {
		rig.Lacks(t, out, "boot=")
	} else {
		rig.Contains(t, out, map[bool]string{false: "boot=old", true: "boot=new"}[reboots])
	}
}

func TestARebootCountsOnlyIfItIsReached(t *testing.T) {
	t.Parallel()
	for _, code := range []string{
		"(exit 255) && reboot", "crash && reboot", "[ -e /none ] && reboot || true",
		"command -v reboot", "sudo -l reboot",
		"shutdown -r +10", "false || reboot", "if true; then reboot; fi", "sudo -S -p '' reboot", "shutdown -rF now",
		"reboot 3 || true", "reboot >/dev/null 2>&1 & wait", "set -eu; IFS=1; reboot",
	} {
		parallel(t, code, func(t *testing.T) { judgeReboot(t, "dash", code) })
	}
}

func TestGeneratedCommandsRebootAsInALocalShell(t *testing.T) {
	t.Parallel()
	shells := []string{"dash", "bash", "mksh", "zsh"} // BusyBox would prefer its own reboot to a stand-in.
	for seed := range 32 {
		code := randomCompound(rand.New(rand.NewPCG(uint64(seed), 0)), 2)
		parallel(t, fmt.Sprint(seed), func(t *testing.T) {
			t.Log(code)
			judgeReboot(t, shells[seed%len(shells)], code)
		})
	}
}

func TestALinkThatIsCutBeforeTheRebootIsAFailure(t *testing.T) {
	t.Parallel()
	setup := "export PATH=" + standIns(t) + ":/usr/bin:/bin DAEMON=$PPID"
	_, text := onShell(t, "dash", setup, 1, "--shell", "--run", "kill -KILL $DAEMON; sleep 5 && reboot")
	rig.Contains(t, text, "the connection closed before")
}

func TestAFunctionThatRebootsCountsWhereItIsCalled(t *testing.T) {
	t.Parallel()
	args, _ := startBoard(t, killsLater)
	out, _ := run(t, onPipes, 0, append(args, runs("again() { reboot; }", "echo $BOOT", "again", "echo $BOOT")...)...)
	rig.Equal(t, "the boots", out, "1\n2\n")
}

func TestKeepGoingWaitsForARebootWhoseCommandHasFailed(t *testing.T) {
	t.Parallel()
	args, _ := startBoard(t, killsLater)
	out, _ := run(t, onPipes, 1, append(append(args, "--keep-going"), runs("reboot; false", "echo $BOOT")...)...)
	rig.Equal(t, "the boot", out, "2\n")
}

func TestAnEarlierStatusDoesNotPassForThatOfAReboot(t *testing.T) {
	t.Parallel()
	args, _ := startBoard(t, "exec sleep 600")
	run(t, onPipes, 124, append(append(args, "--keep-going", "--expect-timeout", "3"),
		runs("(exit 130)", "reboot")...)...)
}
