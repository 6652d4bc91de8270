package client

import (
	"time"

	"gotelnet/negotiation"
)

// scheduleKeepAlive is called with the lock held.
func (s *Session) scheduleKeepAlive() {
	s.keepAlive = nil
	if s.cfg.KeepAlive <= 0 {
		return
	}
	s.after(&s.keepAlive, s.cfg.KeepAlive, func() {
		if s.engine.Active() && s.sender.pending == 0 {
			s.engine.Send(negotiation.NOP)
			s.syncEngine(fromEngine)
		}
		s.scheduleKeepAlive()
	})
}

// watchRequests starts a timer for requests that some servers never answer.
func (s *Session) watchRequests() {
	awaited := func(o negotiation.Option) bool {
		return s.engine.State(negotiation.Local, o) == negotiation.Pending && !s.engine.Overdue(negotiation.Local, o)
	}
	if !s.engine.Active() || !awaited(negotiation.Binary) && !awaited(negotiation.TTYLoc) {
		s.negotiationTimer = nil
	} else if s.negotiationTimer == nil {
		s.after(&s.negotiationTimer, negotiationTimeout, func() {
			s.engine.StopWaiting()
			s.syncEngine(fromEngine)
		})
	}
}

// after runs f, with the lock held, once delay has passed. It does nothing if
// the Session has ended by then, or *timer has been changed.
func (s *Session) after(timer **time.Timer, delay time.Duration, f func()) {
	var own *time.Timer
	own = time.AfterFunc(delay, func() {
		defer s.endOnPanic()
		s.mu.Lock()
		defer s.mu.Unlock()
		if *timer == own && !s.closed {
			*timer = nil
			f()
		}
	})
	*timer = own
}
