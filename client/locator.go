package client

import (
	"net/netip"

	"gotelnet/locate"
	"gotelnet/negotiation"
)

// Locator says how [Open] is to work out the user's location, as the gotelnet command does. It is used once
// the connection's local address is known, and before anything is sent.
//
// The zero value tells TTYLOC that address, with no terminal. Through a proxy there is no such address, so
// the host is 0.0.0.0, no place is found, and a display of this machine is withheld.
type Locator struct {
	// Terminal is the name of the user's terminal, such as /dev/pts/3. term.Device returns it.
	Terminal string
	// Text is the location in words. Other letters than ASCII are spelt in that.
	Text string
	// Places gives the words if Text is empty.
	Places locate.Places
	// Display is the X display, as in $DISPLAY. Empty withholds it.
	Display string
}

// fill puts the location for a connection from local into a Profile. A bad Text or Display is an error.
func (l *Locator) fill(p *negotiation.Profile, local netip.Addr) (err error) {
	host, line := locate.Host(local, nil), locate.LineOf(l.Terminal)
	p.TTYLoc = &negotiation.TTYLocNumber{Host: host.As4(), Line: uint32(line)}
	if p.Location, err = locate.Text(l.Text); err != nil {
		return err
	}
	for _, address := range []netip.Addr{local, host} { // TTYLOC has no room for IPv6.
		if place, found := l.Places.Find(address, line); found && p.Location == "" {
			p.Location = place.Text
		}
	}
	p.OfferLocation = p.OfferLocation || p.Location != ""
	p.OfferBoth = p.OfferBoth || l.Text != ""
	var display locate.Display
	if l.Display != "" {
		display, err = locate.ParseDisplay(l.Display)
	}
	p.Display = display.From(local)
	return err
}
