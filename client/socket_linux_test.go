package client

import (
	"bytes"
	"errors"
	"io"
	"net"
	"testing"

	"golang.org/x/sys/unix"
)

func TestSocketOptions(t *testing.T) {
	_, port := listen(t)
	conn, err := (&Dialer{TOS: 0x10, Bind: "127.0.0.5"}).Dial(t.Context(), "127.0.0.1", port)
	must(t, err)
	defer func() { _ = conn.Close() }()
	raw, err := conn.transport.(*net.TCPConn).SyscallConn()
	must(t, err)
	must(t, raw.Control(func(fd uintptr) {
		for _, o := range [][3]int{{unix.IPPROTO_IP, unix.IP_TOS, 0x10}, {unix.SOL_SOCKET, unix.SO_KEEPALIVE, 1}, {unix.SOL_SOCKET, unix.SO_OOBINLINE, 1}} {
			if got, err := unix.GetsockoptInt(int(fd), o[0], o[1]); got != o[2] {
				t.Errorf("option %v is %d, %v", o[:2], got, err)
			}
		}
	}))
	if got := conn.LocalIP().String(); got != "127.0.0.5" {
		t.Errorf("connected from %s", got)
	}
}

func TestFlushFailsAfterAResetWithInputUnacknowledged(t *testing.T) {
	listener, port := listen(t)
	conn, err := new(Dialer).Dial(t.Context(), "127.0.0.1", port)
	must(t, err)
	server, err := listener.Accept()
	must(t, err)
	s := NewSession(conn, io.Discard, Config{})
	s.Start()
	for conn.unacknowledged() < 64<<10 {
		_, err = s.Write(bytes.Repeat([]byte("x"), 16<<10))
		must(t, err)
	}
	must(t, server.Close())
	<-s.Done()
	if err := s.Flush(t.Context()); !errors.Is(err, ErrClosed) || s.Lost() == 0 {
		t.Errorf("Flush returned %v, with %d bytes lost", err, s.Lost())
	}
}
