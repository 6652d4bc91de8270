package xrelay

import (
	"bufio"
	"context"
	"io"
	"net"
	"sync/atomic"
)

// route is a connection to the real display.
type route struct {
	net.Conn
	filtered bool // The display takes it for a local program.
}

// join connects an accepted caller to the display until either ends. It returns an error only if
// the display cannot be reached.
func (r *Relay) join(caller net.Conn, s setup) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	display, err := r.open(ctx, s, r.needsFilter.Load())
	if err != nil {
		return err
	}
	var current atomic.Pointer[route]
	current.Store(display)
	go func() {
		defer cancel() // Either end's failure ends both.
		requests := bufio.NewReader(caller)
		_, _ = requests.Peek(1) // A program sends nothing until the display has answered.
		if to := current.Load(); to.filtered {
			_ = filterRequests(to.Conn, requests, s.order)
		} else {
			_, _ = requests.WriteTo(to.Conn)
		}
	}()
	if n, _ := io.Copy(caller, display.Conn); n > 0 || display.filtered || ctx.Err() != nil {
		return nil
	}
	// An older server, or ssh's own relay, hangs up at the byte order that marks a caller remote.
	if display, err = r.open(ctx, s, true); err != nil {
		return err
	}
	r.needsFilter.Store(true)
	current.Store(display)
	_, _ = io.Copy(caller, display.Conn)
	return nil
}

// open sends the set-up to the display, with the real cookie. The connection closes when ctx ends.
func (r *Relay) open(ctx context.Context, s setup, filtered bool) (*route, error) {
	own := parseName(r.config.Display)
	conn, err := own.dial()
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	if !filtered {
		s = s.asRemote()
	}
	_, err = conn.Write(s.with(realCookie(own.number, conn.RemoteAddr())))
	return &route{conn, filtered}, err
}
