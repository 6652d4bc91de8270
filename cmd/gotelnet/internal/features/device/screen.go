package device

import (
	"bytes"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/term"
)

// screen is the text that the device has sent and that has not been passed on.
type screen struct {
	text  term.Transcript
	lines text.Lines // the finished ones
	// inOneRead is set if the unfinished line came in one piece, as a prompt usually does.
	inOneRead bool
}

// feed adds output, and returns the lines that it finishes. The caller decides which to keep.
func (s *screen) feed(p []byte) text.Lines {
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
	return text.PlainQuestion.In(w.text) || text.LikelyQuestion.In(w.text) && !w.interrupted
}

// waiting returns the unfinished line, or the line before any log lines that end the screen.
// prompt is the latest prompt, or "".
func (s *screen) waiting(prompt string) waitingLine {
	w, rest, line := waitingLine{start: len(s.lines)}, s.lines, s.unfinished()
	for i := range maxLogLines {
		kept := text.WithoutLog(line, prompt)
		w.interrupted = w.interrupted || kept != line
		if !text.IsBlank(kept) && (w.interrupted || i == 0) {
			w.text, w.start = kept, len(rest)
			return w
		}
		if !text.IsBlank(kept) || len(rest) == 0 {
			break
		}
		rest, line = rest.CutLast()
	}
	return waitingLine{start: len(s.lines), interrupted: w.interrupted && text.IsBlank(text.WithoutLog(s.unfinished(), prompt))}
}

// newsSince says what the latest output was. before is what the device was waiting at until then.
func (s *screen) newsSince(before waitingLine, finished text.Lines, prompt string) news {
	const burst = 1 << 10 // Log lines that come this fast are a command's output.
	if len(finished) >= burst {
		return newText
	}
	after := s.waiting(prompt)
	switch {
	case !after.interrupted, after.text != before.text && finished.HasText(prompt):
		return newText
	case text.ConsoleMessage.In(string(finished) + s.unfinished()):
		return consoleLog
	}
	return stampedText
}

// discardFrom drops a waiting line, and the log lines after it.
func (s *screen) discardFrom(w waitingLine) {
	s.lines = s.lines[:w.start]
	s.clearUnfinished()
}
