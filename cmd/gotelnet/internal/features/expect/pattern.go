package expect

import (
	"bytes"
	"regexp"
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

// end returns where the first match in text ends, or -1. With last, the end of
// text counts as the end of a line.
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
