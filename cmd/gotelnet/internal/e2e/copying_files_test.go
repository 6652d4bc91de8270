package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// copyBothWays puts a program with an awkward name, and gets it back.
func copyBothWays(t *testing.T, shell, setup string, link rig.Link, content string) {
	rig.NeedLinux(t)
	const name = "-a=b 'c' $(touch d)*\n!"
	home := rig.Home(t, name, content)
	rig.Check(t, os.Chmod(filepath.Join(home, name), 0o755))
	daemon, address := shellDaemon(t, shell, setup)
	p := start(t, rig.Program{Home: home}, "--put", name+"=.",
		"--get", name+"=back", address[0], link.To(t, daemon.Port))
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(), "")
	for _, path := range []string{filepath.Join(daemon.Dir, name), filepath.Join(home, "back")} {
		info, err := os.Stat(path)
		rig.Check(t, err)
		rig.Equal(t, path+" is executable", info.Mode()&0o100, 0o100)
		rig.Same(t, path+" is the same", rig.ReadFile(t, path, ""), content)
	}
}

func TestAFileIsCopiedBothWays(t *testing.T) {
	t.Parallel()
	rig.NeedLinux(t)
	for _, shell := range posixShells {
		parallel(t, shell, func(t *testing.T) { copyBothWays(t, shell, "", rig.Link{}, noise(40_000)) })
	}
	parallel(t, "empty", func(t *testing.T) { copyBothWays(t, "dash", "", rig.Link{}, "") })
	parallel(t, "POSIX tools only", func(t *testing.T) {
		copyBothWays(t, "dash", withOnly(t, strings.Fields("dd od cksum stty chmod mv")...), rig.Link{}, noise(8192))
	})
	parallel(t, "a noisy line", func(t *testing.T) {
		copyBothWays(t, "dash", "", rig.Link{Up: flipping(4), Down: flipping(12)}, noise(60_000))
	})
}

func TestACopyThatFailsLeavesTheTargetAlone(t *testing.T) {
	t.Parallel()
	home := rig.Home(t, "kept", "precious", "s",
		"put kept nonesuch/f\nput kept pipe\nput nonesuch f\nget nonesuch kept\nget . kept")
	daemon, address := shellDaemon(t, "dash", "mkfifo pipe")
	p := start(t, rig.Program{Home: home}, append(address, "--keep-going", "--script", "s")...)
	daemon.Answer()
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "s:1: ", "nonesuch/f: Directory nonexistent\n", `s:2: put "kept" failed: not a regular file`,
		`s:3: put "nonesuch" failed: no such file`,
		`s:4: get "nonesuch" failed: no such file`, `s:5: get "." failed: not a regular file`)
	rig.Equal(t, "stdout", p.Out.Rest(), "")
	rig.Equal(t, "the target", p.File("kept"), "precious")
}

func TestACopyThatIsStoppedLeavesNoPart(t *testing.T) {
	t.Parallel()
	far := rig.Home(t)
	p := start(t, rig.Program{Pty: true, Home: rig.Home(t, "f", noise(20<<20))},
		append(startConsole(t, "dash"), "--put", "f="+far)...)
	p.Out.Await("% of")
	rig.Check(t, p.Process.Signal(syscall.SIGTERM))
	p.Status()
	left, err := os.ReadDir(far)
	rig.Check(t, err)
	rig.Equal(t, "files at the far end", len(left), 0)
}

func TestTheNextRunEndsTheWorkerOfAPutThatWasCut(t *testing.T) {
	t.Parallel()
	rig.Slow(t)
	far, address := rig.Home(t), startSilentConsole(t, "dash")
	host, port := address[len(address)-2], address[len(address)-1]
	passed, putter := 0, make(chan *rig.Process, 1)
	cut := sync.OnceFunc(func() { _ = (<-putter).Process.Kill() }) // Its status shows any failure.
	link := rig.Link{Up: func(piece []byte) []byte {
		if passed += len(piece); passed > 120_000 {
			cut()
			return nil
		}
		return piece
	}}
	p := start(t, rig.Program{Home: rig.Home(t, "f", noise(1<<20))},
		"--enter", "cr", `--wake= \r`, "--put", "f="+far, host, link.To(t, port))
	putter <- p
	p.Status()
	parts, err := os.ReadDir(far)
	rig.Check(t, err)
	rig.Equal(t, "parts at the far end", len(parts), 1)
	out, _ := run(t, onPipes, 0, append(address, "--shell", "--run", "echo hi")...)
	rig.Equal(t, "stdout", out, "hi\n")
}

func TestACopyTakesFoldersAndTheHomeFolder(t *testing.T) {
	t.Parallel()
	home := rig.Home(t, "a", "text", "in/old", "", "s", "put ~/a far\nget far ~/in\nput in x\nput a/b x")
	daemon, address := shellDaemon(t, "dash", "")
	p := start(t, rig.Program{Home: home}, append(address, "--keep-going", "--script", "s")...)
	daemon.Answer()
	p.Exit(1)
	rig.Equal(t, "the copy", p.File("in/far"), "text")
	rig.Equal(t, "stderr", p.Err.Rest(), `gotelnet: 127.0.0.1: s:3: put "in" failed: not a regular file`+"\n"+
		`gotelnet: 127.0.0.1: s:4: put "a/b" failed: stat a/b: not a directory`+"\n")
}

func TestTheFirstSourceThatExistsCountsAndATargetIsReplaced(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	p := start(t, rig.Program{Home: rig.Home(t, "a", "new", "old", "old")},
		append(address, "--put", "a=b=c", "--get", "b=c=old")...)
	daemon.Answer()
	p.Exit(0)
	rig.Equal(t, "the copy", p.File("old"), "new")
}

func TestATerminalShowsTheProgressOfACopy(t *testing.T) {
	t.Parallel()
	daemon, address := shellDaemon(t, "dash", "")
	p := start(t, rig.Program{Pty: true, Home: rig.Home(t, "f", noise(200<<10))}, append(address, "--put", "f=copy")...)
	daemon.Answer()
	p.Exit(0)
	shown := p.Out.Rest()
	rig.Contains(t, shown, "\rput \"f=copy\": 100% of 200 KiB\r\n")
	rig.AtLeast(t, "steps", strings.Count(shown, "% of"), 4)
	rig.AtMost(t, "steps", strings.Count(shown, "% of"), 101)
}
