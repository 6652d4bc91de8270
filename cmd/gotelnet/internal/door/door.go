// Package door accepts callers who are not trusted yet, for the X relay and for sharing.
package door

import (
	"errors"
	"maps"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
)

// maxWaiting is how many callers may be waiting to be admitted.
const maxWaiting = 16

// Door owns a listener and every connection from it.
type Door struct {
	listener net.Listener

	mu      sync.Mutex
	waiting []net.Conn // the oldest first
	inside  map[net.Conn]bool
	closed  bool
}

// Serve talks to one caller, whose connection is closed when it returns. Until it
// calls admit, the connection has a deadline and may be closed to make room.
// admit is false if there is no room inside.
type Serve func(conn net.Conn, admit func() bool)

// Open serves each caller on a goroutine. One has patience to be admitted, and
// room is how many may be inside.
func Open(listener net.Listener, patience time.Duration, room int, serve Serve) *Door {
	d := &Door{listener: listener, inside: map[net.Conn]bool{}}
	go func() {
		for {
			conn, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err != nil {
				time.Sleep(100 * time.Millisecond) // out of descriptors, as a rule
				continue
			}
			_ = conn.SetDeadline(time.Now().Add(patience))
			d.wait(conn)
			go func() {
				defer d.remove(conn)
				defer report.Recover(new(error)) // a bug costs that caller, not the user's terminal
				serve(conn, func() bool { return d.admit(conn, room) })
			}()
		}
	}()
	return d
}

// From returns the address of the other end of a TCP connection.
func From(conn net.Conn) netip.Addr {
	return conn.RemoteAddr().(*net.TCPAddr).AddrPort().Addr().Unmap()
}

// wait makes room at the cost of the newcomer's own address where it can, so that
// callers who stall cannot shut others out.
func (d *Door) wait(conn net.Conn) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.closed {
		_ = conn.Close()
	}
	if len(d.waiting) == maxWaiting {
		i := max(slices.IndexFunc(d.waiting, func(c net.Conn) bool { return From(c) == From(conn) }), 0)
		_ = d.waiting[i].Close()
		d.stopWaiting(d.waiting[i])
	}
	d.waiting = append(d.waiting, conn)
}

func (d *Door) stopWaiting(conn net.Conn) {
	d.waiting = slices.DeleteFunc(d.waiting, func(c net.Conn) bool { return c == conn })
}

func (d *Door) admit(conn net.Conn, room int) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.inside) >= room || conn.SetDeadline(time.Time{}) != nil {
		return false
	}
	d.stopWaiting(conn)
	d.inside[conn] = true
	return true
}

func (d *Door) remove(conn net.Conn) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.stopWaiting(conn)
	delete(d.inside, conn)
	_ = conn.Close()
}

// Inside returns how many callers have been admitted and have not left.
func (d *Door) Inside() int {
	d.mu.Lock()
	defer d.mu.Unlock()
	return len(d.inside)
}

// Close stops listening and drops every caller.
func (d *Door) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
	_ = d.listener.Close()
	for _, conn := range slices.AppendSeq(slices.Clone(d.waiting), maps.Keys(d.inside)) {
		_ = conn.Close()
	}
}
