package client

import (
	"crypto/tls"
	"errors"
	"fmt"
	"math"
	"net"

	"gotelnet/negotiation"
)

var errRaw = errors.New("a Raw connection carries no Telnet commands")

// Resize changes the window's size. A server that has asked for it is told at once (RFC 1073).
func (s *Stream) Resize(width, height int) error {
	if min(width, height) < 0 || max(width, height) > math.MaxUint16 {
		return fmt.Errorf("%dx%d is not a window size, with up to 65535 each way", width, height)
	}
	return s.changeProfile(func(p *negotiation.Profile) { p.Width, p.Height = width, height })
}

// Location says where the user is. The fields are those of [negotiation.Profile], and a zero field
// is withheld.
type Location struct {
	TTYLoc  *negotiation.TTYLocNumber
	Text    string
	Display string
}

// SetLocation replaces the location. A server that has taken the number or the text is told at
// once. The display goes only when the server asks again.
func (s *Stream) SetLocation(l Location) error {
	if err := checkLocation(l.Text); err != nil {
		return err
	}
	if l.TTYLoc != nil {
		l.TTYLoc = new(*l.TTYLoc) // The caller may change its own and call again.
	}
	return s.changeProfile(func(p *negotiation.Profile) {
		p.TTYLoc = l.TTYLoc
		p.Location = l.Text
		p.Display = l.Display
	})
}

// Break sends a Telnet BREAK, which a console server passes on to its serial port.
func (s *Stream) Break() error {
	return s.negotiate(func(e *negotiation.Engine) { e.Send(negotiation.BRK) })
}

// TLS returns the state of the TLS layer, if there is one.
func (s *Stream) TLS() (state tls.ConnectionState, ok bool) { return s.session.conn.TLS() }

func (s *Stream) changeProfile(change func(*negotiation.Profile)) error {
	return s.negotiate(func(e *negotiation.Engine) {
		profile := e.Profile()
		change(&profile)
		e.SetProfile(profile)
	})
}

func (s *Stream) negotiate(f func(*negotiation.Engine)) (err error) {
	switch {
	case s.closed.Load():
		return net.ErrClosed
	case s.session.raw:
		return errRaw
	}
	s.session.Negotiate(func(e *negotiation.Engine) {
		if err = s.session.inputErr(); err == nil {
			f(e)
		}
	})
	return err
}
