// Package listener accepts connections from peers that have yet to authenticate. It limits how
// many there are and how long they may take. The X relay and sharing both use it.
package listener

import (
	"errors"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
)

// maxPending is how many connections may be waiting to authenticate.
const maxPending = 16

// Config sets the limits of a listener.
type Config struct {
	// A connection must authenticate within AuthTimeout. At most MaxConns are served at once.
	AuthTimeout time.Duration
	MaxConns    int
	// Serve talks to one peer, and the connection is closed when it returns. It calls admit once
	// the peer has authenticated. admit returns false if MaxConns are being served already.
	Serve func(conn net.Conn, admit func() bool)
	// OnPanic is told of a panic in Serve. Only that connection is dropped.
	OnPanic func(error)
}

// Limited owns a listener and every connection from it.
type Limited struct {
	config   Config
	listener net.Listener
	running  sync.WaitGroup

	mu      sync.Mutex
	pending []net.Conn // The oldest is first.
	active  map[net.Conn]bool
	closed  bool
}

// Start serves each connection from listener on a goroutine of its own, until Close.
func Start(listener net.Listener, config Config) *Limited {
	l := &Limited{config: config, listener: listener, active: map[net.Conn]bool{}}
	l.running.Go(l.accept)
	return l
}

func (l *Limited) accept() {
	for {
		conn, err := l.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			time.Sleep(100 * time.Millisecond) // The process is probably out of descriptors.
			continue
		}
		_ = conn.SetDeadline(time.Now().Add(l.config.AuthTimeout))
		l.addPending(conn)
		l.running.Go(func() {
			defer l.remove(conn)
			defer report.OnPanic(l.config.OnPanic)
			l.config.Serve(conn, func() bool { return l.admit(conn) })
		})
	}
}

// From returns the address of the other end of a TCP connection.
func From(conn net.Conn) netip.Addr {
	return conn.RemoteAddr().(*net.TCPAddr).AddrPort().Addr().Unmap()
}

// addPending drops an older connection if too many are pending. It prefers one from the same
// address, so that a peer which stalls cannot lock others out.
func (l *Limited) addPending(conn net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		_ = conn.Close()
	}
	if len(l.pending) == maxPending {
		sameAddress := slices.IndexFunc(l.pending, func(c net.Conn) bool { return From(c) == From(conn) })
		dropped := l.pending[max(sameAddress, 0)]
		_ = dropped.Close()
		l.removePending(dropped)
	}
	l.pending = append(l.pending, conn)
}

func (l *Limited) removePending(conn net.Conn) {
	l.pending = slices.DeleteFunc(l.pending, func(c net.Conn) bool { return c == conn })
}

func (l *Limited) admit(conn net.Conn) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.active) >= l.config.MaxConns || conn.SetDeadline(time.Time{}) != nil {
		return false
	}
	l.removePending(conn)
	l.active[conn] = true
	return true
}

func (l *Limited) remove(conn net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.removePending(conn)
	delete(l.active, conn)
	_ = conn.Close()
}

// Active returns how many peers have authenticated and are still connected.
func (l *Limited) Active() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.active)
}

// Close stops listening, closes every connection, and waits for each Serve to return.
func (l *Limited) Close() {
	l.mu.Lock()
	l.closed = true
	_ = l.listener.Close()
	for _, conn := range l.pending {
		_ = conn.Close()
	}
	for conn := range l.active {
		_ = conn.Close()
	}
	l.mu.Unlock()
	l.running.Wait()
}
