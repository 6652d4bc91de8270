package app

import (
	"errors"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// applySettings puts into effect the settings that open no file or port. So a run that never connects
// leaves none behind.
func (a *app) applySettings() {
	s := a.settings
	a.applyLocation()
	a.print.SetQuiet(settings.Quiet.In(s))
	a.stages.apply(s)
	a.stages.paste.apply(s)
	a.sessions.Apply(a.location.Facts())
	a.applyTimeouts()
}

func (a *app) applyLocation() {
	a.location.Apply()
	a.relay.apply(a.settings)
}

// warnOfUnsentFlags says which flags give a location that the config files withhold.
func (a *app) warnOfUnsentFlags() {
	for _, warning := range a.location.Resolve().Unsent() {
		a.warnOnce(errors.New(warning))
	}
}

// openFiles opens the files and ports that the settings name, and then applies the other settings.
func (a *app) openFiles() error {
	a.applyLocation() // Guests are told the location.
	if err := a.location.LoadPlaces(); err != nil {
		return err
	}
	if err := a.stages.openFiles(a.settings, a.names); err != nil {
		return err
	}
	if err := a.guests.apply(a.settings, a.location); err != nil {
		return err
	}
	a.applySettings()
	return nil
}

func (a *app) applyTimeouts() {
	var idleTime func() time.Duration
	if c := a.sessions.Connection(); c != nil {
		idleTime = func() time.Duration { return min(c.Idle(), a.stages.pauses.Since()) }
	}
	a.timeouts.Set(settings.Timeout.In(a.settings), settings.IdleTimeout.In(a.settings), idleTime)
}

// startSession makes conn the open connection, and starts the features that depend on one.
func (a *app) startSession(conn *client.Conn, target address.Target) {
	a.location.Connect(conn.Route())
	a.relay.connect(a.settings, conn)
	a.warnOfUnsentFlags()
	a.stages.files.Cast.Keep()
	_ = a.guests.apply(a.settings, a.location) // Only the owner's address is new, and that cannot fail.
	a.guests.attaching.Lock()
	defer a.guests.attaching.Unlock()
	a.guests.linkUp(a.wanted.name())
	a.sessions.Attach(conn, target, session.Way{Name: a.wanted.name(), Via: a.wanted.dialer.Via()}, a.location.Facts())
	a.applyTimeouts()
}

// endSession undoes startSession, if there is a connection.
func (a *app) endSession() {
	a.relay.connect(a.settings, nil)
	a.location.Disconnect()
	a.stages.hold.Release()
	a.leaveDevice()
	a.sessions.Close()
	a.applyTimeouts()
}
