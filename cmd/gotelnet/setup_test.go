package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// The tests in this directory run the built program.

// built is the program as it is tested: with the race detector if the tests have it.
// lean never has it, for tests that measure memory.
var built, lean func() (string, error)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "gotelnet")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	exe := ""
	if runtime.GOOS == "windows" {
		exe = ".exe"
	}
	lean = builder(filepath.Join(dir, "lean", "gotelnet"+exe))
	if path := os.Getenv("GOTELNET_BINARY"); path != "" { // under an emulator there is no go command
		lean = func() (string, error) { return path, nil }
	}
	built = lean
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		built = builder(filepath.Join(dir, "race", "gotelnet"+exe), "-race")
	}
	// The tests mostly wait, so more of them can run than there are processors.
	_ = flag.Set("test.parallel", "8")
	m.Run()
}

func builder(path string, flags ...string) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		out, err := exec.Command("go", slices.Concat([]string{"build", "-o", path}, flags, []string{"."})...).CombinedOutput()
		if err != nil {
			err = fmt.Errorf("%w: %s", err, out)
		}
		return path, err
	})
}

func pathOf(t *testing.T, build func() (string, error)) string {
	t.Helper()
	path, err := build()
	rig.Check(t, err)
	return path
}

var (
	onPty   = rig.Program{Pty: true}
	onPipes = rig.Program{}
	hex     = rig.Hex
)

// start runs gotelnet, unless how names another program.
func start(t *testing.T, how rig.Program, args ...string) *rig.Process {
	t.Helper()
	if how.Path == "" {
		how.Path = pathOf(t, built)
	}
	how.Args = args
	return how.Start(t)
}

// run runs gotelnet with no input, checks its exit status, and returns its output.
func run(t *testing.T, how rig.Program, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	p := start(t, how, args...)
	p.EndInput()
	p.Exit(status)
	return p.Out.Rest(), p.Err.Rest()
}

// dial connects gotelnet to a new server, and skips the banner if there is one.
func dial(t *testing.T, how rig.Program, flags ...string) (*rig.Process, net.Conn) {
	t.Helper()
	server := rig.Listen(t)
	p := start(t, how, append(flags, server.Host, server.Port)...)
	conn := server.Conn()
	if how.Stdout == nil && !slices.Contains(flags, "-q") {
		awaitBanner(p)
	}
	return p, conn
}

func awaitBanner(p *rig.Process) { p.Out.Match(`Escape character is '.*'\.\r?\n`) }

// connect is dial for a server that reads.
func connect(t *testing.T, how rig.Program, flags ...string) (*rig.Process, *rig.Peer) {
	t.Helper()
	p, conn := dial(t, how, flags...)
	return p, rig.NewPeer(t, conn)
}

// parallel runs a subtest beside its siblings.
func parallel(t *testing.T, name string, test func(*testing.T)) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		test(t)
	})
}

func sub(option byte, payload string) string {
	return "\xff\xfa" + string([]byte{option}) + payload + "\xff\xf0"
}

func noise(size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(data)
	return string(data)
}

func assertPrivate(t *testing.T, path ...string) {
	t.Helper()
	info, err := os.Stat(filepath.Join(path...))
	rig.Check(t, err)
	if runtime.GOOS != "windows" { // there a file has the rights of its folder
		rig.Equal(t, "mode", info.Mode().Perm(), 0o600)
	}
}
