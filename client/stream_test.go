package client

import (
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/negotiation"
)

func opened(t *testing.T) (*Stream, net.Conn) {
	listener, port := listen(t)
	s, err := Open(t.Context(), "127.0.0.1", port, Config{})
	must(t, err)
	server, err := listener.Accept()
	must(t, err)
	t.Cleanup(func() { _, _, _ = server.Close(), s.Close(), s.Wait() })
	return s, server
}

func TestOpenRefusesABadConfigBeforeDialling(t *testing.T) {
	for want, cfg := range map[string]Config{
		`"klingon"`: {Encoding: "klingon"}, "ReadSize": {ReadSize: -1}, "KeepAlive": {KeepAlive: -1}, "Editing": {Editing: 9},
		"Raw": {Raw: true, Negotiate: true}, "ASCII": {Profile: negotiation.Profile{Location: "a\nb"}},
	} {
		dialer := Dialer{Trying: func(netip.Addr) { t.Error("it dialled") }}
		if _, err := dialer.Open(t.Context(), "127.0.0.1", 1, cfg); !Permanent(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func TestAStreamGoesOnAfterItsDeadlinesPass(t *testing.T) {
	s, server := opened(t)
	must(t, s.SetDeadline(time.Now().Add(20*time.Millisecond)))
	_, readErr := s.Read(make([]byte, 1))
	_, writeErr := s.Write(make([]byte, 64<<20))
	if !os.IsTimeout(readErr) || !os.IsTimeout(writeErr) {
		t.Fatalf("Read gives %v and Write %v", readErr, writeErr)
	}
	must(t, s.SetDeadline(time.Time{}))
	_, err := io.WriteString(server, "a\xff\xf1b")
	must(t, errors.Join(err, server.(*net.TCPConn).CloseWrite()))
	if got, err := io.ReadAll(s); string(got) != "ab" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestClosingAStreamDeliversItsInput(t *testing.T) {
	s, server := opened(t)
	go func() {
		_, _ = s.Write(make([]byte, 8<<20))
		_ = s.Close()
	}()
	if n, _ := io.Copy(io.Discard, server); n != 8<<20 {
		t.Errorf("%d bytes arrived", n)
	}
	if _, err := s.Read(make([]byte, 1)); !errors.Is(err, net.ErrClosed) {
		t.Errorf("Read gives %v", err)
	}
}

func TestCloseThenWaitNeverHangs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, started := range []bool{false, true} {
			ours, theirs := net.Pipe()
			unread, out := io.Pipe()
			s := NewSession(ours, out, Config{})
			if started {
				s.Start()
				_, _ = io.WriteString(theirs, "stuck")
				synctest.Wait()
			}
			must(t, s.Close())
			if err := s.Wait(); !errors.Is(err, ErrClosed) {
				t.Errorf("started=%v: %v", started, err)
			}
			must(t, unread.Close())
		}
	})
}
