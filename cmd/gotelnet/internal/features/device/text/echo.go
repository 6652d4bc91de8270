package text

import (
	"strings"
	"unicode"
)

// IdentifyingLength is how many characters identify a command.
const IdentifyingLength = 8

// Echo recognises the lines that repeat a command. A device may wrap a long command, scroll it
// sideways, complete its words or show it twice.
type Echo struct {
	command, prompt string // Both are normalized.
	Rest            string // the part of a wrapped command that has yet to come back
	Expected        bool   // The device is known to echo.
	Begun, Over     bool
	Twice           bool
	linesBefore     int
	start           string // the first characters that came back, even if they were overwritten
}

// NewEcho takes a command and the prompt at which it is typed. expected is set if the device is known to echo.
func NewEcho(command, prompt string, expected bool) Echo {
	return Echo{command: Normalize(command), prompt: Normalize(prompt), Expected: expected}
}

// Normalize keeps what every device echoes faithfully: visible ASCII, in lower case. Some show
// other characters as question marks.
func Normalize(text string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' || r == '?' {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// Awaited reports whether the device has yet to show that it has read the command.
func (e *Echo) Awaited() bool { return e.Expected && !e.Begun && !e.Over }

// NoteStart takes output as it came.
func (e *Echo) NoteStart(output []byte) {
	if len(e.start) < IdentifyingLength {
		e.start += Normalize(string(output[:min(len(output), MaxLine)]))
	}
}

// Owns reports whether a line is part of the echo, or is an old prompt or a log line before it.
func (e *Echo) Owns(line, prompt string) bool {
	whole, clean := Normalize(line), Normalize(WithoutLog(line, prompt))
	if strings.HasSuffix(whole, e.command) {
		clean = whole
	}
	if e.Begun {
		return e.continuesWith(clean)
	}
	text := clean
	for e.prompt != "" && strings.HasPrefix(text, e.prompt) && text != e.command {
		text = text[len(e.prompt):]
	}
	if text == "" && e.command != "" && (e.Expected || IsBlank(line) || line == prompt) {
		return true
	}
	wrapped := strings.HasPrefix(e.command, text)
	if e.Expected {
		e.Begun = wrapped || e.resembles(text)
	} else {
		isLong := len(text) > 20 // Output is unlikely to share so much with the command.
		e.Begun = text == e.command || isLong && (wrapped || strings.HasSuffix(text, e.command))
	}
	if wrapped {
		e.Rest = e.command[len(text):]
	}
	e.linesBefore++
	e.Over = !e.Begun && (!e.Expected || e.linesBefore == MaxBeforeEcho)
	return e.Begun
}

// resembles reports whether text is the command with its words completed, or with one end overwritten.
// The latter happens if the device wraps at another width than ours.
func (e *Echo) resembles(text string) bool {
	length := min(len(e.command), IdentifyingLength)
	first, last := e.command[:length], e.command[len(e.command)-length:]
	showsAnEnd := strings.Contains(text, first) || strings.Contains(text, last)
	return showsAnEnd || strings.HasPrefix(e.start, first) || isSubsequence(e.command, text)
}

// continuesWith takes the next row of a wrapped command, or a second copy of it all.
func (e *Echo) continuesWith(text string) bool {
	e.Twice = e.prompt != "" && text == e.prompt+e.command
	if e.Twice {
		e.Rest = ""
		e.Over = true
		return true
	}
	rest, continues := strings.CutPrefix(e.Rest, text)
	e.Over = e.Rest == "" || !continues
	if !e.Over {
		e.Rest = rest
	}
	return !e.Over
}

func isSubsequence(part, whole string) bool {
	for i := range len(whole) {
		part = strings.TrimPrefix(part, whole[i:i+1])
	}
	return part == ""
}
