package transfer

import (
	"bytes"
	"context"
	"strings"
)

const (
	can = 0x18
	// abortMark is what aborts a session. No frame holds it, because a CAN in data is escaped.
	abortMark = "\x18\x18\x18\x18\x18"
)

// zmodemAbort is CANs to stop the far program, then backspaces to clear them
// from a shell's line if it has stopped already.
var zmodemAbort = []byte(strings.Repeat("\x18", 10) + strings.Repeat("\b", 10))

// abortPieces are what a far program sends as it gives up, besides headers. A sender first closes its frame with
// an empty subpacket, whose checksum has 32 bits, in either escaping, or 16.
var abortPieces = []string{"\x18h\xe7\x06k\x18\xd1", "\x18h\xe7\x18Fk\x18\xd1", "\x18h\xed\xae", "\x18", "\b"}

// abortFinder finds an abortMark in a stream.
type abortFinder struct {
	// cans is how many CANs the stream so far ends in.
	cans int
}

// find returns the offset just after the mark, or else the length of p.
func (f *abortFinder) find(p []byte) (end int, found bool) {
	if missing := abortMark[f.cans:]; bytes.HasPrefix(p, []byte(missing)) {
		return len(missing), true
	}
	if at := bytes.Index(p, []byte(abortMark)); at >= 0 {
		return at + len(abortMark), true
	}
	rest := bytes.TrimRight(p, "\x18")
	if len(rest) > 0 {
		f.cans = 0
	}
	f.cans += len(p) - len(rest)
	return len(p), false
}

// abort ends a session that the local program has left unfinished. The session is paused, and the program's
// output has ended, so the abort is the last thing that the far program gets.
//
// A sender's own abort would show where its data ends, but is often lost when the sender flushes its terminal.
// So one CAN first makes the sender stop and listen. Its data is dropped until the line is quiet, and whatever
// follows the rest of the abort is text.
func (l Line) abort(e *ending) {
	s := l.Session
	e.giveUp()
	s.Resume()
	if e.receives {
		_ = s.Type([]byte{can}) // Type never blocks. If the server is not reading, nothing can be done.
		if settle(s) {
			e.stopDraining()
		} else {
			go func() {
				_ = s.Linger(context.Background(), settleTime) // It ends with the session.
				e.stopDraining()
			}()
		}
	}
	_ = s.Type(zmodemAbort)
}

// giveUp has the far program's frames dropped from now on.
func (e *ending) giveUp() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.phase, e.isAborted, e.held = skippingTail, true, nil
	if e.receives {
		e.phase = draining
	}
}

// dropUpToAbort drops a sender's data, and returns how much of p that took.
func (e *ending) dropUpToAbort(p []byte) int {
	end, aborts := e.farAborts.find(p)
	if aborts {
		e.phase = skippingTail
	}
	return end
}

func (e *ending) stopDraining() {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.phase == draining {
		e.phase = skippingTail
	}
}
