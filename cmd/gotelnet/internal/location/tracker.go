package location

import (
	"context"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
)

// originPoll is how often --origin looks who is attached. Neither tmux nor screen tells a window by itself.
const originPoll = 2 * time.Second

// Tracker keeps the Facts up to date. It belongs to the goroutine that has the settings.
type Tracker struct {
	moved      func(origin.Origin)
	settings   *settings.Store
	configFile string // from --config
	places     config.PlacesFile

	route       locate.Route
	connected   bool
	relay       string
	relayFailed bool

	// person is nil until the origin setting first needs it.
	person        atomic.Pointer[origin.Origin]
	stopFollowing context.CancelFunc
}

// NewTracker returns a Tracker with no connection. complain is told what is wrong with the places file. moved
// is told, on another goroutine, where the person is while a connection is open.
func NewTracker(s *settings.Store, configFile string, complain func(error), moved func(origin.Origin)) *Tracker {
	return &Tracker{settings: s, configFile: configFile, places: config.PlacesFile{Complain: complain}, moved: moved}
}

// Facts returns the facts as they are now.
func (t *Tracker) Facts() Facts {
	f := Facts{
		Route: t.route, Places: t.places.Places(), PlacesFile: t.places.Path(),
		Relay: t.relay, RelayFailed: t.relayFailed,
	}
	if settings.FollowOrigin.In(t.settings) {
		f.Origin = t.origin()
	}
	return f
}

// Resolve returns what the server may be told now.
func (t *Tracker) Resolve() *Result { return Resolve(t.settings, t.Facts()) }

// Places returns the entries of the places file. Any goroutine may call it.
func (t *Tracker) Places() locate.Places { return t.places.Places() }

// LoadPlaces chooses the places file. An unreadable file is an error only if the user named it.
func (t *Tracker) LoadPlaces() error {
	if !settings.Places.Given(t.settings) && !settings.SkipRC.In(t.settings) {
		return t.places.Use(config.UsualPlaces(t.configFile), false)
	}
	return t.places.Use(settings.Places.In(t.settings), true)
}

// Connect follows a new connection.
func (t *Tracker) Connect(route locate.Route) {
	t.route, t.connected = route, true
	t.person.Store(nil) // The person may have moved since the last connection.
	_ = t.LoadPlaces()  // A named file has been read already. The usual one may be new.
	t.Apply()
}

// Disconnect undoes Connect.
func (t *Tracker) Disconnect() {
	t.route, t.connected = locate.Route{}, false
	t.follow(false)
}

// Apply puts a change of the origin setting into effect.
func (t *Tracker) Apply() {
	t.follow(t.connected && settings.FollowOrigin.In(t.settings) && t.origin().MayChange())
}

// SetRelay says what has become of the X relay: its display if it is open, and whether it has failed.
func (t *Tracker) SetRelay(display string, failed bool) { t.relay, t.relayFailed = display, failed }

func (t *Tracker) origin() origin.Origin {
	if person := t.person.Load(); person != nil {
		return *person
	}
	person := origin.Find()
	t.person.Store(&person)
	return person
}

// follow starts or stops looking for the person, who may attach tmux from somewhere else.
func (t *Tracker) follow(on bool) {
	following := t.stopFollowing != nil
	switch {
	case on == following:
	case on:
		var ctx context.Context
		ctx, t.stopFollowing = context.WithCancel(context.Background())
		go t.watchPerson(ctx)
	default:
		t.stopFollowing()
		t.stopFollowing = nil
		t.person.Store(nil)
	}
}

func (t *Tracker) watchPerson(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(originPoll):
		}
		if person := origin.Find(); ctx.Err() == nil {
			t.person.Store(&person)
			t.moved(person)
		}
	}
}
