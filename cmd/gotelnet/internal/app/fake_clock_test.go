package app

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/dial"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
)

// fakeRun is a whole run of a script on a fake clock. The end of a script is like the end of stdin.
type fakeRun struct {
	flags, script string
	// serve plays the server for one connection, which is closed when it returns.
	serve func(server net.Conn)
	// refusals is how many attempts to connect fail first.
	refusals int
	// readerPause is how long the reader of stdout takes over the first write.
	readerPause time.Duration
	// terminateAfter, if not 0, is when the program gets SIGTERM.
	terminateAfter time.Duration
}

type fakeResult struct {
	status         report.Status
	took           time.Duration
	stdout, stderr string
	attempts       []time.Duration // when each began
}

// slowReader is a stream of the program's.
type slowReader struct {
	mu    sync.Mutex
	pause time.Duration
	text  bytes.Buffer
}

func (r *slowReader) Write(p []byte) (int, error) {
	r.mu.Lock()
	pause := r.pause
	r.pause = 0
	r.mu.Unlock()
	time.Sleep(pause)
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.text.Write(p)
}

func (*slowReader) End() {}

func (f fakeRun) play(t *testing.T) (result fakeResult) {
	path := filepath.Join(rig.Home(t, "s", f.script), "s")
	inv, err := cli.Parse(append(strings.Fields(f.flags), "-c", "--script", path, "host", "2000"))
	rig.Check(t, err)
	stdout, stderr := &slowReader{pause: f.readerPause}, new(slowReader)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		printer, start := new(report.Printer), time.Now()
		a, err := newApp(ctx, inv, printer)
		rig.Check(t, err)
		printer.Stdout, printer.Stderr, printer.News = stdout, stderr, stderr
		a.stages.stamps.To = output.Timed{Sink: stdout, Pauses: a.stages.pauses}
		a.dial = func(_ *dial.Dialer, _ context.Context, _ address.Target) (*client.Conn, error) {
			result.attempts = append(result.attempts, time.Since(start))
			if len(result.attempts) <= f.refusals {
				return nil, syscall.ECONNREFUSED
			}
			near, far := net.Pipe()
			go func() {
				f.serve(far)
				_ = far.Close()
			}()
			return &client.Conn{Conn: near}, nil
		}
		signals := make(chan os.Signal, 1)
		if f.terminateAfter > 0 {
			time.AfterFunc(f.terminateAfter, func() { signals <- syscall.SIGTERM })
		}
		result.status = a.supervise(cancel, signals).exit(printer)
		result.took = time.Since(start).Round(10 * time.Millisecond)
		time.Sleep(2 * time.Hour) // The server and the reader of stdout come to their end.
	})
	result.stdout, result.stderr = stdout.text.String(), stderr.text.String()
	return result
}

func (r fakeResult) check(t *testing.T, status report.Status, took time.Duration) {
	t.Helper()
	rig.Equal(t, "the status, after "+r.stderr, r.status, status)
	rig.Equal(t, "the time", r.took, took)
}

// saying returns a server that takes any input, says each text after a pause, and then stays.
func saying(pause time.Duration, texts ...string) func(net.Conn) {
	return func(server net.Conn) {
		go func() {
			for _, text := range texts {
				time.Sleep(pause)
				_, _ = io.WriteString(server, text)
			}
		}()
		_, _ = io.Copy(io.Discard, server)
	}
}

// arrivals returns a server that notes each read, and when it came.
func arrivals(notes *[]string) func(net.Conn) {
	return func(server net.Conn) {
		for start, buffer := time.Now(), make([]byte, 100); ; {
			n, err := server.Read(buffer)
			if err != nil {
				return
			}
			*notes = append(*notes, fmt.Sprintf("%v %q", time.Since(start).Round(10*time.Millisecond), buffer[:n]))
		}
	}
}
