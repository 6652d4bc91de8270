package main

import (
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"io"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// idiomServers are the columns of the table. Each serves one connection until done is closed.
var idiomServers = []struct {
	name  string
	serve func(conn *net.TCPConn, done <-chan struct{})
}{
	{"greets and closes", func(conn *net.TCPConn, _ <-chan struct{}) { _, _ = io.WriteString(conn, "hello\r\n") }},
	{"closes at the CR", func(conn *net.TCPConn, _ <-chan struct{}) {
		_, _ = io.WriteString(conn, "hello\r\n")
		for b := []byte{0}; b[0] != '\r'; {
			if _, err := conn.Read(b); err != nil {
				return
			}
		}
	}},
	{"resets", func(conn *net.TCPConn, _ <-chan struct{}) {
		_, _ = io.WriteString(conn, "hello\r\n")
		_ = conn.SetLinger(0)
	}},
	{"is silent", func(conn *net.TCPConn, _ <-chan struct{}) { _, _ = io.Copy(io.Discard, conn) }},
	{"never reads", func(_ *net.TCPConn, done <-chan struct{}) { <-done }},
}

// idioms holds the exit statuses of gotelnet and of inetutils telnet against each server.
// docs/classic.md gives the reason for each difference. A ? is not checked, because on a busy
// machine it depends on which end was quicker.
var idioms = []struct{ line, gotelnet, inetutils string }{
	{`echo | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`telnet </dev/null`, "0 0 1 0 0", "0 0 ? 0 0"},
	{`printf '\n\n\n' | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`echo quit | telnet`, "? 0 ? 0 0", "0 0 ? 0 0"},
	{"telnet <<E\nquit\n\nE", "? 0 ? 0 0", "0 0 ? 0 0"},
	{`(echo; sleep 1) | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`printf '\035\nquit\n' | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`for i in 1 2; do echo | telnet || exit; done`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`sleep 3 | timeout 2 telnet`, "0 124 1 124 124", "0 124 ? 124 124"},
	{`yes | timeout 2 telnet`, "1 1 1 124 124", "? ? ? 124 124"},
}

func TestShellIdiomsExitAsTheyDoWithClassicTelnet(t *testing.T) {
	t.Parallel()
	for _, idiom := range idioms {
		for client, statuses := range map[string]string{pathOf(t, lean): idiom.gotelnet, rig.Need(t, "inetutils-telnet"): idiom.inetutils} {
			parallel(t, filepath.Base(client)+" "+idiom.line, func(t *testing.T) {
				var runs []*rig.Process
				for _, server := range idiomServers {
					line := strings.Replace(idiom.line, "telnet", client+" 127.0.0.1 "+serveForever(t, server.serve), 1)
					runs = append(runs, start(t, rig.Program{Path: "/bin/sh"}, "-c", line))
				}
				for i, want := range strings.Fields(statuses) {
					if got := strconv.Itoa(runs[i].Status()); got != want && want != "?" {
						t.Errorf("a server that %s: status %s, want %s: %s", idiomServers[i].name, got, want, runs[i].Err.All())
					}
				}
			})
		}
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
