package link

import (
	"bytes"
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Stamped is a Tap that puts the time before each line, on its way to another.
type Stamped struct {
	To Tap

	style   atomic.Uint32 // a settings.Stamps
	last    time.Time     // when the line before began
	midLine bool
	afterCR bool
	out     []byte
}

func (s *Stamped) Write(p []byte) (int, error) {
	const batch = 32 << 10
	style := settings.Stamps(s.style.Load())
	if style == settings.NoStamps {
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
func (s *Stamped) appendLine(line []byte, stamp string) (stamped bool) {
	text := bytes.TrimLeft(line, "\r\x00")
	if s.midLine || len(text) == 0 {
		s.out = append(s.out, line...)
		s.midLine, s.afterCR = s.midLine && line[len(line)-1] != '\n', !s.midLine
		return false
	}
	lead := line[:len(line)-len(text)]
	switch {
	case text[0] != '\n':
		s.out = append(append(append(s.out, lead...), stamp...), text...)
	case s.afterCR:
		s.out = append(append(s.out, stamp...), "\r\n"...)
	default:
		s.out = append(append(s.out, stamp...), line...)
	}
	s.midLine, s.afterCR = line[len(line)-1] != '\n', false
	return true
}

func (s *Stamped) stamp(style settings.Stamps, now time.Time) string {
	if style == settings.ClockStamps {
		return now.Format("[15:04:05.000] ")
	}
	return fmt.Sprintf("[+%.3f] ", now.Sub(cmp.Or(s.last, now)).Seconds())
}

// End lets the next connection's first line have a stamp.
func (s *Stamped) End() {
	s.midLine = false
	s.To.End()
}
