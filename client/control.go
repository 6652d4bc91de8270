package client

import (
	"cmp"
	"context"
	"slices"

	"gotelnet/negotiation"
)

// Negotiate lends the Session's engine to f, to inspect it or to make requests,
// and sends whatever results. Like the Config's hooks, f must not call the
// Session. A Raw Session sends nothing.
func (s *Session) Negotiate(f func(*negotiation.Engine)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f(s.engine)
	s.syncEngine(fromUser)
}

// RequestEditing asks the server for character or line mode, as classic
// telnet's mode command does. It takes effect at once, until the server refuses.
func (s *Session) RequestEditing(editing Editing) {
	s.Negotiate(func(e *negotiation.Engine) {
		s.characterAsked = editing == EditingCharacter
		s.unwanted = nil
		if editing == EditingLine && s.activity.lastData.Load() == 0 {
			s.unwanted = slices.DeleteFunc([]negotiation.Option{negotiation.Echo, negotiation.SuppressGoAhead},
				func(o negotiation.Option) bool { return e.State(negotiation.Remote, o) == negotiation.Agreed })
		}
		if editing == EditingAuto {
			return
		}
		if s.characterAsked || e.State(negotiation.Local, negotiation.Linemode) != negotiation.Agreed {
			e.Want(negotiation.Remote, negotiation.SuppressGoAhead, s.characterAsked)
		}
		e.Want(negotiation.Local, negotiation.Linemode, !s.characterAsked && s.cfg.Profile.Linemode)
		e.Want(negotiation.Remote, negotiation.Echo, s.characterAsked)
	})
}

// Interrupt sends a command such as IP on behalf of a key. With AutoFlush,
// output is then dropped until the server answers a timing mark, for a second
// at most. With AutoSynch, a Synch follows.
func (s *Session) Interrupt(c negotiation.Command) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.engine.Send(c)
	if s.cfg.AutoFlush {
		if !s.recv.discarding() {
			s.engine.ForgetMarks()
		}
		s.engine.Request(negotiation.Remote, negotiation.TimingMark, true)
		s.recv.discardUntil.Store(int64(s.activity.now() + maxDiscard))
	}
	s.syncEngine(fromUser)
	if s.cfg.AutoSynch {
		s.synch()
	}
}

// Synch asks the server to skip the input that it has not yet read (RFC 854).
// Where there is no urgent data, as under TLS, only the Data Mark goes.
func (s *Session) Synch() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.synch()
}

func (s *Session) synch() {
	s.engine.Send(negotiation.DM)
	if mark := s.engine.Output(); !s.raw {
		// The urgent pointer lands one byte after the urgent data: on DM.
		s.put(mark[:1], fromSynch)
		s.put(mark[1:], fromUser)
	}
}

// Await waits until ready, which is lent the engine as in Negotiate, returns
// true. It returns early with ctx's error, or with ErrClosed.
func (s *Session) Await(ctx context.Context, ready func(*negotiation.Engine) bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer context.AfterFunc(ctx, s.mu.wake)()
	for !ready(s.engine) {
		if err := cmp.Or(ctx.Err(), s.inputErr()); err != nil {
			return err
		}
		s.mu.changed.Wait()
	}
	return nil
}

// declineEarlyOffers refuses ECHO and SGA if the user asked for line mode before the server
// offered them.
func (s *Session) declineEarlyOffers() {
	s.unwanted = slices.DeleteFunc(s.unwanted, func(o negotiation.Option) bool {
		agreed := s.engine.State(negotiation.Remote, o) == negotiation.Agreed
		if agreed {
			s.engine.Request(negotiation.Remote, o, false)
		}
		return agreed
	})
}
