package app

import (
	"bytes"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// guests joins the sharing service to the connection and the log.
type guests struct {
	*share.Service
	link     *session.Link
	log      *record.Log
	gate     *output.Gate
	print    *report.Printer
	failures *report.Failures

	target       string      // the name of the last connection
	transferring atomic.Bool // A transfer program has the connection to itself.
	// attaching is held from the news that the link is up until it can take keys.
	attaching sync.Mutex
}

// apply starts, changes or stops sharing to match the settings. After a failure,
// sharing is as it was before.
func (g *guests) apply(s *settings.Store, where *location.Tracker) error {
	config := share.Config{Address: settings.Share.In(s)}
	if !config.Address.IsValid() {
		g.Close()
		return nil
	}
	config.Code, config.Write = settings.ShareCode.In(s), settings.ShareWrite.In(s)
	config.Turns = settings.ShareTurns.In(s)
	config.AddCR, config.Places = settings.AddCR.In(s), where.Places
	config.Owner.Caller, config.Owner.Address = where.Resolve().Owner()
	if hub := g.Hub(); hub != nil && hub.Configure(config) {
		return nil
	}
	hub, err := share.Open(config, g.print, share.Device{
		Type: g.typeKeys, Send: g.sendKeys, Narrator: g.gate, Break: g.sendBreak, Event: g.log.Event, Fail: g.failures.Add,
		Size: g.link.Size, Layout: g.link.Layout,
	})
	if err != nil {
		return err
	}
	if c := g.link.Connection(); c != nil {
		hub.LinkUp(g.target)
	}
	g.Replace(hub)
	return nil
}

// ready returns the connection once it can take a guest's input, or nil. It waits for
// earlier input to go, so that a guest's paste cannot pile up in front of the owner's keys.
func (g *guests) ready(ctx context.Context) *session.Connection {
	g.attaching.Lock()
	c := g.link.Connection()
	g.attaching.Unlock()
	if c == nil {
		return nil
	}
	if c.Queued() > 0 && c.Flush(ctx) != nil {
		return nil
	}
	if c.AwaitRoom(ctx) != nil || ctx.Err() != nil || g.transferring.Load() {
		return nil
	}
	return c
}

func (g *guests) typeKeys(ctx context.Context, keys []byte) {
	if c := g.ready(ctx); c != nil && len(keys) > 0 {
		_ = c.Type(keys) // Everyone is told of a connection that has ended.
	}
}

// sendKeys is typeKeys for a job, whose lines are no paste.
func (g *guests) sendKeys(ctx context.Context, keys []byte) {
	for c := g.ready(ctx); c != nil && len(keys) > 0; {
		line, rest, enter := bytes.Cut(keys, []byte{'\r'})
		_ = c.Send(line, enter) // Everyone is told of a connection that has ended.
		keys = rest
	}
}

func (g *guests) sendBreak(ctx context.Context, news string) {
	c := g.ready(ctx)
	switch {
	case c == nil:
	case c.Raw:
		g.print.Announce("a --raw connection cannot carry it, but " + news)
	default:
		c.Negotiate(func(e *negotiation.Engine) {
			hooks := e.Hooks
			e.Hooks.Break = func() { g.log.Event(news) }
			e.Send(negotiation.BRK)
			e.Hooks = hooks
		})
	}
}

// linkUp tells the log and the guests of a new connection.
func (g *guests) linkUp(target string) {
	g.target = target
	g.log.Event("connected to " + target)
	if hub := g.Hub(); hub != nil {
		hub.LinkUp(target)
	}
}

// linkWatcher is the output.Sink that tells the log and the guests when a connection ends. It does
// so even while the owner is at the prompt.
type linkWatcher struct {
	link    *session.Link
	log     *record.Log
	sharing *share.Service
}

func (linkWatcher) Write(p []byte) (int, error) { return len(p), nil }

func (w linkWatcher) End() {
	cause := "closed by the owner"
	if c := w.link.Connection(); c != nil {
		select {
		case <-c.Done():
		default:
			return // The next connection is up already.
		}
		if err := c.Wait(); !errors.Is(err, client.ErrClosed) {
			cause = endCause(err)
		}
	}
	w.log.Event("the link is down: " + cause)
	if hub := w.sharing.Hub(); hub != nil {
		hub.LinkDown(cause)
	}
}
