package e2e

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func inputFile(t *testing.T, content string) *os.File {
	f, err := os.Open(filepath.Join(rig.Home(t, "input", content), "input"))
	rig.Check(t, err)
	return f
}

func TestAllInputReachesASlowChattyServer(t *testing.T) {
	t.Parallel()
	text := strings.Repeat("0123456789abcde\n", 1<<19)
	for name, input := range map[string]string{"at the end of input": text, "at quit": text + "\x1dquit\n"} {
		parallel(t, name, func(t *testing.T) {
			p, conn := dial(t, rig.Program{Stdin: inputFile(t, input)}, "--linger", "0")
			var total int64
			for err := error(nil); err == nil; time.Sleep(time.Millisecond) {
				var n int64
				n, err = io.CopyN(io.Discard, conn, 32<<10)
				total += n
				_, _ = io.WriteString(conn, "ok\r\n")
			}
			rig.Equal(t, "bytes received", total, 17<<19)
			p.Exit(0)
		})
	}
}

func flood(conn net.Conn, unit string) {
	for block := strings.Repeat(unit, 32<<10/len(unit)+1); ; {
		if _, err := io.WriteString(conn, block); err != nil {
			return
		}
	}
}

func TestTimeLimitsHoldWhateverIsBlocked(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"--timeout", "--idle-timeout"} {
		for _, blocked := range []string{"stdin", "socket", "stdout"} {
			if flag == "--idle-timeout" && blocked == "stdout" { // That is the reader's pause, and not the server's.
				continue
			}
			parallel(t, flag+" "+blocked, func(t *testing.T) {
				var how rig.Program
				switch blocked {
				case "socket":
					how.Stdin, _ = os.Open("/dev/zero")
				case "stdout":
					_, how.Stdout = rig.Pipe(t)
				}
				p, conn := dial(t, how, "-q", flag, "2")
				if blocked == "stdout" {
					go flood(conn, "x")
				}
				p.Exit(124)
				rig.Contains(t, p.Err.Rest(), flag)
			})
		}
	}
}

func TestAClosedStdoutEndsTheRunQuietly(t *testing.T) {
	t.Parallel()
	r, w := rig.Pipe(t)
	p, conn := dial(t, rig.Program{Stdout: w})
	rig.Check(t, r.Close())
	go flood(conn, "line\r\n")
	p.Exit(0)
	rig.Equal(t, "stderr", p.Err.Rest(), "")
}

func TestAFullDiskIsAnError(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	rig.Check(t, err)
	p, server := connect(t, rig.Program{Stdout: full}, "-q")
	server.Send("data")
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "No space left on device")
}

func TestASlowReaderOfStdoutGetsEverything(t *testing.T) {
	t.Parallel()
	r, w := rig.Pipe(t)
	data := noise(8 << 20)
	p, server := connect(t, rig.Program{Stdout: w}, "-q", "--raw", "--linger", "300ms")
	go func() { _, _ = io.WriteString(server.Conn, data) }()
	first := make([]byte, 1)
	_, err := r.Read(first)
	rig.Check(t, err)
	p.EndInput()
	time.Sleep(time.Second) // longer than the linger: blocked is not quiet
	rig.Same(t, "output is whole", string(first)+rig.Collect(t, "stdout", r).Rest(), data)
	p.Exit(0)
}
