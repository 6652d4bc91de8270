package client

import (
	"bytes"
	"errors"
	"io"
	"net"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/goleak"
)

// Every test must leave no goroutine behind.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// patience ends a test that would otherwise wait for ever.
const patience = 20 * time.Second

func same[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func is(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("the error is %v, want %v", err, want)
	}
}

func holds(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

func listen(t testing.TB) (net.Listener, uint16) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener, listener.Addr().(*net.TCPAddr).AddrPort().Port()
}

// bothEnds returns the two ends of a new loopback connection.
func bothEnds(t testing.TB) (conn *Conn, server net.Conn) {
	listener, port := listen(t)
	conn, err := new(Dialer).Dial(t.Context(), "127.0.0.1", port)
	must(t, err)
	server, err = listener.Accept()
	must(t, err)
	return conn, server
}

func connected(t testing.TB, out io.Writer, cfg Config) (*Session, net.Conn) {
	conn, server := bothEnds(t)
	s := NewSession(conn, out, cfg)
	s.Start()
	t.Cleanup(func() { _, _, _ = s.Close(), server.Close(), s.Wait() })
	return s, server
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestCloseEndsEveryGoroutineWhateverItWaitsFor(t *testing.T) {
	for name, cfg := range map[string]Config{
		"queued": {KeepAlive: time.Millisecond, Negotiate: true},
		"paced":  {CharDelay: time.Hour},
	} {
		t.Run(name, func(t *testing.T) {
			s, server := connected(t, io.Discard, cfg)
			s.Pause()
			_, err := io.WriteString(server, "held")
			must(t, err)
			must(t, s.Type(make([]byte, 15<<20)))
			blocked := make(chan error)
			go func() {
				_, err := s.Write([]byte("more"))
				blocked <- err
			}()
			must(t, s.Close())
			if written, ended := <-blocked, s.Wait(); !errors.Is(written, ErrClosed) || !errors.Is(ended, ErrClosed) {
				t.Errorf("Write gives %v and Wait %v", written, ended)
			}
		})
	}
}

func TestAPanicOrFailureOfTheOutputBecomesAnError(t *testing.T) {
	for want, out := range map[string]writerFunc{
		"internal error: boom":     func([]byte) (int, error) { panic("boom") },
		"cannot write output: EOF": func([]byte) (int, error) { return 0, io.EOF },
	} {
		s, server := connected(t, out, Config{})
		_, err := io.WriteString(server, "x")
		must(t, err)
		if err := s.Wait(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestASessionRunsOnAnyConn(t *testing.T) {
	ours, theirs := net.Pipe()
	s := NewSession(ours, io.Discard, Config{})
	s.Start()
	_, err := io.WriteString(s, "a\r")
	must(t, err)
	go func() { _, _ = s.Flush(t.Context()), s.Close() }()
	if got, _ := io.ReadAll(theirs); string(got) != "a\r\x00" {
		t.Errorf("got %q", got)
	}
}

// roundTrip returns a function that sends text to an echo server and awaits it.
func roundTrip(t testing.TB, text []byte) func() {
	arrived := make(chan struct{})
	s, server := connected(t, writerFunc(func(p []byte) (int, error) {
		if p[len(p)-1] == '$' {
			arrived <- struct{}{}
		}
		return len(p), nil
	}), Config{})
	go func() { _, _ = io.Copy(struct{ io.Writer }{server}, struct{ io.Reader }{server}) }()
	text = append(text, '$')
	return func() {
		_, _ = s.Write(text) // a failure shows as a hang
		<-arrived
	}
}

func TestNeitherPathAllocates(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("every write starts a goroutine there")
	}
	if n := testing.AllocsPerRun(200, roundTrip(t, bytes.Repeat([]byte("line \xff\r\x00\n"), 100))); n != 0 {
		t.Errorf("%v allocations per round trip", n)
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	text := bytes.Repeat([]byte("a line of some forty characters, or so\n"), 3000)
	trip := roundTrip(b, text)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		trip()
	}
}

func TestSocketOptionsNeedASocket(t *testing.T) {
	pipe, _ := net.Pipe()
	holds(t, adopt(pipe).SetDebug(true), "no socket")
	is(t, KeepUrgentInline(new(net.TCPConn)), syscall.EINVAL)
}
