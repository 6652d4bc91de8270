package e2e

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// startConsole starts a shell on a bare pty that outlives its callers, as on a serial line.
// Its arguments include --wake, which saves the tests the time that safe waking takes.
func startConsole(t *testing.T, shell string, env ...string) (address []string) {
	return append([]string{`--wake= \r`}, startSilentConsole(t, shell, env...)...)
}

// startSilentConsole is startConsole for the tests of waking.
func startSilentConsole(t *testing.T, shell string, env ...string) (address []string) {
	env = append(env, "PS1=sh> ")
	return serveConsole(t, start(t, rig.Program{Path: rig.Need(t, rig.Shells[shell].Program), Pty: true, Env: env},
		strings.Fields(rig.Shells[shell].Args)...))
}

// serveConsole joins one caller at a time to a program's pty. What it prints between callers is lost.
func serveConsole(t *testing.T, console *rig.Process) (address []string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	var mu sync.Mutex
	caller := io.Discard
	console.Out.Follow(func(p []byte) {
		mu.Lock()
		defer mu.Unlock()
		_, _ = caller.Write(p)
	})
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			mu.Lock()
			caller = conn
			mu.Unlock()
			_, _ = io.Copy(console.In, conn)
			_ = conn.Close()
		}
	}()
	host, port, _ := net.SplitHostPort(listener.Addr().String())
	return []string{"--enter", "cr", host, port}
}

// pathWith returns a PATH in which a script stands in for a program.
func pathWith(t *testing.T, program, script string) string {
	dir := rig.Home(t, program, script)
	rig.Check(t, os.Chmod(dir+"/"+program, 0o700))
	return "PATH=" + dir + ":/usr/bin:/bin"
}

const suWithNoPassword = "#!/bin/sh\nWHO=$1 PS1='sh# ' exec sh -i\n"

func TestShellLeavesAConsoleAsItWasFound(t *testing.T) {
	t.Parallel()
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			address := startConsole(t, shell)
			onConsole := func(status int, args ...string) string {
				out, _ := run(t, onPipes, status, append(args, address...)...)
				return out
			}
			const state = `echo "$- $PWD ${v-} $(set | grep -c '^_g.=')"; stty -g; jobs`
			before := onConsole(0, "--run", state)
			rig.Equal(t, "after set -x",
				onConsole(0, "--shell", "--run", "exec 2>/dev/null; v=1; cd /; set -eux",
					"--run", "{ echo $v; } 2>/dev/null"), "1\n")
			rig.Equal(t, "after a broken pipe",
				onConsole(0, "--shell", "--run", "trap : EXIT; while :; do echo y; done | head -1"), "y\n")
			onConsole(4, "--shell", "--run", "false || exit 4")
			onConsole(124, "--shell", "--expect-timeout", "3", "--run", "(sleep 600; true)")
			rig.Equal(t, "the state", onConsole(0, "--run", state), before)
		})
	}
}

func TestShellFollowsSuAndEndsItsShell(t *testing.T) {
	t.Parallel()
	const su = "#!/bin/sh\nstty -echo; printf 'Password: '; read -r p; stty echo; echo\n[ $1 = root ] || exit 9\nWHO=$p PS1='root# ' exec sh -i\n"
	address := startConsole(t, "dash", pathWith(t, "su", su))
	out, _ := run(t, withPasswords, 3, append(runs("su root", "echo $WHO", "(exit 3)"),
		append(address, "--shell")...)...)
	rig.Equal(t, "as root", out, "magic\n")
	out, _ = run(t, withPasswords, 9, append(runs(`echo "[$WHO]"`, "su nobody"), append(address, "--shell")...)...)
	rig.Equal(t, "in the next run", out, "[]\n")
}

func TestAScriptCanTypeAtThePromptAfterShellCommands(t *testing.T) {
	t.Parallel()
	script := rig.Home(t, "s", "set shell\nlogin\nrun cd /usr\nwriteln \"pwd >~/where\"\nrun cat ~/where") + "/s"
	out, _ := onShell(t, "bash", "", 0, "--script", script)
	rig.Equal(t, "stdout", out, "/usr\n")
}

