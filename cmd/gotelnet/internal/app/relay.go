package app

import (
	"net/netip"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// relay is the X relay of the open connection.
type relay struct {
	print    *report.Printer
	failures *report.Failures
	location *location.Tracker

	// conn is set while a connection is open.
	conn    *client.Conn
	request relayRequest
	// If the relay was asked for and open is nil, obstacle says why.
	open     *xrelay.Relay
	obstacle string
}

// relayRequest is what the settings ask of the X relay.
type relayRequest struct {
	mode              settings.RelayMode
	display, obstacle string
}

// connect gives the relay a new connection, or none for nil.
func (r *relay) connect(s *settings.Store, conn *client.Conn) {
	r.close()
	r.conn = conn
	r.apply(s)
}

// apply opens, replaces or closes the relay to match the settings. If the relay cannot work, the
// user is told why, once.
func (r *relay) apply(s *settings.Store) {
	if r.conn == nil {
		return
	}
	obstacle := ""
	if settings.XRelay.In(s) != settings.RelayOff {
		obstacle = r.location.Resolve().RelayObstacle
	}
	if request := (relayRequest{settings.XRelay.In(s), settings.Display.In(s), obstacle}); request != r.request {
		r.replace(s, request)
	}
	if r.open != nil {
		alsoFrom, _ := netip.ParseAddr(settings.XRelayFrom.In(s)) // It is valid, or else empty.
		r.open.AlsoFrom(alsoFrom)
	}
}

func (r *relay) replace(s *settings.Store, request relayRequest) {
	obstacle := request.obstacle
	r.close()
	r.request = request
	if request.mode == settings.RelayOff {
		return
	}
	if obstacle == "" {
		err := r.start()
		if err == nil {
			r.location.SetRelay(r.open.Display, false)
			return
		}
		obstacle = "no display can be opened: " + report.Cause(err)
	}
	r.obstacle = obstacle
	r.location.SetRelay("", true)
	failure := report.Errorf(report.Failed, "--x-relay cannot work: %s", obstacle)
	if settings.XRelay.Layer(s) > settings.FromFile {
		r.failures.AddIfUnattended(failure)
	} else {
		r.print.Report(failure) // A script does not fail over a relay that only a config file asked for.
	}
}

func (r *relay) start() (err error) {
	config := xrelay.Config{
		NeedCookie: r.request.mode == settings.RelayByCookie,
		Display:    r.request.display,
		Local:      r.conn.LocalIP(),
		Server:     listener.From(r.conn),
	}
	r.open, err = xrelay.Start(config, func(text string) { r.print.Warn("%s", text) })
	return err
}

func (r *relay) close() {
	if r.open != nil {
		r.open.Close()
	}
	r.request, r.open, r.obstacle = relayRequest{}, nil, ""
	r.location.SetRelay("", false)
}
