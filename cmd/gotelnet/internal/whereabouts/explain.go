package whereabouts

import (
	"cmp"
	"fmt"
	"net/netip"
	"os"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Route is how the server would be reached, as far as the location goes.
type Route struct {
	Local    netip.Addr // valid for a direct connection to a known host
	Indirect bool       // through a proxy or a Unix socket
}

// Explain returns the text of --show-location: each value, then its sources.
func Explain(s *settings.Store, r Route) string {
	place := Of(&s.Values, r.Local)
	var b strings.Builder
	for _, o := range []struct {
		title, setting string
		on             bool
		explain        func(*settings.Store, Route, Place) []string
	}{
		{"TTYLOC", "ttyloc", s.TTYLoc, explainTTYLoc},
		{"SEND-LOCATION", "send-location", s.SendLocation, explainLocation},
		{"XDISPLOC", "xdisploc", s.XDispLoc, explainDisplay},
	} {
		var lines []string
		switch {
		case o.on:
			lines = o.explain(s, r, place)
		case s.Private:
			lines = []string{"off", "by " + s.Source("private")}
		default:
			lines = []string{"off", "by " + strings.Replace(s.Source(o.setting), "--", "--no-", 1)}
		}
		fmt.Fprintf(&b, "%-15s%s\n", o.title, strings.Join(lines, "\n"+strings.Repeat(" ", 17)))
	}
	return strings.TrimSuffix(b.String(), "\n")
}

const (
	placeholder = "LOCAL-ADDRESS"
	nameAHost   = "the connection's local address; name a host to see it"
)

func explainTTYLoc(s *settings.Store, r Route, p Place) []string {
	value, host := p.TTYLoc.String(), "the connection's local address"
	switch {
	case s.TTYLocHost != "":
		host = "from " + s.Source("ttyloc-host")
	case r.Indirect:
		host = "unknown, because the connection is not direct"
	case !r.Local.IsValid():
		value, host = strings.Replace(value, "0.0.0.0", placeholder, 1), nameAHost
	case r.Local.Is6():
		host = "the IPv4 address, if any, of the interface that has " + r.Local.String()
	}
	line := "the controlling terminal, " + cmp.Or(device(), "of which there is none")
	if s.TTYLocLine != "" {
		line = "from " + s.Source("ttyloc-line")
	}
	return []string{value, "host: " + host, "line: " + line}
}

func explainLocation(s *settings.Store, _ Route, p Place) []string {
	if p.Location == "" {
		return []string{"nothing", "no location is set; use --location or $GOTELNET_LOCATION"}
	}
	return []string{`"` + p.Location + `"`, "from " + s.Source("location")}
}

func explainDisplay(s *settings.Store, r Route, p Place) []string {
	source := fmt.Sprintf("from %s, which is %q", s.Source("display"), s.Display)
	switch {
	case p.Display != "":
		return []string{p.Display, source}
	case s.Display == "" && !s.Given("display") && os.Getenv("DISPLAY") != "":
		return []string{"nothing", fmt.Sprintf("$DISPLAY is malformed: %q", os.Getenv("DISPLAY"))}
	case s.Display == "":
		return []string{"nothing", "no display is set; use --display or $DISPLAY"}
	case r.Indirect:
		return []string{"nothing", source, "a local display is withheld when the connection is not direct"}
	}
	return []string{placeholder + s.Display[strings.LastIndexByte(s.Display, ':'):], source, "host: " + nameAHost}
}
