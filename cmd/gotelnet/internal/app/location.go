package app

import (
	"context"
	"net/netip"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// locator holds what the user's location depends on, apart from the settings.
type locator struct {
	settings   *settings.Store
	configFile string // from --config
	places     config.PlacesFile
	relay      relay
	conn       *client.Conn // It is set while a connection is open.

	// person is nil until the origin setting first needs it. moved is told when it changes.
	person        atomic.Pointer[origin.Origin]
	moved         func(origin.Origin)
	stopFollowing context.CancelFunc
}

func (l *locator) facts() privacy.Facts {
	f := privacy.Facts{Places: l.places.Places(), PlacesFile: l.places.Path(), HasPort: xrelay.HasPort}
	if l.conn != nil {
		f.Local = l.conn.LocalIP()
		f.Indirect = !f.Local.IsValid()
	}
	if settings.FollowOrigin.In(l.settings) {
		f.Origin = l.origin()
	}
	if l.relay.open != nil {
		f.Relay = l.relay.open.Display
	}
	return f
}

// loadPlaces chooses the places file. An unreadable file is an error only if the user named it.
func (l *locator) loadPlaces() error {
	if !settings.Places.Given(l.settings) && !settings.SkipRC.In(l.settings) {
		return l.places.Use(config.UsualPlaces(l.configFile), false)
	}
	return l.places.Use(settings.Places.In(l.settings), true)
}

// connect follows a new connection.
func (l *locator) connect(conn *client.Conn) {
	l.conn = conn
	l.person.Store(nil) // The person may have moved since the last connection.
	_ = l.loadPlaces()  // A named file has been read already. The usual one may be new.
	l.apply()
}

func (l *locator) disconnect() {
	l.conn = nil
	l.follow(false)
	l.relay.close()
}

// apply puts the settings into effect on the open connection.
func (l *locator) apply() {
	if l.conn != nil {
		l.follow(settings.FollowOrigin.In(l.settings) && l.origin().MayChange())
		l.relay.apply(l.settings, l.conn, privacy.RelayObstacle(l.settings, l.facts()))
	}
}

func (l *locator) origin() origin.Origin {
	if person := l.person.Load(); person != nil {
		return *person
	}
	person := origin.Find()
	l.person.Store(&person)
	return person
}

// follow starts or stops looking for the person, who may attach tmux from somewhere else.
func (l *locator) follow(on bool) {
	following := l.stopFollowing != nil
	switch {
	case on == following:
	case on:
		var ctx context.Context
		ctx, l.stopFollowing = context.WithCancel(context.Background())
		go l.watchPerson(ctx)
	default:
		l.stopFollowing()
		l.stopFollowing = nil
		l.person.Store(nil)
	}
}

func (l *locator) watchPerson(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(originPoll):
		}
		if person := origin.Find(); ctx.Err() == nil {
			l.person.Store(&person)
			l.moved(person)
		}
	}
}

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
