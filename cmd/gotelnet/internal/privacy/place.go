// Package privacy decides what a server may be told: where the user is, and
// which environment variables. It can explain the first.
package privacy

import (
	"cmp"
	"net/netip"
	"slices"
	"sync"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// Place is what each location option would send. A zero field sends nothing.
type Place struct {
	TTYLoc   *negotiation.TTYLocNumber
	Location string
	Display  string
}

// Facts is what a Place depends on, besides the settings.
type Facts struct {
	Local      netip.Addr // valid for a direct connection to a known host
	Indirect   bool       // through a proxy or a Unix socket
	Raw        bool       // The connection carries no Telnet.
	Places     locate.Places
	PlacesFile string        // It is "" if there is none.
	Origin     origin.Origin // It is zero unless the origin setting is on.
	Relay      string        // the X relay's display, if one is open
	// HasPort reports whether a display of this machine accepts TCP connections at an address.
	HasPort func(display string, local netip.Addr) bool
}

var device = sync.OnceValue(term.Device)

func (f Facts) personsAddress() netip.Addr {
	if f.Origin.Address.IsValid() || f.Origin.Lost() {
		return f.Origin.Address
	}
	return f.Local
}

func (f Facts) personsLine() locate.Line {
	switch {
	case f.Origin.Detached:
		return locate.LineDetached
	case f.Origin.Lost(), f.Origin.Address.IsValid(): // RFC 946 wants a line of the host that it names.
		return locate.LineUnknown
	}
	return locate.LineOf(cmp.Or(f.Origin.Terminal, device()))
}

// PlaceOf returns the Place for a connection.
func PlaceOf(s *settings.Store, f Facts) (p Place) {
	if settings.TTYLoc.In(s) {
		p.TTYLoc = new(Number(s, f))
	}
	if settings.SendLocation.In(s) {
		p.Location = cmp.Or(settings.Location.In(s), Listed(s, f).Text)
	}
	if display, err := locate.ParseDisplay(settings.Display.In(s)); err == nil && sendsDisplay(s) {
		p.Display = cmp.Or(f.Relay, display.From(f.Local))
	}
	return p
}

func sendsDisplay(s *settings.Store) bool {
	return settings.XDispLoc.In(s) && !unexported("DISPLAY", settings.Display.Setting, s)
}

// Owner returns what the guests of a shared connection are told of its owner. They get nothing that
// is withheld from the server.
func Owner(s *settings.Store, f Facts) (caller negotiation.Caller, address netip.Addr) {
	place := PlaceOf(s, f)
	caller = negotiation.Caller{TTYLoc: place.TTYLoc, Location: place.Location, Display: place.Display}
	noLogin := settings.AutoLogin.Given(s) && !settings.AutoLogin.In(s)
	if !settings.Private.In(s) && !noLogin && !unexported("USER", settings.AutoLogin.Setting, s) {
		caller.User = OwnName()
	}
	if place.TTYLoc != nil && settings.TTYLocHost.In(s) == "" {
		address = f.Local
	}
	return caller, address
}

// Listed returns the entry of the places file that is sent when no location is set.
func Listed(s *settings.Store, f Facts) (entry locate.Place) {
	if settings.Location.Given(s) {
		return entry
	}
	return lookUp(s, f)
}

func lookUp(s *settings.Store, f Facts) (entry locate.Place) {
	number, found := Number(s, f), false
	if settings.TTYLocHost.In(s) == "" {
		entry, found = f.Places.Find(f.personsAddress(), locate.Line(number.Line)) // TTYLOC has no room for IPv6
	}
	if !found {
		entry, _ = f.Places.Find(netip.AddrFrom4(number.Host), locate.Line(number.Line))
	}
	return entry
}

// Number returns the TTYLOC number, as overridden, whether or not it may be sent.
func Number(s *settings.Store, f Facts) negotiation.TTYLocNumber {
	host, err := locate.ParseHost(settings.TTYLocHost.In(s))
	if err != nil {
		host = locate.Host(f.personsAddress(), nil)
	}
	line, err := locate.ParseLine(settings.TTYLocLine.In(s))
	if err != nil {
		line = f.personsLine()
	}
	return negotiation.TTYLocNumber{Host: host.As4(), Line: uint32(line)}
}

// GivenByUser returns the option that carries a location which the user has given for this run, by a flag
// or a command. A text counts for more than a number.
func GivenByUser(s *settings.Store) (_ negotiation.Option, ok bool) {
	isGiven := func(setting *settings.Setting) bool {
		return setting.Origin(s) >= settings.FromFlag && setting.Changed(s)
	}
	if isGiven(settings.Location.Setting) && settings.SendLocation.In(s) {
		return negotiation.SendLocation, true
	}
	number := []*settings.Setting{settings.TTYLocHost.Setting, settings.TTYLocLine.Setting, settings.FollowOrigin.Setting}
	return negotiation.TTYLoc, slices.ContainsFunc(number, isGiven)
}

func numberGiven(s *settings.Store) bool {
	return settings.TTYLocHost.In(s) != "" || settings.TTYLocLine.In(s) != "" || settings.FollowOrigin.In(s)
}

// OfferUnasked reports whether to offer the location before the server asks. That is so only
// if the user has set one.
func OfferUnasked(s *settings.Store, p Place) bool {
	return p.Location != "" || p.TTYLoc != nil && numberGiven(s)
}
