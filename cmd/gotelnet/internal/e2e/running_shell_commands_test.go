package e2e

import (
	"fmt"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var posixShells = []string{"bash", "dash", "zsh", "ash"}

// onShell runs the client against a real shell, and checks its exit status.
func onShell(t *testing.T, shell, setup string, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	daemon, address := shellDaemon(t, shell, setup)
	p := start(t, onPipes, append(address, args...)...)
	daemon.Answer()
	p.Exit(status)
	return p.Out.Rest(), p.Err.Rest()
}

func TestShellGivesExactOutput(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("0123456789", 900)
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			args, want := []string{"--shell"}, ""
			for _, c := range [][2]string{
				{`printf '{"a":1}'`, `{"a":1}`}, {"cd /usr; v=kept", ""}, {`echo "$PWD $v" # it's a comment!`, "/usr kept\n"},
				{`printf 'sh> \n%% Invalid input\n--More--'`, "sh> \n% Invalid input\n--More--"}, {"PS1='what? '", ""}, {"sleep 0.1 &", ""}, {"wait", ""},
				{"cat", ""}, {"echo " + long, long + "\n"}, {"printf 'a\\tb  \\r\\n\\n'", "a\tb  \r\n\n"}, {"echo 'é\t中'", "é\t中\n"},
			} {
				args, want = append(args, "--run", c[0]), want+c[1]
			}
			out, _ := onShell(t, shell, "", 0, args...)
			rig.Equal(t, "stdout", out, want)
		})
	}
}

func TestShellPassesOnTheExitStatus(t *testing.T) {
	t.Parallel()
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			out, text := onShell(t, shell, "", 7, append(runs("echo one; (exit 7)", "echo two"), "--shell")...)
			rig.Equal(t, "stdout", out, "one\n")
			rig.Contains(t, text, "127.0.0.1: ", "exit status 7")
			out, text = onShell(t, shell, "", 1, append(runs("echo 'open", "if", "false", "nonesuch", "echo last"), "--shell", "--keep-going")...)
			rig.Contains(t, out+"(end)", "last\n(end)")
			rig.Equal(t, "failures", strings.Count(text, "failed"), 4)
			out, _ = onShell(t, shell, "", 3, "--shell", "--run", "exit 3")
			rig.Equal(t, "stdout of exit", out, "")
		})
	}
}

func TestRunFollowsRealShellsWithNoHelp(t *testing.T) {
	t.Parallel()
	for shell, prompt := range map[string]string{"bash": `[\u@\h \W]\$ `, "ash": `\w \$ `, "zsh": `%m %~ %h%# `, "fish": ""} {
		parallel(t, shell, func(t *testing.T) {
			out, _ := onShell(t, shell, "PS1='"+prompt+"'", 0, runs("cd /usr/lib", `printf '{"a":1}'`, "cd /", "stty size", "exit 0")...)
			rig.Equal(t, "stdout", strings.TrimSuffix(out, "exit\n"), "{\"a\":1}\n9999 510\n")
		})
	}
}

func TestRunPagesThroughRealPagers(t *testing.T) {
	t.Parallel()
	want := ""
	for i := range 60 {
		want += fmt.Sprintln(i + 1)
	}
	for _, pager := range []string{"less", "more"} {
		parallel(t, pager, func(t *testing.T) {
			out, _ := onShell(t, "bash", "seq 60 >f", 0, append(runs("seq 60 | "+rig.Need(t, pager), pager+" f"), "--size", "80x24")...)
			rig.Equal(t, "stdout", out, want+want)
		})
	}
}

func TestRunFollowsAnUpload(t *testing.T) {
	t.Parallel()
	rig.Need(t, "rz")
	daemon, address := shellDaemon(t, "bash", "")
	home := rig.Home(t, "f", "sent\n", "s", "expect \"sh> \"\nwriteln rz\nexpect \"**\"\nupload f\nrun cat f")
	p := start(t, rig.Program{Home: home}, append(address, "--script", "s")...)
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "sent\n")
}

func TestAFailedCommandsWordsReachStderrUnderOutput(t *testing.T) {
	t.Parallel()
	_, text := onShell(t, "dash", "", 2, "--shell", "--output", "kept", "--run", "ls /nonesuch")
	rig.Contains(t, text, "No such file")
}

func TestARunThatSkipsACommandBecauseStdoutClosedFails(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	script := `{ "$0" "$@" --run 'seq 999999' --run 'touch last'; echo "status $?" >&2; } | head -1`
	p := start(t, rig.Program{Path: "/bin/sh"}, append([]string{"-c", script, gotelnet}, address...)...)
	daemon.Answer()
	p.Exit(0)
	rig.Contains(t, p.Err.Rest(), "were not run", "status 1")
}

func TestAClosedStdoutIsNoFailureOfTheLastCommandOrOfAScript(t *testing.T) {
	t.Parallel()
	script := rig.Home(t, "s", "expect \"sh> \"\nwriteln seq 999999\nexpect never") + "/s"
	for _, work := range []string{"--run 'seq 999999'", "--script " + script} {
		daemon, address := shellDaemon(t, "dash", "")
		pipeline := `{ "$0" "$@" ` + work + `; echo "status $?" >&2; } | head -5`
		p := start(t, rig.Program{Path: "/bin/sh"}, append([]string{"-c", pipeline, gotelnet}, address...)...)
		daemon.Answer()
		p.Exit(0)
		rig.Equal(t, "stderr", p.Err.Rest(), "status 0\n")
	}
}

func TestABreakOutsideALoopFailsItsCommandAlone(t *testing.T) {
	t.Parallel()
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) {
			commands := runs("echo one; break; echo skipped", "continue; echo skipped", "while :; do break; done; echo last")
			out, text := onShell(t, shell, "", 1, append(commands, "--shell", "--keep-going")...)
			rig.Equal(t, "stdout", out, "one\nlast\n")
			rig.Equal(t, "failures", strings.Count(text, "outside a loop"), 2)
		})
	}
}
