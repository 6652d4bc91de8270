// Package reveal decides what a server may be told: where the user is, and
// which environment variables. It can explain the first.
package reveal

import (
	"net"
	"net/netip"
	"sync"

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

var device = sync.OnceValue(term.Device)

// PlaceOf returns the Place for a connection from local, which is not valid where
// the local address means nothing to the server.
func PlaceOf(s *settings.Store, local netip.Addr) (p Place) {
	if settings.TTYLoc.In(s) {
		p.TTYLoc = new(Number(s, local))
	}
	if settings.SendLocation.In(s) {
		p.Location = settings.Location.In(s)
	}
	if display, err := locate.ParseDisplay(settings.Display.In(s)); err == nil && settings.XDispLoc.In(s) {
		p.Display = display.From(local)
	}
	return p
}

// Number returns the TTYLOC number, as overridden, whether or not it may be sent.
func Number(s *settings.Store, local netip.Addr) negotiation.TTYLocNumber {
	host, err := locate.ParseHost(settings.TTYLocHost.In(s))
	if err != nil {
		host = locate.Host(local, interfaces)
	}
	line, err := locate.ParseLine(settings.TTYLocLine.In(s))
	if err != nil {
		line = locate.LineOf(device())
	}
	return negotiation.TTYLocNumber{Host: host.As4(), Line: uint32(line)}
}

// Volunteered reports whether the user has set something that is worth offering unasked.
func Volunteered(s *settings.Store) bool {
	return settings.SendLocation.In(s) && settings.Location.In(s) != "" || settings.TTYLoc.In(s) && (settings.TTYLocHost.In(s) != "" || settings.TTYLocLine.In(s) != "")
}

func interfaces() (all [][]netip.Addr) {
	list, _ := net.Interfaces() // with none, the host is unknown
	for _, iface := range list {
		addrs, _ := iface.Addrs()
		var own []netip.Addr
		for _, a := range addrs {
			if prefix, err := netip.ParsePrefix(a.String()); err == nil {
				own = append(own, prefix.Addr().Unmap())
			}
		}
		all = append(all, own)
	}
	return all
}
