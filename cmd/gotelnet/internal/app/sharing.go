package app

import (
	"context"

	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/share"
	"gotelnet/negotiation"
)

// applySharing starts, changes or stops sharing to match the settings. After a failure,
// sharing is as it was before.
func (a *app) applySharing() error {
	s := a.settings
	config := share.Config{Address: settings.Share.In(s)}
	if !config.Address.IsValid() {
		a.sharing.Close()
		return nil
	}
	config.Code, config.Write = settings.ShareCode.In(s), settings.ShareWrite.In(s)
	config.Turns = settings.ShareTurns.In(s)
	config.AddCR, config.Places = settings.AddCR.In(s), a.places.Places
	if facts := a.facts(); !settings.Private.In(s) {
		place := privacy.PlaceOf(s, facts)
		config.Owner.Address = facts.Local
		config.Owner.Caller = negotiation.Caller{User: privacy.OwnName(), TTYLoc: place.TTYLoc, Location: place.Location, Display: place.Display}
	}
	if hub := a.sharing.Hub(); hub != nil && hub.Configure(config) {
		return nil
	}
	hub, err := share.Open(config, a.print, share.Device{
		Type: a.typeForGuest, Break: a.breakForGuest, Event: a.log.Event, Size: a.sessions.Size, Layout: a.sessions.Layout,
	})
	if err != nil {
		return err
	}
	if c := a.sessions.Connection(); c != nil {
		hub.LinkUp(a.wanted.name())
	}
	a.sharing.Replace(hub)
	return nil
}

// readyForGuest returns the connection once it can take a guest's input, or nil. It waits for
// earlier input to go, so that a guest's paste cannot pile up in front of the owner's keys.
func (a *app) readyForGuest(ctx context.Context) *session.Connection {
	c := a.sessions.Connection()
	if c == nil || c.Queued() > 0 && c.Flush(ctx) != nil || c.AwaitRoom(ctx) != nil || ctx.Err() != nil || a.transferring.Load() {
		return nil
	}
	return c
}

func (a *app) typeForGuest(ctx context.Context, keys []byte) {
	if c := a.readyForGuest(ctx); c != nil && len(keys) > 0 {
		_ = c.Type(keys) // Everyone is told of a connection that has ended.
	}
}

func (a *app) breakForGuest(ctx context.Context, news string) {
	c := a.readyForGuest(ctx)
	switch {
	case c == nil:
	case c.Raw:
		a.print.Tell("a --raw connection cannot carry it, but " + news)
	default:
		c.Negotiate(func(e *negotiation.Engine) {
			hooks := e.Hooks
			e.Hooks.Break = func() { a.log.Event(news) }
			e.Send(negotiation.BRK)
			e.Hooks = hooks
		})
	}
}
