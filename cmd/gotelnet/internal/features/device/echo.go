package device

import (
	"strings"
	"unicode"
)

// identifyingLength is how many characters identify a command.
const identifyingLength = 8

// echo recognises the lines that repeat a command. A device may wrap a long command, scroll it
// sideways, complete its words or show it twice.
type echo struct {
	command, prompt string // Both are normalized.
	rest            string // the part of a wrapped command that has yet to come back
	expected        bool   // The device is known to echo.
	begun, over     bool
	twice           bool
	linesBefore     int
	start           string // the first characters that came back, even if they were overwritten
}

func newEcho(command, prompt string, expected bool) echo {
	return echo{command: normalize(command), prompt: normalize(prompt), expected: expected}
}

// normalize keeps what every device echoes faithfully: visible ASCII, in lower case. Some show
// other characters as question marks.
func normalize(text string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' || r == '?' {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// awaited reports whether the device has yet to show that it has read the command.
func (e *echo) awaited() bool { return e.expected && !e.begun && !e.over }

// noteStart takes output as it came.
func (e *echo) noteStart(output []byte) {
	if len(e.start) < identifyingLength {
		e.start += normalize(string(output[:min(len(output), maxLine)]))
	}
}

// owns reports whether a line is part of the echo, or is an old prompt or a log line before it.
func (e *echo) owns(line, prompt string) bool {
	whole, clean := normalize(line), normalize(withoutLog(line, prompt))
	if strings.HasSuffix(whole, e.command) {
		clean = whole
	}
	if e.begun {
		return e.continuesWith(clean)
	}
	text := clean
	for e.prompt != "" && strings.HasPrefix(text, e.prompt) && text != e.command {
		text = text[len(e.prompt):]
	}
	if text == "" && e.command != "" && (e.expected || isBlank(line) || line == prompt) {
		return true
	}
	wrapped := strings.HasPrefix(e.command, text)
	if e.expected {
		e.begun = wrapped || e.resembles(text)
	} else {
		isLong := len(text) > 20 // Output is unlikely to share so much with the command.
		e.begun = text == e.command || isLong && (wrapped || strings.HasSuffix(text, e.command))
	}
	if wrapped {
		e.rest = e.command[len(text):]
	}
	e.linesBefore++
	e.over = !e.begun && (!e.expected || e.linesBefore == maxBeforeEcho)
	return e.begun
}

// resembles reports whether text is the command with its words completed, or with one end overwritten.
// The latter happens if the device wraps at another width than ours.
func (e *echo) resembles(text string) bool {
	length := min(len(e.command), identifyingLength)
	first, last := e.command[:length], e.command[len(e.command)-length:]
	showsAnEnd := strings.Contains(text, first) || strings.Contains(text, last)
	return showsAnEnd || strings.HasPrefix(e.start, first) || isSubsequence(e.command, text)
}

// continuesWith takes the next row of a wrapped command, or a second copy of it all.
func (e *echo) continuesWith(text string) bool {
	e.twice = e.prompt != "" && text == e.prompt+e.command
	if e.twice {
		e.rest = ""
		e.over = true
		return true
	}
	rest, continues := strings.CutPrefix(e.rest, text)
	e.over = e.rest == "" || !continues
	if !e.over {
		e.rest = rest
	}
	return !e.over
}

func isSubsequence(part, whole string) bool {
	for i := range len(whole) {
		part = strings.TrimPrefix(part, whole[i:i+1])
	}
	return part == ""
}
