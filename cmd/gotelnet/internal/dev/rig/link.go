package rig

import (
	"bytes"
	"io"
	"net"
	"testing"
	"time"
)

// Link is a network path with faults.
type Link struct {
	RoundTrip time.Duration
	// Down and Up, if not nil, may change each piece that the server or the client sends.
	Down, Up func(piece []byte) []byte
}

// To relays each connection to a loopback port, and returns the port to call instead.
func (l Link) To(t testing.TB, port string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", "127.0.0.1:"+port)
			if err != nil {
				_ = near.Close()
				continue
			}
			go l.carry(far, near, l.Up)
			go l.carry(near, far, l.Down)
		}
	}()
	_, number, _ := net.SplitHostPort(listener.Addr().String())
	return number
}

func (l Link) carry(to io.WriteCloser, from io.Reader, change func([]byte) []byte) {
	type packet struct {
		due  time.Time
		data []byte
	}
	inFlight := make(chan packet, 1<<10)
	defer close(inFlight)
	go func() {
		for p := range inFlight {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.data) // The reader of the other direction notices a close.
		}
		_ = to.Close()
	}()
	for buffer := make([]byte, 4<<10); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		data := bytes.Clone(buffer[:n])
		if change != nil {
			data = change(data)
		}
		inFlight <- packet{time.Now().Add(l.RoundTrip / 2), data}
	}
}
