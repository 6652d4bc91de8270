package link

import (
	"time"

	"gotelnet/negotiation"
)

// serialPatience is how long a server gets to answer the offer of RFC 2217.
const serialPatience = 2 * time.Second

// SetSerial changes the far serial port of the open connection, and warns if
// the server stays silent. The session itself reports a refusal.
func (l *Link) SetSerial(port ...negotiation.SerialSetting) {
	c := l.Connection()
	c.Negotiate(func(e *negotiation.Engine) { e.SetSerial(port...) })
	go func() {
		select {
		case <-c.Done():
			return
		case <-time.After(serialPatience):
		}
		var active, pending bool
		c.Negotiate(func(e *negotiation.Engine) {
			active, pending = e.Active(), e.State(negotiation.Local, negotiation.ComPort) == negotiation.Pending
		})
		switch {
		case !active:
			l.Print.Warn("the serial port is not set: the server has not negotiated; if it speaks RFC 2217, add --negotiate")
		case pending:
			l.Print.Warn("the serial port is not set: the server has not answered the offer of RFC 2217")
		}
	}()
}
