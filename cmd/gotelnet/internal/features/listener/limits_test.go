package listener

import (
	"io"
	"net"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// serveEcho starts a listener that admits a peer once it sends a byte. It answers y or n.
func serveEcho(t *testing.T, config Config) (*Limited, func() *rig.Peer) {
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	config.Serve = func(conn net.Conn, admit func() bool) {
		key := make([]byte, 1)
		if _, err := conn.Read(key); err != nil {
			return
		}
		switch {
		case key[0] == '!':
			panic("a bug")
		case admit():
			_, _ = io.WriteString(conn, "y")
			_, _ = io.Copy(io.Discard, conn)
		default:
			_, _ = io.WriteString(conn, "n")
		}
	}
	l := Start(socket, config)
	t.Cleanup(l.Close)
	return l, func() *rig.Peer { return rig.Call(t, "127.0.0.1", socket.Addr().String()) }
}

func TestAtMostMaxConnsAreServedAndCloseWaitsForThem(t *testing.T) {
	l, call := serveEcho(t, Config{AuthTimeout: time.Hour, MaxConns: 1})
	for _, want := range []string{"y", "n"} {
		peer := call()
		peer.Send("x")
		peer.Next(want)
	}
	rig.Equal(t, "active", l.Active(), 1)
	l.Close()
	rig.Equal(t, "active after Close", l.Active(), 0)
}

func TestAPeerThatNeverAuthenticatesIsDropped(t *testing.T) {
	_, call := serveEcho(t, Config{AuthTimeout: time.Millisecond, MaxConns: 1})
	rig.Equal(t, "data before the end", call().Rest(), "")
}

func TestAPanicIsReported(t *testing.T) {
	reported := make(chan error, 1)
	_, call := serveEcho(t, Config{AuthTimeout: time.Hour, OnPanic: func(err error) { reported <- err }})
	call().Send("!")
	rig.Contains(t, (<-reported).Error(), "a bug")
}
