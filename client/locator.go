package client

import (
	"gotelnet/locate"
	"gotelnet/negotiation"
)

// Locator says how [Open] is to work out the user's location, as the gotelnet command does. It is used once
// the connection's addresses are known, and before anything is sent.
//
// The zero value tells TTYLOC the local address, with no terminal. A server that is outside, as
// [locate.Route.Outside] says, is told only Text.
type Locator struct {
	// Terminal is the name of the user's terminal, such as /dev/pts/3. term.Device returns it.
	Terminal string
	// Text is the location in words. Other letters than ASCII are spelt in that.
	Text string
	// Places gives the words if Text is empty.
	Places locate.Places
	// Display is the X display, as in $DISPLAY. Empty withholds it.
	Display string
	// Trusted has a directly reached server told everything, even if it is outside.
	Trusted bool
}

// fill puts the location for a route into a Profile. A bad Text or Display is an error.
func (l *Locator) fill(p *negotiation.Profile, route locate.Route) error {
	text, err := locate.Text(l.Text)
	if err != nil {
		return err
	}
	found := locate.Found{Address: route.Local, Line: locate.LineOf(l.Terminal), Places: l.Places}
	if l.Display != "" {
		if found.Display, err = locate.ParseDisplay(l.Display); err != nil {
			return err
		}
	}
	route.Trusted = l.Trusted
	told := locate.Resolve(route, locate.Given{Text: text}, found)
	p.TTYLoc = &negotiation.TTYLocNumber{Host: told.Host.As4(), Line: uint32(told.Line)}
	p.Location, p.Display = told.Text, told.Display
	p.OfferLocation = p.OfferLocation || told.Text != ""
	p.OfferBoth = p.OfferBoth || told.TextBasis == locate.IsGiven
	return nil
}
