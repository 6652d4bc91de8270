package privacy

import (
	"cmp"
	"net/netip"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
)

// RelayObstacle returns why the X relay cannot work, or "".
func RelayObstacle(s *settings.Store, f Facts) string {
	switch {
	case !settings.XDispLoc.In(s) && settings.Private.In(s):
		return "--private withholds the display"
	case !settings.XDispLoc.In(s):
		return "--no-xdisploc withholds the display"
	case settings.Raw.In(s):
		return "--raw sends no display"
	case f.Indirect:
		return "the server cannot call back through a proxy or a Unix socket"
	case settings.Display.In(s) == "":
		return "there is no display; set $DISPLAY or --display"
	}
	return ""
}

// DisplayCaveat returns a warning if the display that is sent is of this machine and has no TCP port.
func DisplayCaveat(s *settings.Store, f Facts) string {
	name := settings.Display.In(s)
	display, err := locate.ParseDisplay(name)
	if err != nil || !settings.XDispLoc.In(s) || f.Relay != "" || f.Indirect || display.From(netip.Addr{}) != "" ||
		f.HasPort(name, cmp.Or(f.Local, netip.AddrFrom4([4]byte{127, 0, 0, 1}))) {
		return ""
	}
	return "it has no TCP port; --x-relay makes it work"
}
