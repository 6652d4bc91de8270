package location

import (
	"cmp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

func (r *Result) resolveNumber() Option {
	o := Option{Title: "TTYLOC", Number: negotiation.TTYLoc}
	if o.switchedOff(r.store, settings.TTYLoc) {
		return o
	}
	r.TTYLoc = new(r.Number)
	host := r.hostSource()
	if o.Value = r.Number.String(); host == nameAHost {
		o.Value = strings.Replace(o.Value, "0.0.0.0", placeholder, 1)
	}
	o.Reasons = slices.Concat(
		[]string{"host: " + host}, r.overrides(settings.TTYLocHost.Setting),
		[]string{"line: " + r.lineSource()}, r.overrides(settings.TTYLocLine.Setting))
	var flags []string
	if r.told.HostBasis == locate.Withheld {
		flags = append(flags, "--ttyloc-host")
	}
	if r.told.LineBasis == locate.Withheld {
		flags = append(flags, "--ttyloc-line")
	}
	if flags != nil {
		o.Cure = r.cureForOutsider(strings.Join(flags, " and "))
	}
	o.noteConsent(r.store, settings.TTYLoc)
	return o
}

func (r *Result) hostSource() string {
	person, local := r.facts.Origin, r.facts.Route.Local
	switch {
	case r.told.HostBasis == locate.IsGiven:
		return "from " + settings.TTYLocHost.Source(r.store)
	case r.told.HostBasis == locate.Withheld:
		return "unknown, because " + r.outsider()
	case person.Address.IsValid():
		return "the ssh client, " + person.Address.String()
	case person.Lost():
		return "unknown, because " + cmp.Or(person.Unknown, "nobody is attached")
	case !local.IsValid():
		return nameAHost
	case local.Is6():
		return "the IPv4 address, if any, of the interface that has " + local.String()
	}
	return "the connection's local address"
}

func (r *Result) lineSource() string {
	switch person := r.facts.Origin; {
	case r.told.LineBasis == locate.IsGiven:
		return "from " + settings.TTYLocLine.Source(r.store)
	case r.told.LineBasis == locate.Withheld:
		return "unknown, because " + r.outsider()
	case person.Address.IsValid():
		return "unknown, because ssh does not tell the client's terminal"
	case person.Terminal != "":
		return "the terminal that is attached, " + person.Terminal
	case person.Lost():
		return "no attached terminal is known"
	}
	return "the controlling terminal, " + cmp.Or(device(), "of which there is none")
}
