package client

import (
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"sync/atomic"
	"syscall"
	"time"

	"gotelnet/negotiation"

	"gotelnet/locate"

	"gotelnet/client/internal/proxy"
	"gotelnet/client/internal/sockopt"
)

// Conn is a connection made by a Dialer.
type Conn struct {
	net.Conn
	transport net.Conn        // what lies under TLS
	socket    *sockopt.Socket // the transport's, if it has one
	direct    bool            // the transport is TCP straight to the server
	sent      atomic.Int64    // bytes written to the transport, or being written
	early     string          // read while the handshake was being confirmed; a slice would make Conn incomparable
}

func newConn(transport net.Conn, direct bool) *Conn {
	c := &Conn{Conn: transport, transport: transport, direct: direct}
	if sc, ok := transport.(syscall.Conn); ok {
		if raw, err := sc.SyscallConn(); err == nil {
			c.socket = sockopt.New(raw)
		}
	}
	return c
}

// adopt lets a Session run on any net.Conn.
func adopt(conn net.Conn) *Conn {
	if c, ok := conn.(*Conn); ok {
		return c
	}
	_, tcp := conn.(*net.TCPConn)
	c := newConn(conn, tcp)
	c.direct = tcp && KeepUrgentInline(conn.(*net.TCPConn)) == nil
	return c
}

// LocalIP returns the address by which the server knows this machine. It is not
// valid for a proxy or a Unix socket, where the local address means nothing.
func (c *Conn) LocalIP() netip.Addr {
	if !c.direct {
		return netip.Addr{}
	}
	addr, _ := c.transport.LocalAddr().(*net.TCPAddr) // A nil one gives the zero address.
	return addr.AddrPort().Addr().Unmap()
}

// Route returns how the server is reached.
func (c *Conn) Route() locate.Route {
	if !c.direct {
		return locate.Route{Indirect: true}
	}
	server, _ := c.transport.RemoteAddr().(*net.TCPAddr) // A nil one gives the zero address.
	return locate.Route{Local: c.LocalIP(), Server: server.AddrPort().Addr().Unmap()}
}

// TLS returns the state of the TLS layer, if there is one.
func (c *Conn) TLS() (state tls.ConnectionState, ok bool) {
	if secure, ok := c.Conn.(*tls.Conn); ok {
		return secure.ConnectionState(), true
	}
	return state, false
}

// SetDebug sets the socket's SO_DEBUG option, which most systems keep for root.
func (c *Conn) SetDebug(on bool) error {
	if c.socket == nil {
		return errors.New("the connection has no socket")
	}
	value := 0
	if on {
		value = 1
	}
	return c.socket.Set(syscall.SOL_SOCKET, sockopt.Debug, value)
}

// Read reads the server's bytes.
func (c *Conn) Read(p []byte) (int, error) {
	if len(c.early) == 0 {
		return c.Conn.Read(p)
	}
	n := copy(p, c.early)
	c.early = c.early[n:]
	return n, nil
}

// Close closes the connection promptly, whatever the server does.
func (c *Conn) Close() error {
	if !c.plain() {
		defer time.AfterFunc(closeNotifyWait, func() { _ = c.transport.Close() }).Stop()
	}
	return c.Conn.Close()
}

func (c *Conn) isCommand() bool {
	_, is := c.transport.(*proxy.CommandConn)
	return is
}

func (c *Conn) plain() bool { return c.Conn == c.transport }

func (c *Conn) carriesUrgent() bool { return c.direct && c.plain() }

// tryWrite writes what the socket takes without waiting, which may be nothing.
func (c *Conn) tryWrite(p []byte, urgent bool) (int, error) {
	if c.socket == nil || !c.plain() {
		return 0, nil
	}
	n, err := c.socket.Write(p, urgent && c.carriesUrgent(), false)
	c.sent.Add(int64(n))
	return n, err
}

func (c *Conn) write(p []byte, urgent bool) (err error) {
	if c.plain() {
		c.sent.Add(int64(len(p)))
	}
	if urgent && c.carriesUrgent() {
		_, err = c.socket.Write(p, true, true)
	} else {
		_, err = c.Write(p)
	}
	return err
}

// urgentAhead reports whether urgent data has arrived and is not yet read.
// Reads stop at the urgent mark, so all that has been read lies before it.
func (c *Conn) urgentAhead() bool { return c.carriesUrgent() && c.socket.UrgentAhead() }

// unacknowledged returns how many bytes the system still holds for the peer.
func (c *Conn) unacknowledged() int64 {
	if _, tcp := c.transport.(*net.TCPConn); tcp {
		return c.socket.Unacknowledged()
	}
	if command, ok := c.transport.(*proxy.CommandConn); ok {
		return command.Unread()
	}
	return 0
}

// isReset reports whether err shows that the other end has reset the connection.
func isReset(err error) bool {
	const wsaAborted, wsaReset = syscall.Errno(10053), syscall.Errno(10054) // Windows has its own numbers
	return errors.Is(err, syscall.ECONNRESET) || errors.Is(err, wsaReset) || errors.Is(err, wsaAborted)
}

// KeepUrgentInline stops the system from taking a Synch's urgent byte out of the stream. A Session
// does this by itself. A Telnet server needs it too.
func KeepUrgentInline(conn *net.TCPConn) error {
	raw, err := conn.SyscallConn()
	if err != nil {
		return err
	}
	return negotiation.KeepUrgentInline(raw)
}
