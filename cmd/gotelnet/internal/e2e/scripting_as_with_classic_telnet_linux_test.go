package e2e

import (
	"io"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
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
// docs/reference.md gives the reason for each difference. A ? is not checked, because on a busy
// machine it depends on which end was quicker.
var idioms = []struct{ line, gotelnet, inetutils string }{
	{`echo | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`telnet </dev/null`, "0 0 1 0 0", "0 0 ? 0 0"},
	{`printf '\n\n\n' | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`echo quit | telnet`, "? 0 ? 0 124", "0 0 ? 0 0"},
	{"telnet <<E\nquit\n\nE", "? 0 ? 0 124", "0 0 ? 0 0"},
	{`(echo; sleep 1) | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`printf '\035\nquit\n' | telnet`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`for i in 1 2; do echo | telnet || exit; done`, "0 0 ? 0 0", "0 0 ? 0 0"},
	{`sleep 3 | timeout 2 telnet`, "0 124 1 124 124", "0 124 ? 124 124"},
	{`yes | timeout 2 telnet`, "? ? ? 124 124", "? ? ? 124 124"},
}

func TestShellIdiomsExitAsTheyDoWithClassicTelnet(t *testing.T) {
	t.Parallel()
	for _, idiom := range idioms {
		for client, statuses := range map[string]string{
			lean(t):                         idiom.gotelnet,
			rig.Need(t, "inetutils-telnet"): idiom.inetutils,
		} {
			parallel(t, filepath.Base(client)+" "+idiom.line, func(t *testing.T) {
				wants, runs := strings.Fields(statuses), map[int]*rig.Process{}
				for i, server := range idiomServers {
					if wants[i] == "?" {
						continue
					}
					// No clock may race a server that ends the run itself, or a busy machine would decide the status.
					line, command := idiom.line, client+" 127.0.0.1 "+serveForever(t, server.serve)
					if wants[i] != "124" {
						line = strings.Replace(line, "timeout 2 ", "", 1)
					}
					if server.name == "resets" && client == lean(t) {
						command += " --linger forever"
					}
					if client == lean(t) && strings.Contains(line, "quit") {
						command += " --expect-timeout 2" // Text that gets no answer is waited for.
					}
					runs[i] = start(t, rig.Program{Path: "/bin/sh"}, "-c", strings.Replace(line, "telnet", command, 1))
				}
				for i, p := range runs {
					if got := strconv.Itoa(p.Status()); got != wants[i] {
						t.Errorf("a server that %s: status %s, want %s: %s",
							idiomServers[i].name, got, wants[i], p.Err.All())
					}
				}
			})
		}
	}
}
