package app

import (
	"context"
	"sync/atomic"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/privacy"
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
