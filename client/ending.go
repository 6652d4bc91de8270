package client

import (
	"bytes"
	"errors"
	"time"
)

// Cause says who ended a Session, and how.
type Cause uint8

// The values of Cause.
const (
	ServerClosed Cause = iota
	ServerReset
	CallerClosed
	Broken // by the network, a proxy command, the output or the server's data
)

// Ending holds the facts about how a Session ended.
type Ending struct {
	Cause Cause
	// Err is what Session.Wait returns.
	Err error

	// Unsent bytes of input were never written. Queued of them were waiting for a delay.
	Unsent, Queued int
	// Unconfirmed bytes were written, but the server did not acknowledge them.
	Unconfirmed int
	// TextMissing is false if those were only line ends, or are known to have arrived.
	TextMissing bool

	// HadInput is set if there was any input. SentBytes is also set by Telnet's own replies.
	HadInput, SentBytes bool
	// SinceInput and OutputSinceInput are the time and the bytes between the last input and the end.
	SinceInput       time.Duration
	OutputSinceInput int64
}

// Lost returns how many bytes of input did not arrive. It is 0 if those were only line ends, as
// when a server closes at the CR of "quit".
func (e Ending) Lost() int {
	if !e.TextMissing {
		return 0
	}
	return e.Unsent + e.Unconfirmed
}

// ClosedByReset reports whether a reset was the server's way to close. TCP sends one in place of a
// close whenever a server leaves any input unread.
func (e Ending) ClosedByReset() bool {
	return e.Cause == ServerReset && e.HadInput && e.SinceInput <= closeWindow && e.OutputSinceInput <= closeOutput
}

// Ending returns how the Session ended. Call it after Close, or once Done is closed.
func (s *Session) Ending() Ending {
	s.mu.Lock()
	defer s.mu.Unlock()
	in, w := &s.input, &s.sender
	s.mu.waitFor(lastWriteWait, func() bool { return !w.draining })
	e := Ending{
		Cause:            causeOf(s.err),
		Err:              s.err,
		Unsent:           in.refused + len(s.pacer.queue) + w.input,
		Queued:           len(s.pacer.queue),
		Unconfirmed:      w.unconfirmed(),
		HadInput:         in.noted,
		SentBytes:        s.conn.sent.Load() > 0,
		SinceInput:       s.endedAt - in.lastAt,
		OutputSinceInput: s.activity.received.Load() - in.receivedThen,
	}
	e.TextMissing = e.Unsent > in.lineEnds || w.lacksText(e.ClosedByReset())
	return e
}

func causeOf(err error) Cause {
	switch {
	case err == nil:
		return ServerClosed
	case isReset(err):
		return ServerReset
	case errors.Is(err, ErrClosed):
		return CallerClosed
	}
	return Broken
}

// lacksText reports whether the server has left more than line ends unacknowledged.
func (w *sender) lacksText(closedByReset bool) bool {
	acknowledged := w.sentAtEnd - w.heldAtEnd
	if closedByReset && w.lastText.size <= oneSegment {
		// The last write caused the reset by arriving, and the reset overtook its acknowledgement.
		acknowledged += int64(w.lastText.size)
		if !w.conn.plain() {
			acknowledged += tlsOverhead
		}
	}
	return acknowledged < w.lastText.end
}

// Lost is short for Ending().Lost().
func (s *Session) Lost() int { return s.Ending().Lost() }

// span describes one write. end is the offset in the stream at which its text ends, before any
// line ends. size is its whole length.
type span struct {
	end  int64
	size int
}

func trailingLineEnds(p []byte) int { return len(p) - len(bytes.TrimRight(p, "\r\n\x00")) }

// noteTail keeps count of the line ends at the end of all input. Input that is lost is always the
// last that was given, so that count shows whether any text is among it.
func (in *inputStages) noteTail(p []byte) {
	if n := trailingLineEnds(p); n < len(p) {
		in.lineEnds = n
	} else {
		in.lineEnds += n
	}
}

// noteInput starts the time in which a reset counts as a close.
func (s *Session) noteInput() {
	s.input.noted = true
	s.input.lastAt = s.activity.now()
	s.input.receivedThen = s.activity.received.Load()
}
