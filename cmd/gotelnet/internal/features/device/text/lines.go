package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// WithoutLog returns the part of a line that comes before any log message.
func WithoutLog(line, prompt string) string {
	if len(line) > MaxLine || !strings.ContainsAny(line, "[<:%") { // Every log line has one of these.
		return line
	}
	if rest, found := strings.CutPrefix(line, prompt); found && logLine.In(rest) {
		return prompt
	}
	if at := logInLine.Find(line); at != nil && strings.ContainsFunc(line[:at[0]], isNotSpace) {
		return line[:at[0]]
	} else if at != nil || logLine.In(line) {
		return ""
	}
	return line
}

func isNotSpace(r rune) bool { return !unicode.IsSpace(r) }

// Lines is text in which each line ends with LF.
type Lines []byte

// CutLast returns the last line without its LF, and the lines before it.
func (l Lines) CutLast() (rest Lines, last string) {
	text := bytes.TrimSuffix(l, []byte{'\n'})
	start := bytes.LastIndexByte(text, '\n') + 1
	return l[:start], string(text[start:])
}

// WithoutLast drops n lines from the end.
func (l Lines) WithoutLast(n int) Lines {
	for range n {
		l, _ = l.CutLast()
	}
	return l
}

// WithoutPadding drops the empty lines, or lines of one ~, with which a pager fills its last screen.
func (l Lines) WithoutPadding() Lines {
	const most = 32 << 10
	end := len(bytes.TrimRight(l, "~\n"))
	if len(l)-end > most {
		return l
	} else if end > 0 {
		end += bytes.IndexByte(l[end:], '\n') + 1
	}
	return l[:end]
}

// LastFew returns the end of the lines, from the start of a line if there is one within maxLine bytes.
func (l Lines) LastFew() Lines {
	if len(l) <= MaxLine {
		return l
	}
	end := l[len(l)-MaxLine:]
	return end[bytes.IndexByte(end[:MaxLine-1], '\n')+1:]
}

// LastText returns the last line that is neither blank nor a log line, or "".
func (l Lines) LastText() (line string) {
	for len(l) > 0 {
		l, line = l.CutLast()
		if !IsBlank(WithoutLog(line, "")) {
			return line
		}
	}
	return ""
}

// HasText reports whether any line is neither blank nor a log line.
func (l Lines) HasText(prompt string) bool {
	for line := range bytes.Lines(l) {
		if text := WithoutLog(string(line), prompt); !IsBlank(text) && text == string(line) {
			return true
		}
	}
	return false
}

// FirstText returns the first line that is not blank, a log line or the stars of a password.
func (l Lines) FirstText() string {
	for line := range strings.Lines(string(l)) {
		if text := strings.TrimSpace(WithoutLog(line, "")); strings.Trim(text, "*") != "" {
			return text
		}
	}
	return ""
}

// WithoutLastText drops lines from the end, until n that are not blank have gone.
func (l Lines) WithoutLastText(n int) Lines {
	for line := ""; n > 0 && len(l) > 0; {
		l, line = l.CutLast()
		if !IsBlank(line) {
			n--
		}
	}
	return l
}

// LastSeen quotes the end of some output, for an error.
func LastSeen(output string) string {
	const longest = 160
	output = strings.Trim(output, "\n")
	return fmt.Sprintf("last text seen: %q", output[max(len(output)-longest, 0):])
}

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
