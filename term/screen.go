package term

import (
	"io"
	"os"
	"sync"
	"sync/atomic"

	"gotelnet/term/internal/lineedit"
	"gotelnet/term/internal/vt"
)

// Screen is everything written to the user: the server's data, local echo and
// messages. On a terminal it keeps them from running into the line being edited.
type Screen struct {
	t      *Terminal
	echo   *os.File // the terminal on stdin, if there is one
	shared bool     // data and echo go to the same terminal

	newlines atomic.Uint32
	recorder atomic.Pointer[io.Writer]
	bbsWidth atomic.Int32
	// Only Write and Flush touch these three.
	filter  NewlineFilter
	bbs     vt.BBS
	widened bool

	// mu guards the rest, and is held while writing to the terminal. A write
	// to a pipe or file never holds it, so a full pipe cannot stop the keyboard.
	mu        sync.Mutex
	line      lineedit.View
	prompting bool
	held      []byte
	news      []byte
	remarks   []byte
	midLine   bool
}

// NewScreen returns the Screen for t.
func NewScreen(t *Terminal) *Screen {
	s := &Screen{t: t, shared: t.inTTY && t.outTTY}
	s.line.Size = func() (int, int) {
		_, height := t.Size()
		return t.width(), height
	}
	switch {
	case s.shared:
		s.echo = os.Stdout
	case t.inTTY:
		s.echo = echoDevice()
	}
	return s
}

// SetNewlines changes how Write treats line ends from now on.
func (s *Screen) SetNewlines(n Newlines) { s.newlines.Store(uint32(n)) }

// SetBBSWidth makes Write wrap lines at width, and move the cursor home when the screen is
// cleared, as ANSI art expects. 0 switches that off.
func (s *Screen) SetBBSWidth(width int) { s.bbsWidth.Store(int32(width)) }

// SetRecorder sends w a copy of all data and echo; nil stops that. w may be
// written from two goroutines at once.
func (s *Screen) SetRecorder(w io.Writer) { s.recorder.Store(&w) }

func (s *Screen) record(p []byte) {
	if w := s.recorder.Load(); w != nil && *w != nil && len(p) > 0 {
		_, _ = (*w).Write(p) // the recorder reports its own failures
	}
}

// Write puts the server's data on stdout. One goroutine at a time may call it.
func (s *Screen) Write(p []byte) (int, error) {
	newlines := Newlines(s.newlines.Load())
	data := p
	if width := s.bbsWidth.Load(); width > 0 {
		data = s.bbs.Apply(p, int(width), newlines != KeepNewlines && newlines != AddLF || !s.shared)
		if len(data) == 0 && len(p) > 0 {
			return len(p), nil
		}
	}
	data = s.filter.Apply(newlines, data)
	if len(data) == 0 {
		return len(p), nil
	}
	if s.shared {
		s.mu.Lock()
		defer s.mu.Unlock()
		defer s.showNews()
		if len(s.remarks) > 0 {
			return len(p), s.showWithRemarks(data, newlines)
		}
		s.t.observe(data, newlines)
		return len(p), s.show(os.Stdout, data, true)
	}
	s.t.observe(data, newlines)
	if len(data) >= bulk && !s.widened {
		s.widened = true
		widen(os.Stdout)
	}
	s.record(data)
	_, err := os.Stdout.Write(data)
	return len(p), err
}

// Flush writes a last CR that Write has held back.
func (s *Screen) Flush() error {
	_, err := s.Write(nil)
	return err
}

// Echo shows keys that are sent one by one: Enter as a new line, and other
// control characters in caret form unless literal is set.
func (s *Screen) Echo(keys []byte, literal bool) {
	var out []byte
	for _, b := range keys {
		switch {
		case b == '\r', b == '\n':
			out = append(out, '\r', '\n')
		case literal, b == '\t':
			out = append(out, b)
		default:
			out = append(out, Caret(b)...)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.show(s.echo, out, true) // a terminal that has gone shows up as end of input
}

// TabStop returns the spaces from the cursor to the next tab stop.
func (s *Screen) TabStop() []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.line.TabStop()
}

// show writes p to the terminal in front of the line being edited.
func (s *Screen) show(f *os.File, p []byte, recorded bool) error {
	s.draw(s.line.Hide())
	if recorded {
		s.record(p)
	}
	_, err := f.Write(p)
	s.line.Track(p)
	if len(p) > 0 {
		s.midLine = p[len(p)-1] != '\n'
	}
	s.draw(s.line.Reveal())
	return err
}

func (s *Screen) draw(p []byte) {
	if len(p) > 0 {
		s.record(p)
		_, _ = s.echo.Write(p) // a terminal that has gone shows up as end of input
	}
}

// lendToPrompt keeps messages off the terminal until the function it returns is called.
func (s *Screen) lendToPrompt() (done func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.prompting = true
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.prompting = false
		s.line.AtLineStart()
		s.midLine = false
		defer s.showNews()
		if len(s.held) > 0 {
			_ = s.show(s.echo, s.held, false)
			s.held = nil
		}
	}
}

// End finishes the data of one connection, and undoes the modes that it has switched on.
func (s *Screen) End() {
	_ = s.Flush() // one CR at most
	s.t.handBack(vt.ForExit)
	if s.mu.TryLock() { // A write that holds the lock may be stuck, and shows them itself.
		defer s.mu.Unlock()
		s.showNews()
		if s.midLine && len(s.remarks) > 0 {
			_ = s.show(s.echo, []byte("\r\n"), false) // A terminal that has gone shows up as end of input.
		}
		s.showRemarks()
	}
}
