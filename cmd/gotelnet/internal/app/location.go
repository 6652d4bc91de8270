package app

import (
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/xrelay"
	"gotelnet/locate"
)

// facts returns what the location depends on, apart from the settings.
func (a *app) facts() privacy.Facts {
	f := privacy.Facts{Places: a.places, HasPort: xrelay.HasPort}
	if a.conn != nil {
		f.Local = a.conn.LocalIP()
		f.Indirect = !f.Local.IsValid()
	}
	if a.relay.open != nil {
		f.Relay = a.relay.open.Display
	}
	return f
}

// loadPlaces reads the places file, unless it has been read already. An unreadable file is an
// error only if the user named it.
func (a *app) loadPlaces() error {
	named := settings.Places.In(a.settings)
	path := named
	if !settings.Places.Given(a.settings) && !settings.SkipRC.In(a.settings) {
		path = config.UsualPlaces(a.invocation.Config)
	}
	if path == a.placesPath {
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
			a.print.Report(complaint)
		}
	}
	a.places, a.placesPath = places, path
	return nil
}
