package device

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// reply collects the output of a command. It leaves out the echo, pagers and answered questions.
type reply struct {
	screen    *screen
	prompt    string // the one at which the command was typed
	echo      echo
	rejection rejection

	size, count int    // of the output so far, in bytes and lines
	previous    string // the last text that was passed on
	released    []byte

	// answered is the question on the unfinished line that has been answered, and typed the answer.
	answered, typed string
	// afterPager is set until the first line after a pager ends. pagerWidth is how far the device
	// believes the cursor to be past the output.
	afterPager bool
	pagerWidth int
	heldCR     bool // It has followed a pager, and may begin a line end or an erasure.
	// awaitsVerdict is set from a password until the next text. refusal is that text, if it is one.
	awaitsVerdict bool
	refusal       string
}

// read takes output, and returns the lines that it finishes.
func (r *reply) read(p []byte) lines {
	if r.afterPager {
		if p = r.skipPagerEnd(p); len(p) == 0 {
			return nil
		}
	}
	r.echo.noteStart(p)
	finished := r.screen.feed(p)
	r.add(finished)
	return finished
}

// skipPagerEnd drops the line end that follows a pager which is not erased. If the device does
// erase it, the cursor is first put where the device expects.
func (r *reply) skipPagerEnd(p []byte) []byte {
	if r.heldCR {
		p, r.heldCR = append([]byte{'\r'}, p...), false
	}
	if text := bytes.TrimLeft(p, "\r\x00"); isBlank(r.screen.unfinished()) {
		if r.heldCR = len(text) == 0; r.heldCR {
			return nil
		} else if text[0] == '\n' {
			r.afterPager = false
			r.screen.clearUnfinished()
			return text[1:]
		}
	}
	if r.afterPager = false; p[0] < ' ' {
		r.screen.text.Feed([]byte(strings.Repeat(" ", r.pagerWidth) + "\x1b7" + strings.Repeat("\b", r.pagerWidth) + "\x1b[J\x1b8"))
	}
	return p
}

func (r *reply) add(finished lines) {
	for len(finished) > 0 && (!r.echo.over || r.answered != "" || r.awaitsVerdict) {
		line, rest, whole := bytes.Cut(finished, []byte{'\n'})
		if !whole { // It is the first part of a very long line.
			r.echo.over, r.answered, r.awaitsVerdict = true, "", false
			break
		}
		finished = rest
		if text, keep := r.filter(string(line)); keep {
			r.keep(lines(text + "\n"))
		}
	}
	r.keep(finished)
}

// filter returns the part of a line that is output.
func (r *reply) filter(line string) (text string, keep bool) {
	if !r.echo.over {
		wasBegun := r.echo.begun
		if r.echo.owns(line, r.prompt) {
			if r.echo.begun && !wasBegun { // What came before the echo is not this command's.
				r.screen.lines, r.size, r.count = r.screen.lines[:0], 0, 0
				r.rejection.restart()
			}
			return "", false
		}
		if r.count == 0 && !r.echo.begun { // With no echo, the reply follows the prompt on its line.
			line = strings.TrimPrefix(line, r.prompt)
		}
	}
	if r.answered != "" {
		rest, found := strings.CutPrefix(line, strings.TrimRight(r.answered, " "))
		if r.answered = ""; found {
			line = strings.TrimPrefix(strings.TrimLeft(rest, " *"), r.typed)
			if isBlank(line) || plainQuestion.in(line) {
				return "", false
			}
		}
	}
	if r.awaitsVerdict && !isBlank(line) {
		if r.awaitsVerdict = false; refusal.in(line) {
			r.refusal = strings.TrimSpace(line)
			return "", false
		}
	}
	return line, true
}

func (r *reply) keep(finished lines) {
	for rest := finished; len(rest) > 0; r.count++ {
		var line []byte
		offset, wasCertain := len(r.screen.lines)+len(finished)-len(rest), r.rejection.certain
		line, rest, _ = bytes.Cut(rest, []byte{'\n'})
		if r.rejection.read(line); r.rejection.certain && !wasCertain {
			r.rejection.offset = offset
		}
	}
	r.screen.lines, r.size = append(r.screen.lines, finished...), r.size+len(finished)
}

// release returns the lines up to an offset, which are then no longer on the screen.
func (r *reply) release(end int) []byte {
	s := r.screen
	if end == 0 {
		return nil
	}
	r.released = append(r.released[:0], s.lines[:end]...)
	s.lines = append(s.lines[:0], s.lines[end:]...)
	if _, last := lines(r.released).cutLast(); !isBlank(last) {
		r.previous = last
	}
	return r.released
}

// erasePager takes a pager off the screen, and leaves any output before it on its line.
func (r *reply) erasePager(w waitingLine, p pager) {
	s := r.screen
	if s.text.Below() == w.text { // The cursor has gone up into the last line of output.
		s.text.Feed([]byte("\r\n\x1b[J"))
		r.add(s.text.Take())
		w.start = len(s.lines)
	}
	s.discardFrom(w)
	s.text.Feed([]byte(w.text[:p.start]))
	r.afterPager, r.pagerWidth, r.echo.over = true, utf8.RuneCountInString(w.text[p.start:]), true
}

// noteAnswer records that a question is being answered, so that its line is no output.
func (r *reply) noteAnswer(w waitingLine, typed string) {
	r.answered, r.typed, r.echo.over = r.screen.unfinished(), typed, true
	if w.start < len(r.screen.lines) || r.answered == "" {
		r.screen.discardFrom(w)
		r.screen.text.Feed([]byte(w.text))
		r.answered = w.text
	}
}
