package rig

import (
	"fmt"
	"io"
	"net"
	"testing"
	"time"
)

// Server is a listener on loopback whose connections a test plays by hand.
type Server struct {
	net.Listener
	Host, Port string

	t        testing.TB
	accepted chan net.Conn
}

// Listen starts a Server on a free port of 127.0.0.1.
func Listen(t testing.TB) *Server { return ListenOn(t, "tcp", "127.0.0.1:0") }

// ListenOn starts a Server on any local address.
func ListenOn(t testing.TB, network, address string) *Server {
	t.Helper()
	listener, err := net.Listen(network, address)
	Check(t, err)
	return Serve(t, listener)
}

// Serve makes a Server of a listener, and closes it with the test.
func Serve(t testing.TB, listener net.Listener) *Server {
	s := &Server{Listener: listener, t: t, accepted: make(chan net.Conn, 64)}
	s.Host, s.Port, _ = net.SplitHostPort(listener.Addr().String()) // a Unix socket has neither
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			s.accepted <- conn
		}
	}()
	return s
}

// Conn waits for a client and returns the bare connection, which nothing reads.
func (s *Server) Conn() net.Conn {
	s.t.Helper()
	select {
	case conn := <-s.accepted:
		s.t.Cleanup(func() { _ = conn.Close() })
		return conn
	case <-time.After(Timeout):
		s.t.Fatal("no client connected")
		return nil
	}
}

// ServeEach calls serve for one client after another, on another goroutine, until the test ends.
func (s *Server) ServeEach(serve func(net.Conn)) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	s.t.Cleanup(func() {
		close(stop)
		<-stopped
	})
	go func() {
		defer close(stopped)
		for {
			select {
			case conn := <-s.accepted:
				serve(conn)
			case <-stop:
				return
			}
		}
	}()
}

// Peer is the server's end of a connection, with all that the client sends.
type Peer struct {
	*Stream
	Conn net.Conn
}

// Peer waits for a client.
func (s *Server) Peer() *Peer {
	s.t.Helper()
	return NewPeer(s.t, s.Conn())
}

// NewPeer starts collecting what arrives on conn, urgent data included.
func NewPeer(t testing.TB, conn net.Conn) *Peer {
	keepUrgentInline(conn)
	return &Peer{Collect(t, "wire", conn), conn}
}

// Send writes to the client.
func (p *Peer) Send(data string) {
	p.t.Helper()
	_, err := io.WriteString(p.Conn, data)
	Check(p.t, err)
}

// Exchange sends one thing and expects another, and nothing more, in return. Both are words for Telnet.
func (p *Peer) Exchange(send, want string) {
	p.t.Helper()
	Equal(p.t, "answer to "+send, p.Ask(Telnet(send)), Telnet(want))
}

// Ask sends data and returns all that the client has said by the time it has
// dealt with it. A timing mark shows when that is.
func (p *Peer) Ask(data string) string {
	p.t.Helper()
	p.Send(data + Telnet("DO TIMING-MARK"))
	return p.Await(Telnet("WILL TIMING-MARK"))
}

// CharacterMode offers to echo and to suppress go-aheads.
func (p *Peer) CharacterMode() {
	p.t.Helper()
	p.Exchange("WILL ECHO, WILL SGA", "DO ECHO, DO SGA")
}

// Close hangs up in good order, even with input unread.
func (p *Peer) Close() {
	if half, ok := p.Conn.(interface{ CloseWrite() error }); ok {
		_ = half.CloseWrite()
	}
}

// Reset breaks the connection.
func (p *Peer) Reset() {
	_ = p.Conn.(*net.TCPConn).SetLinger(0)
	_ = p.Conn.Close()
}

// Call connects from a loopback address to the program's own listener.
func Call(t testing.TB, from, address string) *Peer {
	t.Helper()
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(from)}}
	conn, err := dialer.Dial("tcp", address)
	Check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return NewPeer(t, conn)
}

// Listen opens the port until the Server is closed; it stays reserved after that.
func (p *Port) Listen() *Server {
	var listener net.Listener
	var err error
	// A program that another test is starting holds a copy of the last listener until its exec.
	Eventually(p.t, func() string { return fmt.Sprint("the port to be free: ", err) }, func() bool {
		listener, err = net.Listen("tcp", "127.0.0.1:"+p.Number)
		return err == nil
	})
	return Serve(p.t, listener)
}
