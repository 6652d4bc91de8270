package expect

import (
	"bytes"
	"regexp"
	"sort"

	"gotelnet/term"
)

// regexpSpan is the longest match that is sure to be found across reads.
const regexpSpan = 64 << 10

// Pattern is something to wait for. One goroutine at a time may use it.
type Pattern struct {
	text      []byte
	re        *regexp.Regexp
	automaton *automaton
}

// Text matches these very bytes.
func Text(s string) Pattern { return Pattern{text: []byte(s)} }

// Regexp matches a regular expression, in which ^ and $ also match at line ends.
func Regexp(expr string) (Pattern, error) {
	if _, err := compile(expr); err != nil {
		return Pattern{}, err
	}
	expr = "(?m)" + expr
	return Pattern{re: regexp.MustCompile(expr), automaton: newAutomaton(expr)}, nil
}

func (p Pattern) span() int {
	if p.re != nil {
		return regexpSpan
	}
	return len(p.text)
}

// scan is a search in a text that grows. A copy can go on by itself.
type scan struct {
	pattern Pattern
	done    int
	state   *state
}

// end returns where the first match in text ends, or -1. With last, the end of text counts as the end of a line.
func (s *scan) end(text []byte, last bool) int {
	p := s.pattern
	if p.re == nil {
		from := max(s.done-len(p.text)+1, 0)
		s.done = len(text)
		if i := bytes.Index(text[from:], p.text); i >= 0 {
			return from + i + len(p.text)
		}
		return -1
	}
	if s.state == nil {
		s.state = p.automaton.start()
	}
	var n int
	s.state, n = p.automaton.run(s.state, text[s.done:])
	s.done += n
	if s.state.found == nil && (!last || s.state.atEnd == nil) {
		return -1
	}
	// The automaton knows that there is a match, and package regexp how far it goes.
	from := lineStart(text, s.done-regexpSpan)
	if at := p.re.FindIndex(text[from:]); at != nil {
		return from + at[1]
	}
	return s.done
}

// lineStart returns the start of the line that holds text[i], if that is near.
func lineStart(text []byte, i int) int {
	i = max(i, 0)
	from := max(i-regexpSpan, 0)
	return from + bytes.LastIndexByte(text[from:i], '\n') + 1
}

// In reports whether one line matches. It takes a small part of the time that package regexp does.
func (p Pattern) In(line []byte) bool {
	if p.re == nil {
		return len(p.text) > 0 && bytes.Contains(line, p.text)
	}
	state, _ := p.automaton.run(p.automaton.start(), line)
	return state.found != nil || state.atEnd != nil
}

// Find returns where the first match of a regular expression in one line begins and ends, or nil.
func (p Pattern) Find(line []byte) []int {
	if !p.In(line) {
		return nil
	}
	return p.re.FindIndex(line)
}

// search looks for a Pattern in output that grows: in the bytes, or else in the text that they leave on the screen.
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
