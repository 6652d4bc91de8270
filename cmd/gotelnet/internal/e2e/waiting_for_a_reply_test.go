package e2e

import (
	"bufio"
	"io"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAPipeWaitsForItsAnswer(t *testing.T) {
	t.Parallel()
	const pause = 1500 * time.Millisecond // It is longer than the quiet that ends a reply.
	say := func(conn net.Conn, text string) { _, _ = io.WriteString(conn, text) }
	drain := func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) }
	for name, c := range map[string]struct {
		serve  func(conn *net.TCPConn, done <-chan struct{})
		flags  []string
		status int
		want   string
	}{
		"a slow reply": {want: "one\n", serve: func(conn *net.TCPConn, _ <-chan struct{}) {
			time.Sleep(pause)
			say(conn, "one\n")
			drain(conn)
		}},
		"a reply that pauses": {want: "one\ntwo\n", serve: func(conn *net.TCPConn, _ <-chan struct{}) {
			say(conn, "one\n")
			drain(conn)
			say(conn, "two\n")
		}},
		"a close by a reset": {want: "one\n", serve: func(conn *net.TCPConn, _ <-chan struct{}) {
			say(conn, "one\n")
			drain(conn)
			time.Sleep(pause)
			_ = conn.SetLinger(0)
		}},
		"no answer, and a close": {
			flags: []string{"--expect-timeout", "3"},
			serve: func(conn *net.TCPConn, _ <-chan struct{}) { drain(conn) },
		},
		"neither an answer nor a close": {
			flags: []string{"--expect-timeout", "1"}, status: 124,
			serve: func(_ *net.TCPConn, done <-chan struct{}) { <-done },
		},
		"--linger": {flags: []string{"--linger", "1"}, serve: func(conn *net.TCPConn, _ <-chan struct{}) {
			drain(conn)
			say(conn, "late\n")
		}},
	} {
		parallel(t, name, func(t *testing.T) {
			port := serveForever(t, func(conn *net.TCPConn, done <-chan struct{}) {
				_, _ = bufio.NewReader(conn).ReadString('\n')
				c.serve(conn, done)
			})
			p := start(t, rig.Program{Stdin: inputFile(t, "ask\n")}, append(c.flags, "-q", "127.0.0.1", port)...)
			p.Exit(c.status)
			rig.Equal(t, "stdout", p.Out.Rest(), c.want)
		})
	}
}

func TestEveryLineThatIsPipedToAShellRuns(t *testing.T) {
	t.Parallel()
	for _, shell := range []string{"bash", "dash"} {
		for _, end := range []string{"", "exit\n"} {
			parallel(t, shell+" "+end, func(t *testing.T) {
				daemon, address := shellDaemon(t, shell, "")
				done := filepath.Join(t.TempDir(), "done")
				p := start(t, rig.Program{Stdin: inputFile(t, "true\nsleep 2\ntouch "+done+"\n"+end)}, address...)
				daemon.Answer()
				p.Exit(0)
				_, err := os.Stat(done)
				rig.Check(t, err)
			})
		}
		parallel(t, shell+" is not back", func(t *testing.T) {
			daemon, address := shellDaemon(t, shell, "")
			p := start(t, onPipes, append(address, "--expect-timeout", "2")...)
			daemon.Answer()
			p.Out.Await("sh> ")
			p.Type("true\nsleep 60\n")
			p.EndInput()
			p.Exit(124)
			rig.Contains(t, p.Err.Rest(), "not every line has had its prompt")
		})
	}
}

func TestPipedDataCannotStartAProgram(t *testing.T) {
	t.Parallel()
	for _, command := range []string{
		"!echo >x", "! echo >x", "pipe echo >x", "upload input", "download", "set proxy-command echo >x",
		"set password-command echo >x", "set on-connect x",
	} {
		parallel(t, command, func(t *testing.T) {
			home := rig.Home(t)
			p, _ := connect(t, rig.Program{Home: home, Stdin: inputFile(t, "data\x1d"+command+"\nquit\n")}, "-q")
			p.Exit(1)
			rig.Contains(t, p.Err.Rest(), "may not start a program")
			_, err := os.Stat(filepath.Join(home, "x"))
			rig.Equal(t, "nothing has run", os.IsNotExist(err), true)
		})
	}
	parallel(t, "open", func(t *testing.T) {
		server := rig.Listen(t)
		const again = "--proxy-command 'echo >x' " + "127.0.0.1 1\n"
		for _, open := range []string{"open " + again, "open\n" + again} {
			input := "open " + server.Host + " " + server.Port + "\ndata\x1dclose\n" + open
			p := start(t, rig.Program{Stdin: inputFile(t, input)})
			server.Peer()
			p.Exit(1)
			rig.Contains(t, p.Err.Rest(), "may not start a program")
		}
	})
	parallel(t, "with -e", func(t *testing.T) {
		p, _ := connect(t, rig.Program{Stdin: inputFile(t, "\x1d!echo ran>x\n\x1dquit\n")}, "-q", "-e", "^]")
		p.Exit(0)
		rig.Contains(t, p.File("x"), "ran")
	})
}
