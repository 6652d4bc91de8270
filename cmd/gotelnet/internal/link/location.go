package link

import (
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/listener"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/xrelay"
	"gotelnet/locate"
)

// Facts returns what the location depends on, for the open connection if there is one.
func (l *Link) Facts() privacy.Facts { return l.factsOf(l.Connection()) }

func (l *Link) factsOf(c *Connection) privacy.Facts {
	f := privacy.Facts{Places: l.places, HasPort: xrelay.HasPort}
	if c != nil {
		f.Local = c.Conn.LocalIP()
		f.Indirect = !f.Local.IsValid()
		if c.Relay != nil {
			f.Relay = c.Relay.Display
		}
	}
	return f
}

// Place returns what the location options would send now.
func (l *Link) Place() privacy.Place {
	if l.Connection() != nil {
		return privacy.PlaceOf(l.Settings, l.Facts())
	}
	return privacy.Place{Display: settings.Display.In(l.Settings)}
}

// LoadPlaces reads the places file, if it is not the one that has been read.
// Only a file that the user has named has to be readable.
func (l *Link) LoadPlaces() error {
	named := settings.Places.In(l.Settings)
	path := named
	if !settings.Places.Given(l.Settings) && !settings.SkipRC.In(l.Settings) {
		path = config.UsualPlaces(l.ConfigFile)
	}
	if path == l.placesPath {
		return nil
	}
	var places locate.Places
	if path != "" {
		var complaints []error
		var err error
		if places, complaints, err = config.ReadPlaces(path); err != nil && named != "" {
			return err
		} else if err != nil {
			complaints = []error{err}
		}
		for _, complaint := range complaints {
			l.Print.Report(complaint)
		}
	}
	l.places, l.placesPath = places, path
	return nil
}

// relayWish is what the settings ask of the X relay.
type relayWish struct {
	mode              settings.RelayMode
	display, obstacle string
}

// followRelay opens, replaces or closes the X relay, and says once why it cannot work.
func (l *Link) followRelay(c *Connection) {
	s := l.Settings
	wish := relayWish{settings.XRelay.In(s), settings.Display.In(s), privacy.RelayObstacle(s, l.factsOf(c))}
	if wish == c.relayWish {
		return
	}
	c.closeRelay()
	c.relayWish, c.RelayObstacle = wish, ""
	if wish.mode == settings.RelayOff {
		return
	}
	if c.RelayObstacle = wish.obstacle; wish.obstacle == "" {
		var err error
		joined := xrelay.Config{NeedCookie: wish.mode == settings.RelayByCookie, Display: wish.display, Local: c.Conn.LocalIP(), Server: listener.From(c.Conn)}
		if c.Relay, err = xrelay.Start(joined, func(text string) { l.Print.Warn("%s", text) }); err == nil {
			return
		}
		c.RelayObstacle = "no display can be opened: " + report.Cause(err)
	}
	l.Print.Warn("--x-relay cannot work: %s", c.RelayObstacle)
	if settings.XRelay.Origin(s) > settings.FromFile { // a standing wish is no part of a script's job
		l.Print.Count(false)
	}
}

func (c *Connection) closeRelay() {
	if c.Relay != nil {
		c.Relay.Close()
		c.Relay = nil
	}
}