func TestARunFileForAShellMayHoldLoopsAndHereDocuments(t *testing.T) {
	t.Parallel()
	const file = "# a comment\nfor i in 1 2\n\ndo echo $i\ndone\ncat <<E\n\tfalse\n\nE\necho a \\\n  b\n%s\necho last\n"
	for line, want := range map[string]string{
		"false":      `f:12: "false" failed`,
		"cat <<Open": "f:12: cannot tell where",
	} {
		out, text := onShell(t, "dash", "", 1, "--shell", "--run-file", rig.Home(t, "f", fmt.Sprintf(file, line))+"/f")
		rig.Equal(t, "stdout", out, "1\n2\n\tfalse\n\na b\n")
		rig.Contains(t, text, want)
	}
}

func TestShellAnswersAQuestionAndStopsAfterAnExit(t *testing.T) {
	t.Parallel()
	out, text := onShell(t, "dash", "", 1,
		append(runs(`printf 'Name? '; read n; echo "hi $n"`, "true && exit", "echo next"),
			"--shell", "--answer", "Name?=ann")...)
	rig.Equal(t, "stdout", out, "hi ann\n")
	rig.Contains(t, text, "has ended the shell")
}

func TestExitAndSuAreOnlyTextInsideALongerCommand(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "dash", "", 4, "--shell", "--run", "cat <<E\nsu\nexit\nE\nexit 4")
	rig.Equal(t, "stdout", out, "su\nexit\n")
}

func TestAPlainCommandCanFollowACopy(t *testing.T) {
	t.Parallel()
	script := rig.Home(t, "s", "login\nput /etc/passwd copy\nrun ls copy") + "/s"
	out, _ := onShell(t, "dash", "", 0, "--script", script)
	rig.Equal(t, "stdout", out, "copy\n")
}

func TestKeepGoingKeepsTheShellsState(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "dash", "", 1, append(runs("v=kept", "false", "echo $v"), "--shell", "--keep-going")...)
	rig.Equal(t, "stdout", out, "kept\n")
}

func TestTheShellGoesToTheWholeFolderOrTheRunFails(t *testing.T) {
	t.Parallel()
	const script = "set shell\nlogin\nrun mkdir -p %[1]s && cd %[1]s\nwriteln \"pwd >~/where\"\nrun cat ~/where"
	deep := strings.Repeat("folder/", 50) + "end"
	out, _ := onShell(t, "dash", "", 0, "--script", rig.Home(t, "s", fmt.Sprintf(script, deep))+"/s")
	rig.Contains(t, out, deep+"\n")

	home := rig.Home(t)
	address := startConsole(t, "dash", "HOME="+home)
	_, text := run(t, onPipes, 1, append(address,
		"--script", rig.Home(t, "s", fmt.Sprintf(script, deep+"/"+deep))+"/s")...)
	rig.Contains(t, text, "s:4: ", "too long to type")
	out, _ = run(t, onPipes, 0, append(address, "--run", "ls ~ | cat")...)
	rig.Lacks(t, out, "where")
}

func TestNoCommandRunsInTheWrongFolder(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"--keep-going", "--fail-on="} {
		parallel(t, flag, func(t *testing.T) {
			address := startConsole(t, "dash", pathWith(t, "su", suWithNoPassword))
			commands := runs("mkdir gone && cd gone && rmdir ../gone", "su one", "echo ran")
			out, text := run(t, onPipes, 1, append(commands, append(address, "--shell", flag)...)...)
			rig.Equal(t, "stdout", out, "")
			rig.Contains(t, text, `"su one"`, "/gone")
		})
	}
}

func TestShellGivesSudoThePasswordOnce(t *testing.T) {
	t.Parallel()
	const sudo = "#!/bin/sh\nfor i in 1 2; do printf '[sudo] password for ann: ' >/dev/tty; read -r p </dev/tty; echo >/dev/tty\n" +
		"[ $p = $1 ] && exec echo in; done\n"
	address := append(startConsole(t, "dash", pathWith(t, "sudo", sudo)), "--shell")
	out, text := run(t, withPasswords, 0, append(runs("sudo magic"), address...)...)
	rig.Equal(t, "stdout and stderr", out+text, "in\n")
	_, text = run(t, withPasswords, 1, append(runs("sudo other"), address...)...)
	rig.Contains(t, text, "the enable password was refused")
}

