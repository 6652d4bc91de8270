package client

import (
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"slices"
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
		`"klingon"`: {Encoding: "klingon"},
		"ReadSize":  {ReadSize: -1},
		"KeepAlive": {KeepAlive: -1},
		"Editing":   {Editing: 9},
		"Signals":   {Signals: 9},
		"Raw":       {Raw: true, Negotiate: true},
		"ASCII":     {Profile: negotiation.Profile{Location: "a\nb"}},
	} {
		dialer := Dialer{Trying: func(netip.Addr) { t.Error("it dialled") }}
		if _, err := dialer.Open(t.Context(), "127.0.0.1", 1, cfg); !Permanent(err) ||
			!strings.Contains(err.Error(), want) {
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

func TestASessionWithABadConfigSendsNothing(t *testing.T) {
	bad := Config{Negotiate: true, Profile: negotiation.Profile{Location: "a\nb"}}
	for _, first := range []Config{bad, {}} {
		s, server := connected(t, io.Discard, first)
		if !first.Negotiate {
			s.Configure(bad)
		}
		if err := s.Wait(); !Permanent(err) || !strings.Contains(err.Error(), "ASCII") {
			t.Errorf("Wait gives %v", err)
		}
		if sent, _ := io.ReadAll(server); len(sent) > 0 {
			t.Errorf("it sent %q", sent)
		}
	}
}

func TestAWriteDeadlineHoldsForEveryWriter(t *testing.T) {
	s, _ := opened(t)
	must(t, s.SetWriteDeadline(time.Now().Add(100*time.Millisecond)))
	const writers = 16
	results := make(chan error)
	for range writers {
		go func() {
			_, err := s.Write(make([]byte, 64<<20))
			results <- err
		}()
	}
	for range writers {
		if err := <-results; !os.IsTimeout(err) {
			t.Errorf("Write gives %v", err)
		}
	}
}

func TestAStreamSendsItsSizeLocationAndBreak(t *testing.T) {
	s, server := opened(t)
	receives := func(want string) {
		t.Helper()
		got := make([]byte, len(want))
		if _, err := io.ReadFull(server, got); err != nil || string(got) != want {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	}
	sends := func(wire string) {
		t.Helper()
		_, err := io.WriteString(server, wire)
		must(t, err)
	}
	number := negotiation.TTYLocNumber{Line: 3}
	must(t, errors.Join(s.Resize(80, 24), s.SetLocation(Location{Text: "Lab", TTYLoc: &number})))
	sends(do(negotiation.WindowSize))
	receives(will(negotiation.WindowSize) + sub(negotiation.WindowSize, "\x00\x50\x00\x18"))
	receives(will(negotiation.SendLocation) + will(negotiation.TTYLoc))
	sends(do(negotiation.TTYLoc))
	receives(sub(negotiation.TTYLoc, string([]byte{8: 3})))

	number.Line = 4
	must(t, errors.Join(s.Resize(100, 30), s.SetLocation(Location{Text: "Lab", TTYLoc: &number}), s.Break()))
	receives(sub(negotiation.WindowSize, string([]byte{0, 100, 0, 30})))
	receives(sub(negotiation.TTYLoc, string([]byte{8: 4})))
	receives(command(negotiation.BRK))

	sends(do(negotiation.SendLocation))
	receives(sub(negotiation.SendLocation, "Lab"))
	must(t, s.SetLocation(Location{Text: "Büro"}))
	receives(sub(negotiation.SendLocation, "Buro"))
	same(t, *s.Location().TTYLoc, number)
	must(t, s.WithholdLocation(negotiation.TTYLoc))
	receives(option(negotiation.WONT, negotiation.TTYLoc))
	same(t, s.Location(), Location{Text: "Buro"})

	if _, secure := s.TLS(); secure || s.Resize(-1, 1) == nil || s.Resize(1, 1<<16) == nil ||
		s.SetLocation(Location{Text: "\x1b"}) == nil {
		t.Error("a bad value was taken")
	}
	must(t, server.Close())
	must(t, s.Wait())
	if err := s.Break(); !errors.Is(err, ErrClosed) {
		t.Errorf("Break gives %v at the end", err)
	}
}

func TestAStreamReportsAReset(t *testing.T) {
	s, server := opened(t)
	must(t, server.(*net.TCPConn).SetLinger(0))
	must(t, server.Close())
	_, err := io.ReadAll(s)
	same(t, isReset(err), true)
}

func TestAClosedStreamRefusesEverything(t *testing.T) {
	s, _ := opened(t)
	must(t, s.Close())
	_, err := s.Write([]byte("x"))
	is(t, err, net.ErrClosed)
	is(t, s.Break(), net.ErrClosed)
}

func TestARawStreamCarriesDataButNoCommands(t *testing.T) {
	_, port := listen(t)
	s, err := Open(t.Context(), "127.0.0.1", port, Config{Raw: true})
	must(t, err)
	is(t, s.Break(), errRaw)
	must(t, s.Close())
}

func TestAStreamMayOpenTheNegotiation(t *testing.T) {
	listener, port := listen(t)
	s, err := Open(t.Context(), "127.0.0.1", port, Config{Negotiate: true})
	must(t, err)
	server, err := listener.Accept()
	must(t, err)
	first := make([]byte, 1)
	_, err = server.Read(first)
	must(t, errors.Join(err, s.Close(), server.Close()))
	same(t, negotiation.Command(first[0]), negotiation.IAC)
}

func TestClosingAStreamReportsInputThatDidNotGo(t *testing.T) {
	withDeafServer(t, Config{}, func(t *testing.T, p *pair) {
		output, _ := net.Pipe()
		p.types("text")
		holds(t, (&Stream{session: p.Session, output: output}).Close(), "did not reach the server")
	})
}

func TestWritesAtOnceDoNotInterleave(t *testing.T) {
	s, server := opened(t)
	const size = 8 << 20
	for _, letter := range []string{"a", "b"} {
		go func() { _, _ = io.WriteString(s, strings.Repeat(letter, size)) }()
	}
	got := make([]byte, 2*size)
	_, err := io.ReadFull(server, got)
	must(t, err)
	if runs := slices.Compact(got); len(runs) != 2 {
		t.Errorf("the two writes came in %d parts", len(runs))
	}
}

func TestADeadlineCannotBeSetAfterClose(t *testing.T) {
	s, _ := opened(t)
	must(t, s.Close())
	for _, set := range []func(time.Time) error{s.SetDeadline, s.SetReadDeadline, s.SetWriteDeadline} {
		if err := set(time.Now()); !errors.Is(err, net.ErrClosed) {
			t.Errorf("got %v, want %v", err, net.ErrClosed)
		}
	}
}
