package privacy

import (
	"net/netip"
	"strings"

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
	case !sendsDisplay(s):
		return "'environ unexport DISPLAY' withholds the display"
	case settings.Raw.In(s):
		return "--raw sends no display"
	case f.Indirect:
		return "the server cannot call back through a proxy or a Unix socket"
	case settings.Display.In(s) == "":
		return "there is no display; set $DISPLAY or --display"
	}
	return ""
}

// DisplayCaveat returns a warning if the display that is sent is of this machine, and the server
// cannot reach it.
func DisplayCaveat(s *settings.Store, f Facts) string {
	name := settings.Display.In(s)
	display, err := locate.ParseDisplay(name)
	isLocal := err == nil && display.From(netip.Addr{}) == ""
	if !isLocal || !sendsDisplay(s) || f.Relay != "" || f.Indirect {
		return ""
	}
	onLoopback := f.HasPort(name, netip.AddrFrom4([4]byte{127, 0, 0, 1}))
	switch {
	case f.Local.IsValid() && f.HasPort(name, f.Local):
		return ""
	case !onLoopback:
		return "it has no TCP port; --x-relay makes it work"
	case f.Local.IsValid() || strings.HasPrefix(name, "localhost"): // ssh gives such a name.
		return "its TCP port is on loopback only; --x-relay makes it work"
	}
	return ""
}
