package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var posixShells = []string{"bash", "dash", "zsh", "ash", "mksh"}

// onShell runs the client against a real shell, and checks its exit status.
func onShell(t *testing.T, shell, setup string, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	daemon, address := shellDaemon(t, shell, setup)
	p := start(t, onPipes, append(address, args...)...)
	p.EndInput()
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
				{`printf '{"a":1}'`, `{"a":1}`},
				{"cd /usr; v=kept", ""},
				{`echo "$PWD $v" # it's a comment!`, "/usr kept\n"},
				{`printf 'sh> \n%% Invalid input\n--More--'`, "sh> \n% Invalid input\n--More--"},
				{"PS1='what? '", ""},
				{"sleep 0.1 &", ""},
				{"wait", ""},
				{"cat", ""},
				{"echo " + long, long + "\n"},
				{"printf 'a\\tb  \\r\\n\\n'", "a\tb  \r\n\n"},
				{"echo 'é\t中'", "é\t中\n"},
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
			out, text = onShell(t, shell, "", 1,
				append(runs("echo 'open", "if", "false", "nonesuch", "echo last"), "--shell", "--keep-going")...)
			rig.Contains(t, out+"(end)", "last\n(end)")
			rig.Equal(t, "failures", strings.Count(text, "failed"), 4)
			out, _ = onShell(t, shell, "", 3, "--shell", "--run", "exit 3")
			rig.Equal(t, "stdout of exit", out, "")
		})
	}
}

func TestRunFollowsRealShellsWithNoHelp(t *testing.T) {
	t.Parallel()
	for shell, prompt := range map[string]string{
		"bash": `[\u@\h \W]\$ `,
		"ash":  `\w \$ `,
		"zsh":  `%m %~ %h%# `,
		"fish": "",
	} {
		parallel(t, shell, func(t *testing.T) {
			out, _ := onShell(t, shell, "PS1='"+prompt+"'", 0,
				runs("cd /usr/lib", `printf '{"a":1}'`, "cd /", "stty size", "exit 0")...)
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
			out, _ := onShell(t, "bash", "seq 60 >f", 0,
				append(runs("seq 60 | "+rig.Need(t, pager), pager+" f"), "--size", "80x24")...)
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

func TestTheUsersStateAndTheWorkerLeaveEachOtherAlone(t *testing.T) {
	t.Parallel()
	const aliases = "alias ll='echo long' get=false read=false printf='printf ' echo='echo ' dd=false mv=false l=false set=false"
	for _, shell := range posixShells {
		for name, c := range map[string]struct{ commands, want string }{
			"aliases":     {"ll\nalias wc=false\n--put f=g\n--get g=h\nll", "long\nlong\n"},
			"separator":   {"IFS=0\necho a\nIFS='\\n'\necho b", "a\nb\n"},
			"descriptors": {"exec 3>f 7>&3 8>&3 9>&3\necho a >&7; echo b >&9\ncat f", "a\nb\n"},
			"break":       {"for i in 1; do break 2; done 2>/dev/null || :\necho a", "a\n"},
			"path":        {"p=$PATH; PATH=/nowhere\nx='$'\n--put f=g\nPATH=$p; cat g", "text"},
			"trap":        {"trap 'echo left' EXIT\n--put f=g\nexit 0;", "left\n"},
			"redirection": {"exec 5>&1 >log 2>&1\n--put f=g\n--get g=h\necho a\ncat log >&5", "a\n"},
			"options":     {"\\set -aeuC\n--put f=g\n--put f=g\nexec 2>/dev/null; \\set -x\n--get g=h\necho a", "a\n"},
		} {
			parallel(t, shell+"/"+name, func(t *testing.T) {
				daemon, args := shellDaemon(t, shell, "")
				args = append(args, "--run", aliases)
				for line := range strings.SplitSeq(c.commands, "\n") {
					if flag, value, _ := strings.Cut(line, " "); strings.HasPrefix(flag, "--") {
						args = append(args, flag, value)
					} else {
						args = append(args, "--run", line)
					}
				}
				p := start(t, rig.Program{Home: rig.Home(t, "f", "text")}, append(args, "--shell")...)
				daemon.Answer()
				p.Exit(0)
				rig.Equal(t, "stdout", p.Out.Rest(), c.want)
			})
		}
	}
}

func TestALongCommandRunsWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	body := strings.Repeat("é'\n", 15000)
	out, _ := onShell(t, "mksh", "", 0, "--shell", "--run", "cat <<'E'\n"+body+"E")
	rig.Same(t, "stdout", out, body)

	out, _ = onShell(t, "yash", "export LC_ALL=C", 126, "--shell", "--run", "echo dir/été")
	rig.Equal(t, "stdout", out, "this shell cannot hold the text of the command\n")
}

func TestTheKernelsFilesAreCopiedToTheirEnd(t *testing.T) {
	t.Parallel()
	rig.NeedLinux(t)
	back := filepath.Join(rig.Home(t), "back")
	out, _ := onShell(t, "dash", "", 0, "--put", "/proc/version=v", "--run", "cat v", "--get", "/proc/self/smaps="+back)
	rig.Equal(t, "the file that was put", out, rig.ReadFile(t, "/proc/version", ""))
	rig.Contains(t, rig.ReadFile(t, back, ""), "[stack]")
}
