package client

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"gotelnet/client/internal/sockopt"
)

// Flush waits until the server has all the input, as far as the system can
// tell: closing sooner may lose its end. It returns early with ctx's error, or
// with ErrClosed if the input can no longer be delivered.
func (s *Session) Flush(ctx context.Context) error {
	s.mu.Lock()
	s.pace(s.input.finish(), false)
	s.mu.Unlock()
	// No system signals that a peer has acknowledged, so this polls.
	for wait := 200 * time.Microsecond; ; wait = min(2*wait, 20*time.Millisecond) {
		if delivered, err := s.delivered(); delivered || err != nil {
			return err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Finish is called between Flush and Close, and confirms delivery where Flush cannot: through a
// proxy command that has not yet brought any answer, and after much input on systems that do not
// tell what the server has acknowledged. It half-closes the connection, and waits for the other
// end to close, or to answer and go quiet. In all other cases it does nothing.
func (s *Session) Finish(ctx context.Context) error {
	unreached := func() bool { return s.conn.isCommand() && s.activity.received.Load() == 0 }
	if !unreached() && (sockopt.CountsUnacknowledged || s.conn.sent.Load() < surelyTaken) {
		return nil
	}
	if errors.Is(s.CloseWrite(), errors.ErrUnsupported) { // The reader meets any other failure.
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, finishLimit)
	defer cancel()
	for unreached() {
		select {
		case <-s.done:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(finishPoll):
		}
	}
	return s.Linger(ctx, finishQuiet)
}

// CloseWrite tells the server that no more input will come, and leaves the output open. Call it after Flush.
// It returns errors.ErrUnsupported if the connection cannot be closed in one direction.
func (s *Session) CloseWrite() error {
	half, ok := s.conn.Conn.(interface{ CloseWrite() error })
	if !ok {
		return errors.ErrUnsupported
	}
	return half.CloseWrite()
}

func (s *Session) delivered() (bool, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	w, held := &s.sender, s.sender.heldAtEnd
	if !s.closed {
		held = s.conn.unacknowledged()
	}
	if len(s.pacer.queue) == 0 && max(w.written-held, 0) >= w.inputEnd {
		return true, nil
	}
	return false, s.inputErr()
}

// Linger waits until the server has sent nothing for the time given, or the Session has ended.
// It returns early with ctx's error. Time spent writing output does not count as quiet. If the
// process is suspended, the wait starts again.
func (s *Session) Linger(ctx context.Context, quiet time.Duration) error {
	for wait := quiet; wait > 0; {
		start := time.Now()
		select {
		case <-time.After(wait):
		case <-s.done:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
		if time.Since(start)-wait > stallLimit {
			wait = quiet
		} else {
			wait = quiet - s.activity.quiet()
		}
	}
	return nil
}

// Idle returns the time since data last passed in either direction.
// Telnet commands, keepalives among them, are not data. It is 0 while Pause holds data back.
func (s *Session) Idle() time.Duration {
	if s.activity.held.Load() {
		return 0
	}
	return s.activity.now() - time.Duration(s.activity.lastData.Load())
}

// activity keeps times on a monotonic clock that starts with the Session.
type activity struct {
	start     time.Time
	firstByte atomic.Int64
	lastData  atomic.Int64
	held      atomic.Bool
	received  atomic.Int64 // bytes
	listening atomic.Int64 // since when the reader has waited; -1 while it is busy
}

func (a *activity) init() { a.start = time.Now() }

func (a *activity) now() time.Duration { return time.Since(a.start) }

func (a *activity) touch() { a.lastData.Store(int64(a.now())) }

func (a *activity) listen() { a.listening.Store(int64(a.now())) }

func (a *activity) hear(n int) {
	a.listening.Store(-1)
	if n > 0 && a.received.Add(int64(n)) == int64(n) {
		a.firstByte.Store(int64(a.now()))
	}
}

func (a *activity) quiet() time.Duration {
	if since := a.listening.Load(); since >= 0 {
		return a.now() - time.Duration(since)
	}
	return 0
}

// FirstByteDelay returns how long the server took to send anything, negotiation included. It is 0 until then.
func (s *Session) FirstByteDelay() time.Duration { return time.Duration(s.activity.firstByte.Load()) }

// SinceInput returns the time since data was last sent, or since the Session began.
func (s *Session) SinceInput() time.Duration {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.activity.now() - s.input.lastAt
}
