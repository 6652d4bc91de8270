// Package whereabouts gathers the facts that package locate needs, applies the
// user's overrides, and can explain the result.
package whereabouts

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

// Of returns the Place for a connection from local, which is not valid where
// the local address means nothing to the server.
func Of(v *settings.Values, local netip.Addr) (p Place) {
	if v.TTYLoc {
		host, err := locate.ParseHost(v.TTYLocHost)
		if err != nil {
			host = locate.Host(local, interfaces)
		}
		line, err := locate.ParseLine(v.TTYLocLine)
		if err != nil {
			line = locate.LineOf(device())
		}
		p.TTYLoc = &negotiation.TTYLocNumber{Host: host.As4(), Line: uint32(line)}
	}
	if v.SendLocation {
		p.Location = v.Location
	}
	if display, err := locate.ParseDisplay(v.Display); err == nil && v.XDispLoc {
		p.Display = display.From(local)
	}
	return p
}

// Volunteered reports whether the user has set something that is worth offering unasked.
func Volunteered(v *settings.Values) bool {
	return v.SendLocation && v.Location != "" || v.TTYLoc && (v.TTYLocHost != "" || v.TTYLocLine != "")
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
