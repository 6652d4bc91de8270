package location

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

const giveDisplay = "give a display with --display or 'set display'"

func (r *Result) resolveDisplay() Option {
	s, f := r.store, r.facts
	o := Option{Title: "XDISPLOC", Number: negotiation.XDisplayLoc, Value: Nothing}
	name, others := settings.Display.In(s), r.overrides(settings.Display.Setting)
	sources := append([]string{fmt.Sprintf("from %s, which is %q", settings.Display.Source(s), name)}, others...)
	r.RelayObstacle = r.relayObstacle()
	relayed := settings.XRelay.In(s) != settings.RelayOff && r.RelayObstacle == "" && !f.RelayFailed

	switch {
	case o.switchedOff(s, settings.XDispLoc):
	case name == "" && settings.Display.Given(s):
		o.Reasons, o.Cure = append([]string{"withheld by " + settings.Display.Source(s)}, others...), cure(giveDisplay)
	case name == "" && os.Getenv("DISPLAY") != "":
		o.Reasons, o.Cure = []string{fmt.Sprintf("$DISPLAY is malformed: %q", os.Getenv("DISPLAY"))}, cure(giveDisplay)
	case name == "":
		o.Reasons = []string{"no display is set; use --display or $DISPLAY"}
	case r.variables["DISPLAY"].Withheld:
		at := cmp.Or(r.variables["DISPLAY"].Position, "the prompt")
		o.Reasons, o.Cure = []string{"withheld by 'environ unexport DISPLAY', at " + at}, cure("use 'environ export DISPLAY'")
	case relayed && f.Relay != "":
		r.Display, o.Value, o.Reasons = f.Relay, f.Relay, sources
	case relayed: // The relay opens with the connection.
		o.Value = net.JoinHostPort(orPlaceholder(f.Route.Local), "10")
		o.Reasons = append([]string{"an X relay; the first free display from 10 is taken"}, sources...)
	case r.told.Display != "":
		r.Display, o.Value, o.Reasons = r.told.Display, r.told.Display, sources
	case f.Route.Indirect && isOfThisMachine(name):
		o.Reasons = append([]string{"a local display is withheld when the connection is not direct"}, sources...)
		o.Cure = cure("give it with --display HOST:N")
	case r.told.DisplayBasis == locate.Withheld:
		o.Reasons, o.Cure = []string{"$DISPLAY is withheld, because " + r.outsider()}, r.cureForOutsider("--display")
	default:
		o.Value = placeholder + name[strings.LastIndexByte(name, ':'):]
		o.Reasons = append(sources, "host: "+nameAHost)
	}
	o.noteConsent(s, settings.XDispLoc)
	return o
}

func orPlaceholder(local netip.Addr) string {
	if local.IsValid() {
		return local.String()
	}
	return placeholder
}

func isOfThisMachine(name string) bool {
	display, err := locate.ParseDisplay(name)
	return err == nil && display.From(netip.Addr{}) == ""
}

func (r *Result) relayObstacle() string {
	switch s := r.store; {
	case !settings.XDispLoc.In(s):
		why := "--no-xdisploc withholds the display"
		if settings.XDispLoc.SetBy(s) == settings.Private.Setting {
			why = "--private withholds the display"
		}
		if settings.XDispLoc.Layer(s) == settings.FromFile {
			why += "; it is set by " + settings.XDispLoc.Source(s)
		}
		return why
	case r.variables["DISPLAY"].Withheld && settings.Display.In(s) != "":
		return "'environ unexport DISPLAY' withholds the display"
	case settings.Raw.In(s):
		return "--raw sends no display"
	case r.facts.Route.Indirect:
		return "the server cannot call back through a proxy or a Unix socket"
	case settings.Display.In(s) == "":
		return "there is no display; set $DISPLAY or --display"
	}
	return ""
}

// IsRelayed reports whether the display is that of an open X relay.
func (r *Result) IsRelayed() bool { return r.Display != "" && r.Display == r.facts.Relay }

// HasPort reports whether a display of this machine accepts TCP connections at an address.
type HasPort func(display string, local netip.Addr) bool

// DisplayCaveat returns a warning if the display that is sent is of this machine, and the server
// cannot reach it.
func (r *Result) DisplayCaveat(hasPort HasPort) string {
	name, local := settings.Display.In(r.store), r.facts.Route.Local
	if !r.Options[2].Sends() || !isOfThisMachine(name) || r.facts.Relay != "" {
		return ""
	}
	onLoopback := hasPort(name, netip.AddrFrom4([4]byte{127, 0, 0, 1}))
	switch {
	case local.IsValid() && hasPort(name, local):
		return ""
	case !onLoopback:
		return "it has no TCP port; --x-relay makes it work"
	case local.IsValid() || strings.HasPrefix(name, "localhost"): // ssh gives such a name.
		return "its TCP port is on loopback only; --x-relay makes it work"
	}
	return ""
}
