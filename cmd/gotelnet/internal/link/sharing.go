package link

import (
	"context"
	"sync/atomic"

	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/share"
	"gotelnet/negotiation"
)

// Sharing is the Tap for guests. While there are none to be had, it costs one comparison.
type Sharing struct{ hub atomic.Pointer[share.Hub] }

// Hub returns the open Hub, or nil.
func (s *Sharing) Hub() *share.Hub { return s.hub.Load() }

func (s *Sharing) Write(p []byte) (int, error) {
	if hub := s.Hub(); hub != nil {
		hub.Write(p)
	}
	return len(p), nil
}

// End does nothing: the guests stay for the next connection.
func (s *Sharing) End() {}

// Close sends the guests away.
func (s *Sharing) Close() { s.replace(nil) }

func (s *Sharing) replace(hub *share.Hub) {
	if old := s.hub.Swap(hub); old != nil {
		old.Close()
	}
}

// followShare opens, changes or ends the sharing. A failure leaves it as it was.
func (l *Link) followShare() error {
	s := l.Settings
	config := share.Config{Address: settings.Share.In(s)}
	if !config.Address.IsValid() {
		l.Sharing.Close()
		return nil
	}
	config.Code, config.Write = settings.ShareCode.In(s), settings.ShareWrite.In(s)
	config.AddCR, config.Places = settings.AddCR.In(s), l.places
	if facts := l.Facts(); !settings.Private.In(s) {
		place := privacy.PlaceOf(s, facts)
		config.Owner.Address = facts.Local
		config.Owner.Caller = negotiation.Caller{User: privacy.OwnName(), TTYLoc: place.TTYLoc, Location: place.Location, Display: place.Display}
	}
	if hub := l.Sharing.Hub(); hub != nil && hub.Configure(config) {
		return nil
	}
	hub, err := share.Open(config, l.Print, l.typeForGuest)
	if err == nil {
		l.Sharing.replace(hub)
	}
	return err
}

// typeForGuest waits for its turn, so that a guest's paste cannot pile up in front of the owner's keys.
func (l *Link) typeForGuest(ctx context.Context, keys []byte) {
	c := l.Connection()
	if c == nil || c.Session.Queued() > 0 && c.Session.Flush(ctx) != nil || c.Session.AwaitRoom(ctx) != nil {
		return
	}
	if ctx.Err() == nil && !l.Transferring.Load() {
		_ = c.Session.Type(keys) // the owner learns of a connection that has ended
	}
}
