package app

import (
	"gotelnet/cmd/gotelnet/internal/listener"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/xrelay"
	"net/netip"
)

// relayState is the X relay of the open connection.
type relayState struct {
	request relayRequest
	// If the relay was asked for and open is nil, obstacle says why.
	open     *xrelay.Relay
	obstacle string
}

// relayRequest is what the settings ask of the X relay.
type relayRequest struct {
	mode                        settings.RelayMode
	display, obstacle, alsoFrom string
}

// applyRelay opens, replaces or closes the X relay to match the settings. If the relay cannot
// work, the user is told why, once.
func (a *app) applyRelay() {
	s := a.settings
	request := relayRequest{settings.XRelay.In(s), settings.Display.In(s), privacy.RelayObstacle(s, a.facts()), settings.XRelayFrom.In(s)}
	if a.conn == nil || request == a.relay.request {
		return
	}
	a.closeRelay()
	a.relay.request = request
	if request.mode == settings.RelayOff {
		return
	}
	a.relay.obstacle = request.obstacle
	if request.obstacle == "" {
		config := xrelay.Config{
			NeedCookie: request.mode == settings.RelayByCookie, Display: request.display,
			Local: a.conn.LocalIP(), Server: listener.From(a.conn),
		}
		config.AlsoFrom, _ = netip.ParseAddr(request.alsoFrom) // It is valid, or else empty.
		var err error
		if a.relay.open, err = xrelay.Start(config, func(text string) { a.print.Warn("%s", text) }); err == nil {
			return
		}
		a.relay.obstacle = "no display can be opened: " + report.Cause(err)
	}
	a.print.Warn("--x-relay cannot work: %s", a.relay.obstacle)
	// A script does not fail over a relay that only a config file asked for.
	if settings.XRelay.Origin(s) > settings.FromFile {
		a.print.MarkFailedIfUnattended()
	}
}

func (a *app) closeRelay() {
	if a.relay.open != nil {
		a.relay.open.Close()
	}
	a.relay = relayState{}
}
