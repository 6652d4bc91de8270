package term

import (
	"bytes"
	"io"
	"os"
)

// Notices is like Notes, for messages that come unasked. Each begins a line of its own, and waits
// while the server's data is inside an escape sequence, a character or a full-screen program.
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

// busy reports whether the server's data is inside an escape sequence, a character or a full-screen program.
func (t *Terminal) busy() bool {
	t.gapsMu.Lock()
	defer t.gapsMu.Unlock()
	return !t.gaps.Open()
}

// Asides returns a writer to stderr for remarks that can wait. One is shown only between two lines
// of the server's data, outside full-screen programs, or else when the connection ends. Unless
// stdin, stdout and stderr are all the terminal, it is left out.
func (s *Screen) Asides() io.Writer {
	if s.shared && isTerminal(os.Stderr) {
		return asides{s}
	}
	return io.Discard
}

type asides struct{ s *Screen }

func (a asides) Write(p []byte) (int, error) {
	s := a.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.asides) < maxHeldNotes {
		s.asides = appendAddingCR(s.asides, p, false)
	}
	s.showAsides()
	return len(p), nil
}

// showAsides writes the asides that wait, if it can. The caller holds the lock.
func (s *Screen) showAsides() {
	if len(s.asides) == 0 || s.prompting || s.midLine || s.t.busy() {
		return
	}
	_ = s.show(os.Stderr, s.asides, false) // A terminal that has gone shows up as end of input.
	s.asides = nil
}

// showWithAsides shows the server's data, with the asides before its last line. They keep waiting
// if that line asks for something, as "Password:" does. The caller holds the lock.
func (s *Screen) showWithAsides(data []byte, newlines Newlines) error {
	end := bytes.LastIndexByte(data, '\n') + 1
	lines, last := data[:end], data[end:]
	s.t.observe(lines, newlines)
	if err := s.show(os.Stdout, lines, true); err != nil {
		return err
	}
	if !bytes.HasSuffix(bytes.TrimSpace(last), []byte{':'}) {
		s.showAsides()
	}
	s.t.observe(last, newlines)
	return s.show(os.Stdout, last, true)
}
