package output

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"gotelnet/term"
)

// StampStyle is what Timestamps puts before a line.
type StampStyle uint8

// The values of StampStyle.
const (
	NoStamps    StampStyle = iota
	ClockStamps            // the time of day
	DeltaStamps            // the time since the line before
)

// Timestamps is a Sink that puts the time before each line. It adds none on the alternate screen.
type Timestamps struct {
	To Sink
	// Layout returns the screen that the server believes in. Columns returns the width of the
	// real one, or 0 if the output does not go to a terminal.
	Layout  func() term.Layout
	Columns func() int

	style    atomic.Uint32
	newlines term.NewlineFilter
	server   term.Transcript // the screen as the server believes it to be
	real     term.Transcript // the unfinished line as it is, with its stamp
	last     time.Time       // when the line before began
	shown    string          // the stamp of the unfinished line
	afterCR  bool
	out      []byte
}

// SetStyle takes effect from the next line. Any goroutine may call it.
func (s *Timestamps) SetStyle(style StampStyle) { s.style.Store(uint32(style)) }

func (s *Timestamps) Write(p []byte) (int, error) {
	const batch = 32 << 10
	style := StampStyle(s.style.Load())
	if style == NoStamps {
		return s.To.Write(p)
	}
	rest, layout, columns := p, s.Layout(), s.Columns()
	if layout.CREndsLine {
		rest, layout.CREndsLine = s.newlines.Apply(term.AddLF, p), false
	}
	s.server.SetLayout(layout)
	s.real.SetLayout(term.Layout{Width: columns})
	// In a window that is wider than the server believes, editing goes wrong with or without stamps.
	repair := columns > 0 && columns <= layout.Width
	now := time.Now()
	stamp := s.stamp(style, now)
	for len(rest) > 0 {
		s.out = s.out[:0]
		for len(rest) > 0 && len(s.out) < batch {
			line := s.nextPiece(rest)
			rest = rest[len(line):]
			if s.add(line, stamp, repair) && s.last != now {
				s.last = now
				stamp = s.stamp(style, now)
			}
		}
		if _, err := s.To.Write(s.out); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}

// nextPiece returns the first line of p. On the alternate screen it stops after each "l", which
// may be the end of the sequence that leaves that screen.
func (s *Timestamps) nextPiece(p []byte) []byte {
	end := byte('\n')
	if s.server.OnAlternateScreen() {
		end = 'l'
	}
	p = p[:min(len(p), 4<<10)]
	if i := bytes.IndexByte(p, end); i >= 0 {
		return p[:i+1]
	}
	return p
}

// add appends a piece of a line to the output, and reports whether that began a new stamp.
func (s *Timestamps) add(piece []byte, stamp string, repair bool) (stamped bool) {
	wasAlternate, wasWrapped, continued := s.server.OnAlternateScreen(), s.server.Row() > 0, s.shown != ""
	s.server.Feed(piece)
	finished, start := s.server.Take(), len(s.out)
	switch {
	case wasAlternate, s.server.OnAlternateScreen():
		s.out, s.shown = append(s.out, piece...), ""
		s.real.TakeAll()
		return false
	case continued && (wasWrapped || s.server.Row() > 0):
		s.out, s.afterCR = append(s.out, piece...), false // A CR here returns to a row that has no stamp.
	case continued:
		s.appendText(piece)
	default:
		stamped = s.beginLine(piece, stamp)
	}
	ended := piece[len(piece)-1] == '\n' && s.server.Row() == 0
	if repair && (continued || !ended) {
		s.repair(start, finished, ended)
	}
	if ended {
		s.shown, s.afterCR = "", false
	}
	return stamped
}

// beginLine puts the stamp after any CR that begins the line, which would overwrite it.
func (s *Timestamps) beginLine(line []byte, stamp string) (stamped bool) {
	text := bytes.TrimLeft(line, "\r\x00")
	switch {
	case len(text) == 0:
		s.out, s.afterCR = append(s.out, line...), true
		return false
	case text[0] != '\n':
		s.out, s.shown, s.afterCR = append(s.out, line[:len(line)-len(text)]...), stamp, true
		s.appendText(text)
	case s.afterCR:
		s.out = append(append(s.out, stamp...), "\r\n"...)
	default:
		s.out = append(append(s.out, stamp...), line...)
	}
	return true
}

// appendText writes the line's stamp again whenever text starts at the left margin, as the text
// of a shell or a progress meter does.
func (s *Timestamps) appendText(text []byte) {
	for len(text) > 0 {
		piece := text
		if i := bytes.IndexByte(text, '\r'); i >= 0 {
			piece = text[:i+1]
		}
		if s.afterCR && piece[0] != '\r' && piece[0] != '\n' {
			s.out = append(s.out, s.shown...)
		}
		s.out, s.afterCR, text = append(s.out, piece...), piece[len(piece)-1] == '\r', text[len(piece):]
	}
}

// repair draws a long line again if the server's cursor movements have spoilt it. A stamp makes
// the line wrap earlier than the server expects. s.out[start:] is what was just added.
func (s *Timestamps) repair(start int, finished []byte, ended bool) {
	wrapped := s.real.Row() > 0
	added := bytes.TrimSuffix(s.out[start:], []byte{'\n'})
	s.real.Feed(added)
	s.real.Take()
	want := finished
	if !ended {
		want = s.server.Line()
	}
	line := s.shown + strings.TrimRight(string(want), " \n")
	if !wrapped && s.real.Row() == 0 || s.server.InSequence() || s.server.Below() != "" ||
		!ended && s.out[len(s.out)-1] == '\r' { // The LF may follow.
		if ended {
			s.real.TakeAll()
		}
		return
	}
	beforeCursor := line
	if !ended {
		beforeCursor = s.shown + string(s.server.BeforeCursor())
	}
	if strings.TrimRight(string(s.real.Line()), " ") != line || !s.cursorIsAfter(beforeCursor, ended) {
		s.out = s.out[:start+len(added)]
		s.redraw("\x1b[J" + line)
		s.redraw(beforeCursor)
		if ended {
			s.out = append(s.out, "\r\n"...)
		}
	}
	if ended {
		s.real.TakeAll()
	}
}

// cursorIsAfter reports whether the real cursor follows text. At the end of a line it need only
// be in the last row.
func (s *Timestamps) cursorIsAfter(text string, ended bool) bool {
	before := string(s.real.BeforeCursor())
	if ended {
		return utf8.RuneCountInString(text)-utf8.RuneCountInString(before) <= s.Columns()
	}
	return before == text
}

// redraw writes text from the start of the real line.
func (s *Timestamps) redraw(text string) {
	start := len(s.out)
	if rows := s.real.Row(); rows > 0 {
		s.out = fmt.Appendf(s.out, "\x1b[%dA", rows)
	}
	s.out = append(append(s.out, '\r'), text...)
	s.real.Feed(s.out[start:])
}

func (s *Timestamps) stamp(style StampStyle, now time.Time) string {
	if style == ClockStamps {
		return now.Format("[15:04:05.000] ")
	}
	return fmt.Sprintf("[+%.3f] ", now.Sub(cmp.Or(s.last, now)).Seconds())
}

// End lets the next connection's first line have a stamp.
func (s *Timestamps) End() {
	s.shown, s.server, s.real = "", term.Transcript{}, term.Transcript{}
	s.To.End()
}
