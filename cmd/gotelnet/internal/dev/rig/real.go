package rig

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Need returns the path of a peer, or skips the test. With GOTELNET_NO_SKIP
// set, as in CI, it fails the test instead.
func Need(t testing.TB, name string) string {
	t.Helper()
	NeedLinux(t)
	path, err := FindPeer(name)
	if err != nil {
		Unavailable(t, name+" is not installed; .ci/peers fetches it")
	}
	return path
}

// Unavailable skips the test, or fails it where GOTELNET_NO_SKIP is set.
func Unavailable(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("GOTELNET_NO_SKIP") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// Slow skips a test that waits out real seconds, except where GOTELNET_NO_SKIP is set, as in CI.
func Slow(t testing.TB) {
	t.Helper()
	if os.Getenv("GOTELNET_NO_SKIP") == "" {
		t.Skip("it is slow; .ci/run runs it")
	}
}

// Listening reports whether a table like /proc/net/tcp shows a listener on port.
func Listening(table, port string) bool {
	n, _ := strconv.Atoi(port)
	return strings.Contains(table, fmt.Sprintf(":%04X 00000000:0000 0A", n))
}

// Login stands in for login(1): it asks for a hidden password and starts a shell.
const Login = `#!/bin/sh
export PATH=/usr/bin:/bin PS1='remote$ ' LANG=C.UTF-8 HOME="${0%/*}"
cd
printf 'login: '; read -r name
stty -echo; printf 'Password: '; read -r password; stty echo; echo
[ "$password" = sesame ] || { echo 'Login incorrect'; exit 1; }
exec /bin/sh -i
`

// Telnetd is a real telnetd behind a loopback port, as inetd would run it.
type Telnetd struct {
	*Server
	Dir string // the remote user's home

	path string
	args []string
}

// NewTelnetd prepares a daemon. The path of the login program is added to args.
func NewTelnetd(t testing.TB, name string, args ...string) *Telnetd {
	d := &Telnetd{path: Need(t, name), Server: Listen(t), Dir: Home(t, "login", Login)}
	d.args = append(args, filepath.Join(d.Dir, "login"))
	return d
}

// Answer waits for a client and hands it to the daemon.
func (d *Telnetd) Answer() {
	d.t.Helper()
	d.Take(d.Conn())
}

// Take hands a client to the daemon.
func (d *Telnetd) Take(conn net.Conn) {
	d.t.Helper()
	socket, err := conn.(*net.TCPConn).File()
	Check(d.t, err)
	cmd := exec.Command(d.path, d.args...)
	cmd.Stdin, cmd.Stdout, cmd.Env = socket, socket, []string{}
	cmd.SysProcAttr = ownGroup(Program{}) // telnetd may signal its whole group as it exits.
	Check(d.t, cmd.Start())
	_, _ = socket.Close(), conn.Close()
	d.t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
}

// LogIn answers Login's questions and waits for the shell.
func (p *Process) LogIn() {
	p.t.Helper()
	p.Out.Await("login: ")
	p.Type("ann\r")
	p.Out.Await("Password: ")
	p.Type("sesame\r")
	p.Out.Await("remote$ ")
}

// NeedAllSockets skips a test under Wine, which has neither UDP nor Unix sockets.
func NeedAllSockets(t testing.TB) {
	probe, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		Unavailable(t, "this system has no UDP or Unix sockets: "+err.Error())
	}
	Check(t, probe.Close())
}