func TestExitLeavesTheShellOfSuAndTheRunGoesOn(t *testing.T) {
	t.Parallel()
	address := append(startConsole(t, "dash", pathWith(t, "su", suWithNoPassword)), "--shell")
	out, _ := run(t, onPipes, 0, append(runs("su one", "su two", "exit", "echo $WHO", "su three", "exit"),
		address...)...)
	rig.Equal(t, "after exit", out, "one\n")
	out, _ = run(t, onPipes, 0, append(runs(`echo "[$WHO]"`), address...)...)
	rig.Equal(t, "in the next run", out, "[]\n")
}

func TestShellConvertsOutputButNotFiles(t *testing.T) {
	t.Parallel()
	home := rig.Home(t)
	out, text := onShell(t, "dash", "", 1, "--encoding", "latin1", "--run", `printf '\351' | tee f`,
		"--get", "f="+home+"/f", "--run", "true\nfalse")
	rig.Equal(t, "stdout", out, "é")
	rig.Equal(t, "the file", rig.ReadFile(t, home, "f"), "\xe9")
	rig.Contains(t, text, `"true"... failed`)
}

func TestAnInteractiveUserGetsThePromptAfterShellCommands(t *testing.T) {
	t.Parallel()
	for flag, script := range map[string]string{"--script": "\ninteract", "--on-connect": ""} {
		daemon, address := shellDaemon(t, "dash", "")
		home := rig.Home(t, "s", "set shell\nlogin\nrun cd /usr\nrun touch ~/ran"+script)
		p := start(t, rig.Program{Pty: true, Home: home}, append(address, flag, "s")...)
		daemon.Answer()
		rig.Eventually(t, func() string { return "the commands" }, func() bool {
			_, err := os.Stat(daemon.Dir + "/ran")
			return err == nil
		})
		p.Type("echo at$PWD\r")
		p.Out.Await("at/usr")
		p.Type("exit\r")
		p.Exit(0)
	}
}

func TestWhatATrapPrintsAtTheEndOfTheRunReachesStderr(t *testing.T) {
	t.Parallel()
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			out, text := onShell(t, shell, "", 0, "--shell", "--run", "trap 'echo cleaned up' EXIT; echo work")
			rig.Equal(t, "stdout", out, "work\n")
			rig.Contains(t, text, "console: cleaned up")
		})
	}
}

func TestACommandAfterAFailedExitGetsANewShell(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "dash", "", 1, append(runs("true", "false || exit 4", "echo next"),
		"--shell", "--keep-going")...)
	rig.Equal(t, "stdout", out, "next\n")
}

func TestACommandThatTheWorkerNeverTookIsAFailure(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	someonePressesEnter := func(piece []byte) []byte {
		return bytes.Replace(piece, []byte("#1="), []byte("\n\n\n#"), 1)
	}
	p := start(t, onPipes, "--shell", "--run", "echo ran", address[0],
		rig.Link{Up: someonePressesEnter}.To(t, daemon.Port))
	daemon.Answer()
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), `"echo ran" was not run`)
}

func TestAFunctionOfTheUsersDoesNotReplaceTheWorkersCommands(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "dash", "", 0, append(runs("read() { :; }; printf() { echo mine; }", "printf x"),
		"--shell")...)
	rig.Equal(t, "stdout", out, "mine\n")
}

func TestWakingAConsoleDoesNotConfirmAShellScriptsQuestion(t *testing.T) {
	t.Parallel()
	address := startSilentConsole(t, "dash")
	const ask = `printf 'Wipe? [Y/n] '; read a; case $a in ''|y) wiped=yes;; *) wiped=no;; esac`
	script := rig.Home(t, "s", "login\nwriteln "+strconv.Quote(ask)+"\nexpect -r \"\\nWipe\"\nquit") + "/s"
	run(t, onPipes, 0, append([]string{"--script", script}, address...)...)
	out, _ := run(t, onPipes, 0, append(runs("echo $wiped"), address...)...)
	rig.Equal(t, "wiped", out, "no\n")
}

func TestACarriageReturnInsideAShellCommandIsText(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "dash", "", 0, "--shell", "--run", "printf %s 'a\rb'\r\necho c")
	rig.Equal(t, "stdout", out, "a\rbc\n")
}
