package output

import (
	"bytes"
	"cmp"
	"fmt"
	"sync/atomic"
	"time"
)

// Timestamps is a Sink that puts the time before each line, on its way to another.
type Timestamps struct {
	To Sink

	style   atomic.Uint32 // a StampStyle
	last    time.Time     // when the line before began
	shown   string        // the stamp of the unfinished line
	afterCR bool
	out     []byte
}

func (s *Timestamps) Write(p []byte) (int, error) {
	const batch = 32 << 10
	style := StampStyle(s.style.Load())
	if style == NoStamps {
		return s.To.Write(p)
	}
	now := time.Now()
	stamp := s.stamp(style, now)
	for rest := p; len(rest) > 0; {
		s.out = s.out[:0]
		for len(rest) > 0 && len(s.out) < batch {
			line := rest
			if i := bytes.IndexByte(rest, '\n'); i >= 0 {
				line = rest[:i+1]
			}
			rest = rest[len(line):]
			if s.appendLine(line, stamp) && s.last != now {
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

// appendLine puts the stamp after a CR that begins a line, which would have it overwritten.
func (s *Timestamps) appendLine(line []byte, stamp string) (stamped bool) {
	text := bytes.TrimLeft(line, "\r\x00")
	lead := line[:len(line)-len(text)]
	switch {
	case s.shown != "":
		s.appendText(line)
	case len(text) == 0:
		s.out, s.afterCR = append(s.out, line...), true
	case text[0] != '\n':
		s.out, s.shown, s.afterCR, stamped = append(s.out, lead...), stamp, true, true
		s.appendText(text)
	case s.afterCR:
		s.out, stamped = append(append(s.out, stamp...), "\r\n"...), true
	default:
		s.out, stamped = append(append(s.out, stamp...), line...), true
	}
	if line[len(line)-1] == '\n' {
		s.shown, s.afterCR = "", false
	}
	return stamped
}

// appendText writes the line's stamp again whenever text starts at the margin, as a shell's or a meter's does.
func (s *Timestamps) appendText(text []byte) {
	for piece := range bytes.SplitAfterSeq(text, []byte{'\r'}) {
		if len(piece) == 0 {
			continue
		}
		if s.afterCR && piece[0] != '\r' && piece[0] != '\n' {
			s.out = append(s.out, s.shown...)
		}
		s.out, s.afterCR = append(s.out, piece...), piece[len(piece)-1] == '\r'
	}
}

func (s *Timestamps) stamp(style StampStyle, now time.Time) string {
	if style == ClockStamps {
		return now.Format("[15:04:05.000] ")
	}
	return fmt.Sprintf("[+%.3f] ", now.Sub(cmp.Or(s.last, now)).Seconds())
}

// End lets the next connection's first line have a stamp.
func (s *Timestamps) End() {
	s.shown = ""
	s.To.End()
}

// StampStyle is what Timestamps puts before a line.
type StampStyle uint8

// The values of StampStyle.
const (
	NoStamps    StampStyle = iota
	ClockStamps            // the time of day
	DeltaStamps            // the time since the line before
)

// SetStyle takes effect from the next line. Any goroutine may call it.
func (s *Timestamps) SetStyle(style StampStyle) { s.style.Store(uint32(style)) }
