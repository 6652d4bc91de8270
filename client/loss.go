package client

import (
	"bytes"
	"time"
)

const (
	// oneSegment is how much a single TCP segment is sure to carry (RFC 9293 section 3.7.1).
	oneSegment = 536
	// A reset counts as a close if it comes within closeWindow of the last input, and after no
	// more than closeOutput bytes. Any later, it may have cut a download short.
	closeWindow = 2 * time.Second
	closeOutput = 4 << 10
)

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

// Lost returns, once the Session has ended, how many bytes of input did not arrive. It is 0 if
// those were only line ends, as when a server closes at the CR of "quit".
func (s *Session) Lost() int {
	unwritten, unconfirmed := s.Unsent()
	s.mu.Lock()
	defer s.mu.Unlock()
	w := &s.sender
	missing := w.lastText.end - (w.sentAtEnd - w.heldAtEnd)
	if s.closedByReset() && w.lastText.size <= oneSegment {
		// The last write caused the reset by arriving, and the reset overtook its acknowledgement.
		const tlsOverhead = 64
		missing -= int64(w.lastText.size)
		if !s.conn.plain() {
			missing -= tlsOverhead
		}
	}
	if unwritten <= s.input.lineEnds && missing <= 0 {
		return 0
	}
	return unwritten + unconfirmed
}

// ClosedByReset reports whether the Session has ended with a reset that was the server's way to
// close. TCP sends one in place of a close whenever a server leaves any input unread.
func (s *Session) ClosedByReset() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.closedByReset()
}

func (s *Session) closedByReset() bool {
	in := &s.input
	return IsReset(s.err) && in.noted && s.endedAt-in.lastAt <= closeWindow && s.activity.received.Load()-in.receivedThen <= closeOutput
}

// noteInput starts the time in which a reset counts as a close.
func (s *Session) noteInput() {
	s.input.noted, s.input.lastAt, s.input.receivedThen = true, s.activity.now(), s.activity.received.Load()
}

// EndInput says that no input will follow, and how many bytes the caller was left with. If none had
// been sent, those or Telnet's own replies count as the last input for ClosedByReset. A server that
// greets and closes leaves them unread.
func (s *Session) EndInput(left int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.input.noted = s.input.noted || left > 0 || s.conn.sent.Load() > 0
}
