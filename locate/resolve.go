package locate

import "net/netip"

// Route is how a server is reached. The zero value is a direct connection whose ends are not known yet.
type Route struct {
	// Local and Server are the two ends of a direct connection.
	Local, Server netip.Addr
	// Indirect is set for a proxy or a Unix socket.
	Indirect bool
	// Trusted makes a directly reached server an insider, whatever its address.
	Trusted bool
}

// sharedSpace is the network that providers use behind their own NAT (RFC 6598).
var sharedSpace = netip.PrefixFrom(netip.AddrFrom4([4]byte{100, 64, 0, 0}), 10)

func isPublic(address netip.Addr) bool {
	address = address.Unmap().WithZone("")
	return address.IsGlobalUnicast() && !address.IsPrivate() && !sharedSpace.Contains(address)
}

// Outside reports whether the server is outside the user's community, for which RFC 946 is meant. It is if
// it is not reached directly, or if its address is public while ours is not.
func (r Route) Outside() bool {
	return r.Indirect || !r.Trusted && isPublic(r.Server) && !isPublic(r.Local)
}

// Given is what the user has written for the purpose. Any server may be told it.
type Given struct {
	// Host is not valid unless given.
	Host    netip.Addr
	Line    *Line
	Text    string // as [Text] returns it
	Display Display
}

// Found is what has been found out about the user. Only an insider is told it.
type Found struct {
	Address netip.Addr // where the user is, which is usually the Route's Local
	Line    Line
	Places  Places
	Display Display
}

// Basis says where a value comes from, or why there is none.
type Basis uint8

// The values of Basis.
const (
	Absent Basis = iota // There is nothing to tell.
	// IsGiven means that the value comes from Given.
	IsGiven
	// IsFound means that it comes from Found.
	IsFound
	// Withheld means that the value was not given, and the server is outside.
	Withheld
)

// Location is what one server may be told.
type Location struct {
	// Host and Line make the TTYLOC number. They are 0.0.0.0 and LineUnknown if there is nothing to tell.
	Host netip.Addr
	Line Line
	// Text and Display are "" if there is nothing to tell.
	Text, Display string
	// Listed is the entry of the places that fits, even if a given text is told in its place.
	Listed Place

	HostBasis, LineBasis, TextBasis, DisplayBasis Basis
}

// Resolve decides what a server is told. A value that is given comes before one that is found.
func Resolve(route Route, given Given, found Found) Location {
	outside := route.Outside()
	basis := func(isGiven, isFound bool) Basis {
		switch {
		case isGiven:
			return IsGiven
		case !isFound:
			return Absent
		case outside:
			return Withheld
		}
		return IsFound
	}
	l := Location{Host: netip.IPv4Unspecified(), Line: LineUnknown}

	switch l.HostBasis = basis(given.Host.IsValid(), true); l.HostBasis {
	case IsGiven:
		l.Host = given.Host
	case IsFound:
		l.Host = Host(found.Address, nil)
	}
	switch l.LineBasis = basis(given.Line != nil, true); l.LineBasis {
	case IsGiven:
		l.Line = *given.Line
	case IsFound:
		l.Line = found.Line
	}

	if !outside {
		l.Listed = l.lookUp(found)
	}
	switch l.TextBasis = basis(given.Text != "", l.Listed.Text != "" || outside && len(found.Places) > 0); l.TextBasis {
	case IsGiven:
		l.Text = given.Text
	case IsFound:
		l.Text = l.Listed.Text
	}

	switch l.DisplayBasis = basis(given.Display != Display{}, found.Display != Display{}); l.DisplayBasis {
	case IsGiven:
		l.Display = given.Display.From(route.Local)
	case IsFound:
		l.Display = found.Display.From(route.Local)
	}
	return l
}

// lookUp returns the entry for the number. The address that was found is tried first, because the number has
// no room for IPv6.
func (l Location) lookUp(found Found) Place {
	if l.HostBasis == IsFound {
		if entry, ok := found.Places.Find(found.Address, l.Line); ok {
			return entry
		}
	}
	entry, _ := found.Places.Find(l.Host, l.Line)
	return entry
}
