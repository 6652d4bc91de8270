package app

import (
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/address"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/settings"
)

var stampStyles = [...]output.StampStyle{
	settings.NoStamps: output.NoStamps, settings.ClockStamps: output.ClockStamps, settings.DeltaStamps: output.DeltaStamps,
}

// apply puts the settings into effect everywhere. It opens files and ports only if openFiles is
// set, so that a run which never connects leaves none behind.
func (a *app) apply(openFiles bool) error {
	s := a.settings
	a.applyRelay()
	if openFiles {
		for _, step := range []func() error{a.loadPlaces, a.applyRecords, a.applySharing} {
			if err := step(); err != nil {
				return err
			}
		}
	}
	a.print.SetQuiet(settings.Quiet.In(s))
	a.stamps.SetStyle(stampStyles[settings.Timestamps.In(s)])
	a.trace.WatchTerminal(settings.TermData.In(s))
	a.sessions.Apply(a.facts())
	a.applyTimeouts()
	return nil
}

func (a *app) applyRecords() error {
	s := a.settings
	if err := a.trace.Configure(settings.TraceFile.In(s), settings.PrettyDump.In(s)); err != nil {
		return err
	}
	if err := a.log.Configure(settings.Log.In(s), settings.LogTimestamps.In(s), settings.LogPlain.In(s)); err != nil {
		return err
	}
	a.log.SetEvents(settings.LogEvents.In(s))
	return a.cast.Configure(settings.Record.In(s), a.terminal)
}

func (a *app) applyTimeouts() {
	var idleTime func() time.Duration
	if c := a.sessions.Connection(); c != nil {
		idleTime = c.Idle
	}
	a.timeouts.set(settings.Timeout.In(a.settings), settings.IdleTimeout.In(a.settings), idleTime)
}

// startSession makes conn the open connection, and starts the features that depend on one.
func (a *app) startSession(conn *client.Conn, target address.Target) {
	a.conn = conn
	_ = a.loadPlaces() // A named file has been read already. The usual one may be new.
	a.applyRelay()
	a.cast.Keep()
	_ = a.applySharing() // Only the owner's address is new, and that cannot fail.
	a.linkUp()
	a.sessions.Attach(conn, target, a.facts())
	a.applyTimeouts()
}

// endSession undoes startSession, if there is a connection.
func (a *app) endSession() {
	a.conn = nil
	a.closeRelay()
	a.hold.Release()
	a.sessions.Close()
	a.applyTimeouts()
}

// resized runs on another goroutine when the window may have changed its size.
func (a *app) resized() {
	a.cast.Resize(a.terminal.Size())
	a.sessions.Resized()
}

// displayWidth returns the width of the terminal on stdout, or 0 if there is none.
func (a *app) displayWidth() (width int) {
	if a.terminal.Displays() {
		width, _ = a.terminal.Size()
	}
	return width
}
