package e2e

import (
	"bytes"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAScriptThatNoiseHasDamagedIsLoadedAgain(t *testing.T) {
	t.Parallel()
	damaged := 0
	damage := func(piece []byte) []byte {
		if damaged < 2 && bytes.Contains(piece, []byte("ZSH_")) {
			damaged++
			return bytes.Replace(piece, []byte("ZSH_"), []byte("ZSX_"), 1)
		}
		return piece
	}
	daemon, address := shellDaemon(t, "dash", "")
	p := start(t, onPipes, "--shell", "--run", "echo loaded", address[0], rig.Link{Up: damage}.To(t, daemon.Port))
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "loaded\n")
}

func TestAShellWithoutCommandIsNamedAsTheCause(t *testing.T) {
	t.Parallel()
	_, text := onShell(t, "bash", "export PROMPT_COMMAND='enable -n command'", 1, "--shell", "--run", "true")
	rig.Contains(t, text, `lacks the built-in "command"`)
}

func TestAnAnswerThatNothingReadsDoesNotReachThePrompt(t *testing.T) {
	t.Parallel()
	address := startConsole(t, "dash")
	run(t, onPipes, 3, append(address, "--shell", "--answer", "Sure?=touch harm",
		"--run", `printf 'Sure? '; sleep 1; exit 3`)...)
	out, _ := run(t, onPipes, 0, append(address, "--shell", "--run", "ls")...)
	rig.Equal(t, "the files", out, "")
}

func TestACommandIsNeverSkippedWhenSomeoneElsePressesEnter(t *testing.T) {
	t.Parallel()
	console := start(t, rig.Program{Path: rig.Need(t, "dash"), Pty: true, Env: []string{"PS1=sh> "}}, "-i")
	gate := rig.Listen(t)
	wait := "echo waiting; " + rig.Need(t, "socat") + " -u TCP:" + net.JoinHostPort(gate.Host, gate.Port) + " -"
	p := start(t, onPipes, append(serveConsole(t, console), `--wake= \r`,
		"--shell", "--run", wait, "--run", "echo second")...)
	p.Out.Await("waiting")
	console.Type("\r\r")
	gate.Peer().Close()
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), `"echo second" was not run`)
}

func TestAPutKeepsTheTargetsModeWithoutStat(t *testing.T) {
	t.Parallel()
	far := filepath.Join(rig.Home(t, "f", "old"), "f")
	rig.Check(t, os.Chmod(far, 0o750))
	tools := withOnly(t, "dd", "base64", "md5sum", "stty", "ls", "chmod", "mv")
	onShell(t, "dash", tools, 0, "--put", rig.Home(t, "f", "new")+"/f="+far)
	info, err := os.Stat(far)
	rig.Check(t, err)
	rig.Equal(t, "the mode", info.Mode(), 0o750)
	rig.Equal(t, "the content", rig.ReadFile(t, far, ""), "new")
}

func TestOutputIsRefusedIfItWouldUndoAGet(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{
		{"--get", "cfg=copy"},
		{"--get", "cfg=./keep", "--run", "true"},
		{"--get", "a=b.txt=keep", "--run", "true"},
		{"--get", "a=b/keep=.", "--run", "true"},
		{"--script", "s"},
	} {
		p := start(t, rig.Program{Home: rig.Home(t, "keep", "precious", "s", "get cfg keep\nrun true")},
			append(flags, "--output", "keep", "127.0.0.1", rig.ReservePort(t).Number)...)
		p.Exit(64)
		rig.Equal(t, "the file", p.File("keep"), "precious")
	}
}

func TestPipedInputIsNeverDroppedInSilence(t *testing.T) {
	t.Parallel()
	for pipeline, want := range map[string]string{
		"echo new | CLIENT":               "1",
		"{ sleep 1; echo new; } | CLIENT": "1",
		"echo new >f; CLIENT <f":          "1",
		": >f; CLIENT <f":                 "0",
		"CLIENT </dev/null":               "0",
	} {
		parallel(t, pipeline, func(t *testing.T) {
			daemon, address := shellDaemon(t, "dash", "")
			script := strings.Replace(pipeline, "CLIENT", `"$0" "$@" --shell --run 'cat >app.conf' >out`, 1) +
				`; printf $?`
			p := start(t, rig.Program{Path: "/bin/sh"}, append([]string{"-c", script, gotelnet}, address...)...)
			daemon.Answer()
			p.Exit(0)
			rig.Equal(t, "the status", p.Out.Rest(), want)
			rig.Equal(t, "--put is named", strings.Contains(p.Err.Rest(), "--put"), want != "0")
		})
	}
}

func TestALoopKeepsItsOwnInput(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	const loop = `printf 'a\nb\n' | while read -r h; do "$0" "$@" --shell --run "echo $h"; done`
	p := start(t, rig.Program{Path: "/bin/sh"}, append([]string{"-c", loop, gotelnet}, address...)...)
	daemon.Answer()
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "a\nb\n")
}

func TestOutputThatMayLoseNULBytesDoesNotReplaceAFile(t *testing.T) {
	t.Parallel()
	home := rig.Home(t, "kept", "precious")
	_, text := onShell(t, "dash", withOnly(t), 1, "--shell",
		"--output", filepath.Join(home, "kept"), "--run", `printf 'a\0b'`)
	rig.Contains(t, text, "NUL bytes")
	rig.Equal(t, "the file", rig.ReadFile(t, home, "kept"), "precious")
}

func TestSetVShowsOnlyTheUsersCommands(t *testing.T) {
	t.Parallel()
	out, _ := onShell(t, "bash", "", 0, append(runs("set -v", "echo a", "set +v", "echo b"), "--shell")...)
	rig.Equal(t, "stdout", out, "echo a\na\nset +v\nb\n")
}

func TestXtermsResizeIsAnswered(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"--shell", "--no-shell"} {
		parallel(t, mode, func(t *testing.T) {
			out, _ := onShell(t, "dash", "", 0, mode, "--size", "91x37", "--run", rig.Need(t, "resize")+" -u")
			rig.Contains(t, out, "COLUMNS=91;", "LINES=37;")
		})
	}
}
