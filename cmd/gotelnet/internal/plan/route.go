package plan

import (
	"cmp"

	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// followBookmark replaces a bookmark with its real host, and turns a URL's user and scheme
// into settings.
func (p *Plan) followBookmark(open *cli.Invocation) {
	s, t := p.Settings, &p.Target
	// Only a flag of the same command overrides a user in the URL. Any flag overrides a bookmark's.
	flag := settings.FromFlag
	if t.User != "" && open.Prompted {
		flag = settings.FromOpen
	}
	if host := settings.Host.In(s); t.Host != "" && host != "" {
		bookmark, _ := address.Parse(host, "") // settings are valid
		t.Host, t.Port = bookmark.Host, cmp.Or(t.Port, bookmark.Port)
		t.User, t.TLS = cmp.Or(t.User, bookmark.User), t.TLS || bookmark.TLS
	}
	named := settings.User.Layer(s)
	withheld := !settings.AutoLogin.In(s) && settings.AutoLogin.Layer(s) >= flag
	if t.User != "" && named < flag && !withheld {
		p.refuse(p.set(settings.User.Setting, t.User, settings.FromOpen))
	}
	if t.TLS {
		p.refuse(p.set(settings.TLS.Setting, "on", settings.FromOpen))
	}
}

// chooseTrust settles a conflict between tls-ca and tls-insecure, so that verification is
// never switched off by accident.
func (p *Plan) chooseTrust() {
	s := p.Settings
	if !settings.TLSInsecure.In(s) || settings.TLSCA.In(s) == "" || settings.TLSPin.In(s) != "" {
		return
	}
	switch closer := settings.TLSCA.Compare(s, settings.TLSInsecure.Setting); {
	case closer > 0:
		p.refuse(p.set(settings.TLSInsecure.Setting, "off", settings.FromOpen))
	case closer == 0:
		p.refuse(report.Errorf(report.Usage, "--tls-ca cannot be used with --tls-insecure"))
	}
}

// chooseRoute picks the closest of unix, proxy and proxy-command.
func (p *Plan) chooseRoute() {
	s := p.Settings
	var rival *settings.Setting
	for _, way := range []settings.Of[string]{settings.Unix, settings.Proxy, settings.ProxyCommand} {
		switch {
		case way.In(s) == "":
		case p.Route == nil || way.Compare(s, p.Route) > 0:
			p.Route, rival = way.Setting, nil
		case way.Compare(s, p.Route) == 0:
			rival = way.Setting
		}
	}
	if rival != nil {
		p.refuse(report.Errorf(report.Usage, "--%s cannot be used with --%s", p.Route.Name, rival.Name))
	}
}

func (p *Plan) choosePort() {
	given := p.Target
	p.Target = completeTarget(given, p.Settings)
	if p.Route == settings.Unix.Setting {
		p.Target.Host = cmp.Or(given.Host, settings.Unix.In(p.Settings))
		p.Target.Negotiate = given.Negotiate || settings.Negotiate.In(p.Settings)
	}
}

// completeTarget fills in the port, and decides who opens the negotiation.
func completeTarget(t address.Target, s *settings.Store) address.Target {
	if port := settings.Port.In(s); t.Port == 0 && port != "" {
		t.Port, t.Negotiate, _ = address.ParsePort(port) // settings are valid
	}
	usual := uint16(address.TelnetPort)
	if settings.TLS.In(s) {
		usual = address.TelnetsPort
	}
	t.Port = cmp.Or(t.Port, usual)
	// Not on port 992: netkit's telnetd hangs under TLS if the client opens.
	byDefault := !settings.Negotiate.Given(s) && t.Port == address.TelnetPort
	t.Negotiate = t.Negotiate || settings.Negotiate.In(s) || byDefault
	return t
}
