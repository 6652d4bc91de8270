package locate

import (
	"net/netip"
	"testing"
)

func TestAServerIsOutsideIfOnlyItsAddressIsPublic(t *testing.T) {
	public := []string{"198.51.100.7", "100.128.0.1", "172.32.0.1", "2001:db8::1", "::ffff:203.0.113.9"}
	notPublic := []string{
		"10.0.0.1", "172.16.0.1", "192.168.77.5", "100.64.0.1", "100.127.255.254", "169.254.1.1", "127.0.0.1",
		"fd00::1", "fe80::1%eth0", "::1", "::ffff:192.168.1.1",
	}
	check := func(locals, servers []string, want bool) {
		for _, local := range locals {
			for _, server := range servers {
				route := Route{Local: netip.MustParseAddr(local), Server: netip.MustParseAddr(server)}
				if route.Outside() != want {
					t.Errorf("from %s, %s is outside: %v", local, server, !want)
				}
				if route.Trusted = true; route.Outside() {
					t.Errorf("from %s, %s is outside though it is trusted", local, server)
				}
			}
		}
	}
	check(notPublic, public, true)
	check(public, public, false)
	check(public, notPublic, false)
	check(notPublic, notPublic, false)
	if !(Route{Indirect: true, Trusted: true}).Outside() {
		t.Error("trust makes a server behind a proxy an insider")
	}
}

func TestAnOutsiderIsToldOnlyWhatIsGiven(t *testing.T) {
	home := netip.MustParseAddr("192.168.77.5")
	route := Route{Local: home, Server: netip.MustParseAddr("198.51.100.7")}
	found := Found{Address: home, Line: 3, Display: Display{host: "10.99.0.7", number: "0"}}
	if err := found.Places.Add("0.0.0.0/0 Home, 5 Elm St", "places:1"); err != nil {
		t.Fatal(err)
	}
	want := Location{
		Host: netip.IPv4Unspecified(), Line: LineUnknown,
		HostBasis: Withheld, LineBasis: Withheld, TextBasis: Withheld, DisplayBasis: Withheld,
	}
	if got := Resolve(route, Given{}, found); got != want {
		t.Errorf("with nothing given: %+v", got)
	}
	want.Host, want.HostBasis = netip.MustParseAddr("192.0.2.7"), IsGiven
	want.Display, want.DisplayBasis = "192.168.77.5:1", IsGiven
	if got := Resolve(route, Given{Host: want.Host, Display: Display{number: "1"}}, found); got != want {
		t.Errorf("with a host and a display: %+v", got)
	}
}
