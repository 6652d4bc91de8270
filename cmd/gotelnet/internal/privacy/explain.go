package privacy

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Explain returns the text of --show-location: each value, then its sources.
func Explain(s *settings.Store, r Facts) string {
	place := PlaceOf(s, r)
	var b strings.Builder
	for _, o := range []struct {
		title   string
		setting settings.Of[bool]
		explain func(*settings.Store, Facts, Place) []string
	}{
		{"TTYLOC", settings.TTYLoc, explainTTYLoc},
		{"SEND-LOCATION", settings.SendLocation, explainLocation},
		{"XDISPLOC", settings.XDispLoc, explainDisplay},
	} {
		var lines []string
		switch {
		case o.setting.In(s):
			lines = o.explain(s, r, place)
		case settings.Private.In(s):
			lines = []string{"off", "by " + settings.Private.Source(s)}
		default:
			lines = []string{"off", "by " + strings.Replace(o.setting.Source(s), "--", "--no-", 1)}
		}
		if o.setting == settings.XDispLoc && settings.XRelay.In(s) != settings.RelayOff && RelayObstacle(s, r) != "" {
			lines = append(lines, "--x-relay cannot work: "+RelayObstacle(s, r))
		}
		fmt.Fprintf(&b, "%-15s%s\n", o.title, strings.Join(lines, "\n"+strings.Repeat(" ", 17)))
	}
	return strings.TrimSuffix(b.String(), "\n")
}

const (
	placeholder = "LOCAL-ADDRESS"
	noLocation  = "no location is set; use --location, $GOTELNET_LOCATION or a places file"
	nameAHost   = "the connection's local address; name a host to see it"
)

func explainTTYLoc(s *settings.Store, r Facts, p Place) []string {
	value, host := p.TTYLoc.String(), "the connection's local address"
	switch {
	case settings.TTYLocHost.In(s) != "":
		host = "from " + settings.TTYLocHost.Source(s)
	case r.Indirect:
		host = "unknown, because the connection is not direct"
	case !r.Local.IsValid():
		value, host = strings.Replace(value, "0.0.0.0", placeholder, 1), nameAHost
	case r.Local.Is6():
		host = "the IPv4 address, if any, of the interface that has " + r.Local.String()
	}
	line := "the controlling terminal, " + cmp.Or(device(), "of which there is none")
	if settings.TTYLocLine.In(s) != "" {
		line = "from " + settings.TTYLocLine.Source(s)
	}
	return []string{value, "host: " + host, "line: " + line}
}

func explainLocation(s *settings.Store, r Facts, p Place) []string {
	switch {
	case p.Location != "":
		return []string{`"` + p.Location + `"`, "from " + cmp.Or(Listed(s, r).Source, settings.Location.Source(s))}
	case !r.Local.IsValid() && !r.Indirect:
		return []string{"nothing", noLocation, "a places file goes by " + nameAHost}
	}
	return []string{"nothing", noLocation}
}

func explainDisplay(s *settings.Store, r Facts, p Place) []string {
	lines := explainDisplayName(s, r, p)
	if settings.XRelay.In(s) != settings.RelayOff && RelayObstacle(s, r) == "" {
		host := placeholder
		if r.Local.IsValid() {
			host = r.Local.String()
		}
		return []string{net.JoinHostPort(host, "10"), "an X relay; the first free display from 10 is taken", lines[1]}
	}
	if caveat := DisplayCaveat(s, r); caveat != "" {
		return append(lines, caveat)
	}
	return lines
}

func explainDisplayName(s *settings.Store, r Facts, p Place) []string {
	source := fmt.Sprintf("from %s, which is %q", settings.Display.Source(s), settings.Display.In(s))
	switch {
	case p.Display != "":
		return []string{p.Display, source}
	case settings.Display.In(s) == "" && !settings.Display.Given(s) && os.Getenv("DISPLAY") != "":
		return []string{"nothing", fmt.Sprintf("$DISPLAY is malformed: %q", os.Getenv("DISPLAY"))}
	case settings.Display.In(s) == "":
		return []string{"nothing", "no display is set; use --display or $DISPLAY"}
	case r.Indirect:
		return []string{"nothing", source, "a local display is withheld when the connection is not direct"}
	}
	return []string{placeholder + settings.Display.In(s)[strings.LastIndexByte(settings.Display.In(s), ':'):], source, "host: " + nameAHost}
}
