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
	if strings.HasSuffix(line, " ") && promptWithTime.In(line) {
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
