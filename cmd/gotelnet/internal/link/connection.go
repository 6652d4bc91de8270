package link

import (
	"context"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/xrelay"
	"gotelnet/negotiation"
)

// Connection is an open connection.
type Connection struct {
	Session *client.Session
	Conn    *client.Conn
	Target  address.Target
	Raw     bool
	// Relay is the X relay. If it was asked for and is nil, RelayObstacle says why.
	Relay         *xrelay.Relay
	RelayObstacle string

	relayWish   relayWish
	serialAsked atomic.Bool
	print       *report.Printer
	shown       chan struct{} // closed when the session has ended and all is on the screen
}

// Ended reports whether the connection is over and all its output shown.
func (c *Connection) Ended() bool {
	select {
	case <-c.shown:
		return true
	default:
		return false
	}
}

// AwaitEnd is Linger, but returns only when Ended if the session ends.
func (c *Connection) AwaitEnd(ctx context.Context, quiet time.Duration) error {
	err := c.Session.Linger(ctx, quiet)
	select {
	case <-c.Session.Done():
		select {
		case <-c.shown:
		case <-ctx.Done():
		}
	default:
	}
	return err
}

// Mode returns the mode in force.
func (c *Connection) Mode() client.Mode { return c.Session.Mode() }

// Binary reports whether a side is in binary mode, or has been asked to be.
func (c *Connection) Binary(side negotiation.Side) (on bool) {
	c.Session.Negotiate(func(e *negotiation.Engine) {
		state := e.State(side, negotiation.Binary)
		on = state == negotiation.Agreed || state == negotiation.Pending
	})
	return on
}

// WantBinary asks for binary mode, or its end, once the server has negotiated.
func (c *Connection) WantBinary(side negotiation.Side, on bool) {
	if !c.Raw {
		c.Session.Negotiate(func(e *negotiation.Engine) { e.Want(side, negotiation.Binary, on) })
	}
}

// SetDebug sets SO_DEBUG, or says why not.
func (c *Connection) SetDebug(on bool) {
	if err := c.Conn.SetDebug(on); err != nil {
		c.print.Warn("cannot set SO_DEBUG: %v ('toggle options' traces the negotiation)", err)
	}
}
