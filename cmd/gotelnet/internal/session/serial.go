package session

import (
	"context"
	"errors"

	"gotelnet/client"
	"gotelnet/negotiation"
)

// SetSerial changes the far serial port, now or once the server agrees.
// The session itself reports a refusal.
func (c *Connection) SetSerial(port []negotiation.SerialSetting) {
	switch {
	case len(port) == 0:
	case c.Raw:
		c.serialNotSet("the connection is --raw")
	default:
		c.serialAsked.Store(true)
		c.Negotiate(func(e *negotiation.Engine) { e.SetSerial(port...) })
	}
}

// SerialAsked reports whether AwaitSerial is due, before anything more is sent.
func (c *Connection) SerialAsked() bool { return c.serialAsked.Load() }

// AwaitSerial waits until what SetSerial asked for has been sent, or says why it has not.
func (c *Connection) AwaitSerial(ctx context.Context) error {
	limited, cancel := context.WithTimeout(ctx, serialTimeout)
	defer cancel()
	var active bool
	err := c.Await(limited, func(e *negotiation.Engine) bool {
		active = e.Active()
		return e.State(negotiation.Local, negotiation.ComPort) != negotiation.Pending
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, client.ErrClosed):
		c.serialNotSet("the connection closed first")
	case err != nil && !active:
		c.serialNotSet("the server has not negotiated; if it speaks RFC 2217, add --negotiate")
	case err != nil:
		c.serialNotSet("the server has not answered the offer of RFC 2217")
	}
	c.serialAsked.Store(false)
	return nil
}

func (c *Connection) serialNotSet(why string) {
	c.failures.Add(errors.New("the serial port is not set: " + why))
}
