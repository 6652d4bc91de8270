package link

import (
	"time"

	"gotelnet/negotiation"
)

// serialPatience is how long a server gets to answer the offer of RFC 2217.
const serialPatience = 2 * time.Second

// SetSerial changes the far serial port of the open connection, and warns if
// the server stays silent. The session itself reports a refusal.
func (c *Connection) SetSerial(port []negotiation.SerialSetting) {
	if c.Raw || len(port) == 0 {
		return
	}
	c.Session.Negotiate(func(e *negotiation.Engine) { e.SetSerial(port...) })
	go func() {
		select {
		case <-c.Session.Done():
			return
		case <-time.After(serialPatience):
		}
		var active, pending bool
		c.Session.Negotiate(func(e *negotiation.Engine) {
			active, pending = e.Active(), e.State(negotiation.Local, negotiation.ComPort) == negotiation.Pending
		})
		switch {
		case !active:
			c.print.Warn("the serial port is not set: the server has not negotiated; if it speaks RFC 2217, add --negotiate")
		case pending:
			c.print.Warn("the serial port is not set: the server has not answered the offer of RFC 2217")
		}
	}()
}
