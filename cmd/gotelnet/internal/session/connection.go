package session

import (
	"context"
	"crypto/tls"
	"errors"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

// Way says how a server is reached, in words for the user.
type Way struct {
	Name string // the host and the port
	Via  string // the proxy, or ""
}

// Connection is an open connection.
type Connection struct {
	*client.Session
	Target address.Target
	Way    Way
	Began  time.Time
	Raw    bool

	conn        *client.Conn
	serialAsked atomic.Bool
	changing    atomic.Bool  // See ChangingLocation.
	typedWidth  atomic.Int32 // from TypeSize
	print       *report.Printer
	failures    *report.Failures
	// shown is closed when the session has ended and all its output is written.
	shown chan struct{}

	outputLoan sync.Mutex
}

// Server returns the server's address. It is not valid unless the connection is direct.
func (c *Connection) Server() netip.Addr { return c.conn.Route().Server }

// TLS returns the state of the TLS layer, if there is one.
func (c *Connection) TLS() (tls.ConnectionState, bool) { return c.conn.TLS() }

// Ended reports whether the connection is over and all its output shown.
func (c *Connection) Ended() bool {
	select {
	case <-c.shown:
		return true
	default:
		return false
	}
}

// AwaitEnd waits until the server has been quiet for the time given, or has closed the
// connection. In the second case it also waits for the last output to be written.
func (c *Connection) AwaitEnd(ctx context.Context, quiet time.Duration) error {
	err := c.Linger(ctx, quiet)
	select {
	case <-c.Done():
		select {
		case <-c.shown:
		case <-ctx.Done():
		}
	default:
	}
	return err
}

// Binary reports whether a side is in binary mode, or has been asked to be.
func (c *Connection) Binary(side negotiation.Side) (on bool) {
	c.Negotiate(func(e *negotiation.Engine) {
		state := e.State(side, negotiation.Binary)
		on = state == negotiation.Agreed || state == negotiation.Pending
	})
	return on
}

// WantBinary asks for binary mode, or its end, once the server has negotiated.
func (c *Connection) WantBinary(side negotiation.Side, on bool) {
	if !c.Raw {
		c.Negotiate(func(e *negotiation.Engine) { e.Want(side, negotiation.Binary, on) })
	}
}

// SetDebug sets SO_DEBUG, or says why not.
func (c *Connection) SetDebug(on bool) {
	if err := c.conn.SetDebug(on); err != nil {
		c.print.Warn("cannot set SO_DEBUG: %v ('toggle options' traces the negotiation)", err)
	}
}

// AwaitPacing waits until input that is held back by char-delay, line-delay or paste-wait has gone.
func (c *Connection) AwaitPacing(ctx context.Context) error {
	if c.Queued() == 0 {
		return nil
	}
	if err := c.Flush(ctx); c.Queued() > 0 && !errors.Is(err, client.ErrClosed) {
		return err
	}
	return nil
}

// Failure returns what has broken the connection. It is nil if that is open, or the server has closed it.
func (c *Connection) Failure() error {
	select {
	case <-c.Done():
		return c.Wait()
	default:
		return nil
	}
}

// BorrowOutput lets the caller write to the output while the session is paused or has ended. The output is not
// told of the connection's end until giveBack is called.
func (c *Connection) BorrowOutput() (giveBack func()) {
	c.outputLoan.Lock()
	return c.outputLoan.Unlock
}
