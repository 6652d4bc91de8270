package term

import (
	"bytes"
	"io"
	"os"
)

// The program's own text reaches the terminal in one of three ways, by how long it may wait. A message is shown at
// once, news at the next gap in the server's output, and a remark between two of its lines.

// Messages returns a writer for messages bound for f, which is stdout or stderr.
// On a raw terminal it supplies the CRs, and waits for the prompt to end.
func (s *Screen) Messages(f *os.File) io.Writer {
	if s.t.inTTY && isTerminal(f) {
		return messageWriter{s, f}
	}
	return f
}

type messageWriter struct {
	s *Screen
	f *os.File
}

func (n messageWriter) Write(p []byte) (int, error) {
	text, s := p, n.s
	if s.t.needsCR() {
		text = appendAddingCR(nil, p, false)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.prompting {
		return len(p), s.show(n.f, text, false)
	}
	if len(s.held) < maxHeldMessages {
		s.held = append(s.held, text...)
	}
	return len(p), nil
}

// News is like Messages, for messages that come unasked. Each begins a line of its own, and waits
// while the server's data is inside an escape sequence, a character or a full-screen program.
func (s *Screen) News(f *os.File) io.Writer {
	if s.shared && isTerminal(f) {
		return newsWriter{s}
	}
	return s.Messages(f)
}

type newsWriter struct{ s *Screen }

func (n newsWriter) Write(p []byte) (int, error) {
	s := n.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.news) < maxHeldMessages {
		s.news = appendAddingCR(s.news, p, false)
	}
	s.showNews()
	return len(p), nil
}

// showNews writes the news that waits, if it can. The caller holds the lock.
func (s *Screen) showNews() {
	if len(s.news) == 0 || s.prompting || s.t.busy() {
		return
	}
	if s.midLine {
		s.news = append([]byte("\r\n"), s.news...)
	}
	_ = s.show(s.echo, s.news, false) // A terminal that has gone shows up as end of input.
	s.news = nil
}

// busy reports whether the server's data is inside an escape sequence, a character or a full-screen program.
func (t *Terminal) busy() bool {
	t.gapsMu.Lock()
	defer t.gapsMu.Unlock()
	return !t.gaps.Open()
}

// Remarks returns a writer to stderr for remarks that can wait. One is shown only between two lines
// of the server's data, outside full-screen programs, or else when the connection ends. Unless
// stdin, stdout and stderr are all the terminal, it is left out.
func (s *Screen) Remarks() io.Writer {
	if s.shared && isTerminal(os.Stderr) {
		return remarkWriter{s}
	}
	return io.Discard
}

type remarkWriter struct{ s *Screen }

func (r remarkWriter) Write(p []byte) (int, error) {
	s := r.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.remarks) < maxHeldMessages {
		s.remarks = appendAddingCR(s.remarks, p, false)
	}
	s.showRemarks()
	return len(p), nil
}

// showRemarks writes the remarks that wait, if it can. The caller holds the lock.
func (s *Screen) showRemarks() {
	if len(s.remarks) == 0 || s.prompting || s.midLine || s.t.busy() {
		return
	}
	_ = s.show(os.Stderr, s.remarks, false) // A terminal that has gone shows up as end of input.
	s.remarks = nil
}

// showWithRemarks shows the server's data, with the remarks before its last line. They keep waiting
// if that line asks for something, as "Password:" does. The caller holds the lock.
func (s *Screen) showWithRemarks(data []byte, newlines Newlines) error {
	end := bytes.LastIndexByte(data, '\n') + 1
	lines, last := data[:end], data[end:]
	s.t.observe(lines, newlines)
	if err := s.show(os.Stdout, lines, true); err != nil {
		return err
	}
	if !bytes.HasSuffix(bytes.TrimSpace(last), []byte{':'}) {
		s.showRemarks()
	}
	s.t.observe(last, newlines)
	return s.show(os.Stdout, last, true)
}
