package client

import (
	"bytes"
	"errors"
	"io"
	"net"
	"path/filepath"
	"testing"
	"time"

	"gotelnet/negotiation"

	"golang.org/x/sys/unix"
)

func TestSocketOptions(t *testing.T) {
	_, port := listen(t)
	conn, err := (&Dialer{TOS: 0x10, Bind: "127.0.0.5"}).Dial(t.Context(), "127.0.0.1", port)
	must(t, err)
	defer func() { _ = conn.Close() }()
	same(t, socketOption(t, conn, unix.IPPROTO_IP, unix.IP_TOS), 0x10)
	same(t, socketOption(t, conn, unix.SOL_SOCKET, unix.SO_KEEPALIVE), 1)
	same(t, socketOption(t, conn, unix.SOL_SOCKET, unix.SO_OOBINLINE), 1)
	if got := conn.LocalIP().String(); got != "127.0.0.5" {
		t.Errorf("connected from %s", got)
	}
}

func TestFlushFailsAfterAResetWithInputUnacknowledged(t *testing.T) {
	conn, server := bothEnds(t)
	s := NewSession(conn, io.Discard, Config{})
	s.Start()
	for conn.unacknowledged() < 64<<10 {
		_, err := s.Write(bytes.Repeat([]byte("x"), 16<<10))
		must(t, err)
	}
	must(t, server.Close())
	<-s.Done()
	if err := s.Flush(t.Context()); !errors.Is(err, ErrClosed) || s.Lost() == 0 {
		t.Errorf("Flush returned %v, with %d bytes lost", err, s.Lost())
	}
}

func socketOption(t *testing.T, conn *Conn, level, name int) (value int) {
	raw, err := conn.transport.(*net.TCPConn).SyscallConn()
	must(t, err)
	must(t, raw.Control(func(fd uintptr) { value, err = unix.GetsockoptInt(int(fd), level, name) }))
	must(t, err)
	return value
}

func TestALinkTimeoutSetsTheKeepaliveAndCanChange(t *testing.T) {
	s, _ := connected(t, io.Discard, Config{LinkTimeout: 30 * time.Second})
	same(t, socketOption(t, s.conn, unix.IPPROTO_TCP, unix.TCP_KEEPIDLE), 3)
	s.Configure(Config{LinkTimeout: 70 * time.Second})
	same(t, socketOption(t, s.conn, unix.IPPROTO_TCP, unix.TCP_KEEPIDLE), 7)
}

func TestSetDebugWorksOrSaysWhyNot(t *testing.T) {
	s, _ := connected(t, io.Discard, Config{})
	if err := s.conn.SetDebug(true); err != nil {
		is(t, err, unix.EACCES)
		return
	}
	same(t, socketOption(t, s.conn, unix.SOL_SOCKET, unix.SO_DEBUG), 1)
}

func TestAProxyCommandIsGivenTheAddressInFull(t *testing.T) {
	conn, err := (&Dialer{ProxyCommand: "echo %h"}).Dial(t.Context(), "127.1", 23)
	must(t, err)
	text, err := io.ReadAll(conn)
	must(t, errors.Join(err, conn.Close()))
	same(t, string(text), "127.0.0.1\n")
}

func TestInputThatAProxyCommandHasNotReadIsNotDelivered(t *testing.T) {
	conn, err := (&Dialer{ProxyCommand: "exec sleep 600"}).Dial(t.Context(), "far", 23)
	must(t, err)
	_, err = io.WriteString(conn, "text")
	must(t, err)
	same(t, conn.unacknowledged(), 4)
	must(t, conn.Close())
}

func TestInputInAUnixSocketIsDelivered(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s")
	listener, err := net.Listen("unix", path)
	must(t, err)
	conn, err := (&Dialer{Unix: path}).Dial(t.Context(), "", 0)
	must(t, err)
	_, err = io.WriteString(conn, "text")
	same(t, conn.unacknowledged(), 0)
	must(t, errors.Join(err, conn.Close(), listener.Close()))
}

func TestALinkIsWatchedByDefault(t *testing.T) {
	s, _ := connected(t, io.Discard, Config{})
	s.Negotiate(func(*negotiation.Engine) { same(t, s.linkTimer != nil, true) })
}

func TestTheWriteThatMeetsAResetKeepsItsError(t *testing.T) {
	conn, server := bothEnds(t)
	s := NewSession(conn, io.Discard, Config{})
	must(t, errors.Join(server.(*net.TCPConn).SetLinger(0), server.Close()))
	for err := error(nil); err == nil; {
		err = s.Type([]byte("x"))
	}
	s.Start()
	same(t, isReset(s.Wait()), true)
}
