package device

import (
	"bytes"
	"strings"
	"unicode"

	"gotelnet/term"
)

// screen is the text that the device has sent and that has not been passed on.
type screen struct {
	text  term.Transcript
	lines lines // the finished ones
	// inOneRead is set if the unfinished line came in one piece, as a prompt usually does.
	inOneRead bool
}

// feed adds output, and returns the lines that it finishes. The caller decides which to keep.
func (s *screen) feed(p []byte) lines {
	s.inOneRead = len(p) > 1 && (len(s.text.Line()) == 0 || bytes.IndexByte(p, '\n') >= 0)
	s.text.Feed(p)
	return s.text.Take()
}

func (s *screen) unfinished() string { return string(s.text.Line()) }

// clearUnfinished forgets the unfinished line.
func (s *screen) clearUnfinished() { s.text.TakeAll() }

// waitingLine is the text at which the device may be waiting for keys.
type waitingLine struct {
	text string
	// start is where it begins in screen.lines. For the unfinished line that is their end.
	start int
	// interrupted is set if log lines have come after it.
	interrupted bool
	// above is set if the cursor has gone on to an empty line below it.
	above bool
}

// asks reports whether the line is a question. If a log message has cut the line short, only a clear
// sign counts, such as a question mark.
func (w waitingLine) asks() bool {
	return plainQuestion.in(w.text) || likelyQuestion.in(w.text) && !w.interrupted
}

// waiting returns the unfinished line, or the line before any log lines that end the screen.
// prompt is the latest prompt, or "".
func (s *screen) waiting(prompt string) waitingLine {
	w, rest, line := waitingLine{start: len(s.lines)}, s.lines, s.unfinished()
	for i := range maxLogLines {
		text := withoutLog(line, prompt)
		w.interrupted = w.interrupted || text != line
		if !isBlank(text) && (w.interrupted || i == 0) {
			w.text, w.start = text, len(rest)
			return w
		}
		if !isBlank(text) || len(rest) == 0 {
			break
		}
		rest, line = rest.cutLast()
	}
	return waitingLine{start: len(s.lines), interrupted: w.interrupted && isBlank(withoutLog(s.unfinished(), prompt))}
}

// newsSince says what the latest output was. before is what the device was waiting at until then.
func (s *screen) newsSince(before waitingLine, finished lines, prompt string) news {
	const burst = 1 << 10 // Log lines that come this fast are a command's output.
	if len(finished) >= burst {
		return newText
	}
	after := s.waiting(prompt)
	switch {
	case !after.interrupted, after.text != before.text && finished.hasText(prompt):
		return newText
	case consoleMessage.in(string(finished) + s.unfinished()):
		return consoleLog
	}
	return stampedText
}

// discardFrom drops a waiting line, and the log lines after it.
func (s *screen) discardFrom(w waitingLine) {
	s.lines = s.lines[:w.start]
	s.clearUnfinished()
}

// withoutLog returns the part of a line that comes before any log message.
func withoutLog(line, prompt string) string {
	if len(line) > maxLine || !strings.ContainsAny(line, "[<:%") { // Every log line has one of these.
		return line
	}
	if rest, found := strings.CutPrefix(line, prompt); found && logLine.in(rest) {
		return prompt
	}
	if at := logInLine.find(line); at != nil && strings.ContainsFunc(line[:at[0]], isNotSpace) {
		return line[:at[0]]
	} else if at != nil || logLine.in(line) {
		return ""
	}
	return line
}

func isNotSpace(r rune) bool { return !unicode.IsSpace(r) }

// lines is text in which each line ends with LF.
type lines []byte

// cutLast returns the last line without its LF, and the lines before it.
func (l lines) cutLast() (rest lines, last string) {
	text := bytes.TrimSuffix(l, []byte{'\n'})
	start := bytes.LastIndexByte(text, '\n') + 1
	return l[:start], string(text[start:])
}

// withoutLast drops n lines from the end.
func (l lines) withoutLast(n int) lines {
	for range n {
		l, _ = l.cutLast()
	}
	return l
}

// withoutPadding drops the empty lines, or lines of one ~, with which a pager fills its last screen.
func (l lines) withoutPadding() lines {
	const most = 32 << 10
	end := len(bytes.TrimRight(l, "~\n"))
	if len(l)-end > most {
		return l
	} else if end > 0 {
		end += bytes.IndexByte(l[end:], '\n') + 1
	}
	return l[:end]
}

// lastFew returns the end of the lines, from the start of a line if there is one within maxLine bytes.
func (l lines) lastFew() lines {
	if len(l) <= maxLine {
		return l
	}
	end := l[len(l)-maxLine:]
	return end[bytes.IndexByte(end[:maxLine-1], '\n')+1:]
}

// lastText returns the last line that is neither blank nor a log line, or "".
func (l lines) lastText() (line string) {
	for len(l) > 0 {
		l, line = l.cutLast()
		if !isBlank(withoutLog(line, "")) {
			return line
		}
	}
	return ""
}

// hasText reports whether any line is neither blank nor a log line.
func (l lines) hasText(prompt string) bool {
	for line := range bytes.Lines(l) {
		if text := withoutLog(string(line), prompt); !isBlank(text) && text == string(line) {
			return true
		}
	}
	return false
}

// firstText returns the first line that is not blank, a log line or the stars of a password.
func (l lines) firstText() string {
	for line := range strings.Lines(string(l)) {
		if text := strings.TrimSpace(withoutLog(line, "")); strings.Trim(text, "*") != "" {
			return text
		}
	}
	return ""
}

// withoutLastText drops lines from the end, until n that are not blank have gone.
func (l lines) withoutLastText(n int) lines {
	for line := ""; n > 0 && len(l) > 0; {
		l, line = l.cutLast()
		if !isBlank(line) {
			n--
		}
	}
	return l
}
