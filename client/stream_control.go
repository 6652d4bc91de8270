package client

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"math"
	"net"
	"slices"

	"gotelnet/locate"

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

// Location says where the user is. The fields are those of [negotiation.Profile].
type Location struct {
	TTYLoc  *negotiation.TTYLocNumber
	Text    string
	Display string
}

// Location returns what the server may be told now. A zero field is withheld.
func (s *Stream) Location() (l Location) {
	s.session.Negotiate(func(e *negotiation.Engine) {
		p := e.Profile()
		if l = (Location{Text: p.Location, Display: p.Display}); p.TTYLoc != nil {
			l.TTYLoc = new(*p.TTYLoc)
		}
	})
	return l
}

// SetLocation changes the values that l has, and leaves the others as they are. The zero Location withdraws all
// three. The text and the display are read as by a [Locator]. A server that has taken the number or the text is
// told at once. The display goes only when the server asks again.
func (s *Stream) SetLocation(l Location) error {
	if l == (Location{}) {
		return s.WithholdLocation(negotiation.TTYLoc, negotiation.SendLocation, negotiation.XDisplayLoc)
	}
	text, err := locate.Text(l.Text)
	if err != nil {
		return err
	}
	var display locate.Display
	if l.Display != "" {
		if display, err = locate.ParseDisplay(l.Display); err != nil {
			return err
		}
	}
	return s.changeProfile(func(p *negotiation.Profile) {
		if l.TTYLoc != nil {
			p.TTYLoc = new(*l.TTYLoc) // The caller may change its own and call again.
		}
		p.Location = cmp.Or(text, p.Location)
		if l.Display != "" {
			p.Display = display.From(s.session.conn.LocalIP())
		}
	})
}

// WithholdLocation withdraws some of the options TTYLoc, SendLocation and XDisplayLoc.
func (s *Stream) WithholdLocation(options ...negotiation.Option) error {
	return s.changeProfile(func(p *negotiation.Profile) {
		if slices.Contains(options, negotiation.TTYLoc) {
			p.TTYLoc = nil
		}
		if slices.Contains(options, negotiation.SendLocation) {
			p.Location = ""
		}
		if slices.Contains(options, negotiation.XDisplayLoc) {
			p.Display = ""
		}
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
