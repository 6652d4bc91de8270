package expect

import (
	"bytes"
	"sort"

	"gotelnet/term"
)

// search looks for a Pattern in output that grows: in the bytes, or else in the
// text that they leave on the screen.
type search struct {
	raw, shown scan
	layout     term.Layout
	screen     term.Transcript
	lines      []byte // that the screen has finished
	fed        int
	// The last line to begin does so at these places in the output and in lines.
	rawMark, shownMark int
}

func newSearch(p Pattern, layout term.Layout) *search {
	s := &search{raw: scan{pattern: p}, shown: scan{pattern: p}, layout: layout}
	s.screen.SetLayout(layout)
	return s
}

// end returns where in output the first match ends, or -1.
func (s *search) end(output []byte) int {
	const piece = 4 << 10
	if end := s.raw.end(output, true); end >= 0 {
		return end
	}
	for s.fed < len(output) {
		next := output[s.fed:min(s.fed+piece, len(output))]
		whole := bytes.LastIndexByte(next, '\n') + 1
		if whole > 0 {
			next = next[:whole]
		}
		s.screen.Feed(next)
		s.lines = append(s.lines, s.screen.Take()...)
		s.fed += len(next)
		text := s.lines
		end := s.shown.end(text, false)
		if end < 0 && s.fed == len(output) {
			tentative := s.shown // the unfinished line may yet change
			text = append(text, s.screen.Line()...)
			end = tentative.end(text, true)
		}
		if end >= 0 {
			return s.rawMark + s.bytesBehind(output[s.rawMark:s.fed], text[min(s.shownMark, end):end])
		}
		if whole > 0 {
			s.rawMark, s.shownMark = s.fed, len(s.lines)
		}
		// Moves of the cursor can make far more text than they take bytes.
		if old := len(s.lines) - s.shown.pattern.span() - piece; old > 2*regexpSpan {
			s.lines = append(s.lines[:0], s.lines[old:]...)
			s.shown.done, s.shownMark = s.shown.done-old, max(s.shownMark-old, 0)
		}
	}
	return -1
}

// trim returns output less what is too old to be part of a match. If it drops any, the search starts afresh.
func (s *search) trim(output []byte) []byte {
	keep := max(s.raw.pattern.span(), 4<<10)
	if len(output) <= keep+backlog {
		return output
	}
	lines := s.lines[:0]
	*s = *newSearch(s.raw.pattern, s.layout)
	s.lines = lines
	return keepLast(output, keep)
}

// keepLast moves the last n bytes to the front, from the start of their line if that is near.
func keepLast(text []byte, n int) []byte {
	return append(text[:0], text[lineStart(text, len(text)-n):]...)
}

// bytesBehind returns how much of output it takes to show text.
func (s *search) bytesBehind(output, text []byte) int {
	return sort.Search(len(output), func(n int) bool {
		var screen term.Transcript
		screen.SetLayout(s.layout)
		screen.Feed(output[:n])
		return bytes.HasPrefix(screen.TakeAll(), text)
	})
}
