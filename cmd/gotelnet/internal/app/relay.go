package app

import (
	"net/netip"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// relay is the X relay of the open connection.
type relay struct {
	print    *report.Printer
	failures *report.Failures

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

// apply opens, replaces or closes the relay to match the settings. If the relay cannot work, the
// user is told why, once.
func (r *relay) apply(s *settings.Store, conn *client.Conn, obstacle string) {
	if request := (relayRequest{settings.XRelay.In(s), settings.Display.In(s), obstacle}); request != r.request {
		r.replace(s, conn, request)
	}
	if r.open != nil {
		alsoFrom, _ := netip.ParseAddr(settings.XRelayFrom.In(s)) // It is valid, or else empty.
		r.open.AlsoFrom(alsoFrom)
	}
}

func (r *relay) replace(s *settings.Store, conn *client.Conn, request relayRequest) {
	obstacle := request.obstacle
	r.close()
	r.request = request
	if request.mode == settings.RelayOff {
		return
	}
	if obstacle == "" {
		err := r.start(conn)
		if err == nil {
			return
		}
		obstacle = "no display can be opened: " + report.Cause(err)
	}
	r.obstacle = obstacle
	failure := report.Errorf(report.Failed, "--x-relay cannot work: %s", obstacle)
	if settings.XRelay.Origin(s) > settings.FromFile {
		r.failures.AddIfUnattended(failure)
	} else {
		r.print.Report(failure) // A script does not fail over a relay that only a config file asked for.
	}
}

func (r *relay) start(conn *client.Conn) (err error) {
	config := xrelay.Config{
		NeedCookie: r.request.mode == settings.RelayByCookie,
		Display:    r.request.display,
		Local:      conn.LocalIP(),
		Server:     listener.From(conn),
	}
	r.open, err = xrelay.Start(config, func(text string) { r.print.Warn("%s", text) })
	return err
}

func (r *relay) close() {
	if r.open != nil {
		r.open.Close()
	}
	*r = relay{print: r.print, failures: r.failures}
}
