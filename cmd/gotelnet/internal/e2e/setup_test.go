package e2e

import (
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var (
	onPty   = rig.Program{Pty: true}
	onPipes = rig.Program{}
	hex     = rig.Hex
	telnet  = rig.Telnet
)

// start runs gotelnet, unless how names another program.
func start(t *testing.T, how rig.Program, args ...string) *rig.Process {
	t.Helper()
	honourFailFast(t)
	if how.Path == "" {
		how.Path = gotelnet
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

// sub returns a subnegotiation whose payload goes as it is.
func sub(option, payload string) string { return telnet("SB "+option) + payload + telnet("SE") }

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

// serveForever serves each connection to a new port, and then closes it.
func serveForever(t *testing.T, serve func(*net.TCPConn, <-chan struct{})) (port string) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	rig.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for conn, err := listener.AcceptTCP(); err == nil; conn, err = listener.AcceptTCP() {
			go func() {
				serve(conn, t.Context().Done())
				_ = conn.Close()
			}()
		}
	}()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
