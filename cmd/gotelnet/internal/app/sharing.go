package app

import (
	"context"

	"gotelnet/cmd/gotelnet/internal/privacy"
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
	config.AddCR, config.Places = settings.AddCR.In(s), a.places.Places
	if facts := a.facts(); !settings.Private.In(s) {
		place := privacy.PlaceOf(s, facts)
		config.Owner.Address = facts.Local
		config.Owner.Caller = negotiation.Caller{User: privacy.OwnName(), TTYLoc: place.TTYLoc, Location: place.Location, Display: place.Display}
	}
	if hub := a.sharing.Hub(); hub != nil && hub.Configure(config) {
		return nil
	}
	hub, err := share.Open(config, a.print, a.typeForGuest)
	if err == nil {
		a.sharing.Replace(hub)
	}
	return err
}

// typeForGuest sends a guest's keys. It first waits for earlier input to go, so that a guest's
// paste cannot pile up in front of the owner's keys.
func (a *app) typeForGuest(ctx context.Context, keys []byte) {
	c := a.sessions.Connection()
	if c == nil || c.Queued() > 0 && c.Flush(ctx) != nil || c.AwaitRoom(ctx) != nil {
		return
	}
	if ctx.Err() == nil && !a.transferring.Load() {
		_ = c.Type(keys) // the owner learns of a connection that has ended
	}
}
