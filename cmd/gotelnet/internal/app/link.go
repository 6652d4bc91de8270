package app

import (
	"errors"
	"gotelnet/client"
)

// linkUp tells the log and the guests of a new connection.
func (a *app) linkUp() {
	a.log.Event("connected to " + a.wanted.name())
	if hub := a.sharing.Hub(); hub != nil {
		hub.LinkUp(a.wanted.name())
	}
}

// linkWatcher is the output.Sink that tells the log and the guests when a connection ends. It does
// so even while the owner is at the prompt.
type linkWatcher struct{ a *app }

func (linkWatcher) Write(p []byte) (int, error) { return len(p), nil }

func (w linkWatcher) End() {
	cause := "closed by the owner"
	if c := w.a.sessions.Connection(); c != nil {
		select {
		case <-c.Done():
		default:
			return // The next connection is up already.
		}
		if err := c.Wait(); !errors.Is(err, client.ErrClosed) {
			cause = endCause(err)
		}
	}
	w.a.log.Event("the link is down: " + cause)
	if hub := w.a.sharing.Hub(); hub != nil {
		hub.LinkDown(cause)
	}
}
