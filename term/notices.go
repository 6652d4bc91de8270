package term

import (
	"io"
	"os"
)

// Notices is like Notes, for messages that come unasked. Each begins a line of its own, and waits
// while the server's data is inside an escape sequence or a full-screen program.
func (s *Screen) Notices(f *os.File) io.Writer {
	if s.shared && isTerminal(f) {
		return notices{s}
	}
	return s.Notes(f)
}

type notices struct{ s *Screen }

func (n notices) Write(p []byte) (int, error) {
	s := n.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.notices) < maxHeldNotes {
		s.notices = appendAddingCR(s.notices, p, false)
	}
	s.showNotices()
	return len(p), nil
}

// showNotices writes the notices that wait, if it can. The caller holds the lock.
func (s *Screen) showNotices() {
	if len(s.notices) == 0 || s.prompting || s.t.busy() {
		return
	}
	if s.midLine {
		s.notices = append([]byte("\r\n"), s.notices...)
	}
	_ = s.show(s.echo, s.notices, false) // A terminal that has gone shows up as end of input.
	s.notices = nil
}

// busy reports whether the server's data is inside an escape sequence or a full-screen program.
func (t *Terminal) busy() bool {
	t.modesMu.Lock()
	defer t.modesMu.Unlock()
	return t.modes.InSequence() || t.modes.InProgram()
}
