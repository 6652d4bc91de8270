package app

import (
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/xrelay"
)

// facts returns what the location depends on, apart from the settings.
func (a *app) facts() privacy.Facts {
	f := privacy.Facts{Places: a.places.Places(), HasPort: xrelay.HasPort}
	if a.conn != nil {
		f.Local = a.conn.LocalIP()
		f.Indirect = !f.Local.IsValid()
	}
	if a.relay.open != nil {
		f.Relay = a.relay.open.Display
	}
	return f
}

// loadPlaces chooses the places file. An unreadable file is an error only if the user named it.
func (a *app) loadPlaces() error {
	named := settings.Places.In(a.settings)
	if !settings.Places.Given(a.settings) && !settings.SkipRC.In(a.settings) {
		return a.places.Use(config.UsualPlaces(a.invocation.Config), false)
	}
	return a.places.Use(named, true)
}
