package device

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// reply collects the output of a command on the screen. It leaves out the echo, pagers and answered questions.
type reply struct {
	screen    *screen
	typedAt   string // the prompt at which the command was typed
	echo      text.Echo
	rejection text.Rejection

	size, count int    // of the output so far, in bytes and lines
	previous    string // the last text that was passed on
	released    []byte
	// complaintAt is where the line that made the rejection suspected begins in screen.lines.
	complaintAt int
	// unallowed is set if a line that --strict objects to has been passed on.
	unallowed bool
	messages  messageFilter
	setting   *text.SettingReply // It is set if the command should print nothing.

	// answered is the question on the unfinished line that has been answered, and answerText is the answer.
	answered, answerText string
	// afterPager is set until output follows a pager. pagerWidth is how far the device believes the
	// cursor to be past the output.
	afterPager bool
	pagerWidth int
	heldCR     bool // It has followed a pager, and may begin a line end or an erasure.
}

// feed takes output, and returns the lines that it finishes.
func (r *reply) feed(p []byte) text.Lines {
	if r.afterPager {
		p = r.skipPagerEnd(p)
	}
	if len(p) == 0 {
		return nil
	}
	r.echo.NoteStart(p)
	finished := r.screen.feed(p)
	r.add(finished)
	return finished
}

// skipPagerEnd drops the line end that follows a pager which is not erased. If the device does
// erase it, the cursor is first put where the device expects.
func (r *reply) skipPagerEnd(p []byte) []byte {
	if r.heldCR {
		p = append([]byte{'\r'}, p...)
	}
	text, alone := bytes.TrimLeft(p, "\r\x00"), text.IsBlank(r.screen.unfinished())
	r.heldCR = alone && len(text) == 0
	r.afterPager = r.heldCR
	switch {
	case r.heldCR:
		return nil
	case alone && text[0] == '\n':
		r.screen.clearUnfinished()
		return text[1:]
	case p[0] < ' ':
		const saveCursor, eraseRest, restoreCursor = "\x1b7", "\x1b[J", "\x1b8"
		forward, back := strings.Repeat(" ", r.pagerWidth), strings.Repeat("\b", r.pagerWidth)
		r.screen.text.Feed([]byte(forward + saveCursor + back + eraseRest + restoreCursor))
	}
	return p
}

func (r *reply) add(finished text.Lines) {
	for len(finished) > 0 && (!r.echo.Over || r.answered != "") {
		line, rest, whole := bytes.Cut(finished, []byte{'\n'})
		if !whole && !r.echo.Awaited() { // It is the first part of a very long line.
			r.echo.Over = true
			r.answered = ""
			break
		}
		finished = rest
		if kept, isOutput := r.filter(string(line)); isOutput {
			r.keep(text.Lines(kept + "\n"))
		}
	}
	r.keep(finished)
}

// filter returns the part of a line that is output.
func (r *reply) filter(line string) (kept string, isOutput bool) {
	if !r.echo.Over {
		if r.echo.Owns(line, r.typedAt) {
			if r.echo.Begun { // What came before the echo is not this command's.
				r.screen.lines = r.screen.lines[:0]
				r.size, r.count = 0, 0
				r.rejection.Restart()
			}
			return "", false
		}
		if r.count == 0 && !r.echo.Begun { // With no echo, the reply follows the prompt on its line.
			line = strings.TrimPrefix(line, r.typedAt)
		}
	}
	if r.answered == "" {
		return line, true
	}
	rest, found := strings.CutPrefix(line, strings.TrimRight(r.answered, " "))
	r.answered = ""
	if !found {
		return line, true
	}
	line = strings.TrimPrefix(strings.TrimLeft(rest, " *"), r.answerText)
	return line, !text.IsBlank(line) && !text.PlainQuestion.In(line)
}

func (r *reply) keep(finished text.Lines) {
	offset := len(r.screen.lines)
	for line := range bytes.Lines(finished) {
		if !r.rejection.Suspected {
			r.complaintAt = offset
		}
		r.rejection.Read(bytes.TrimSuffix(line, []byte{'\n'}))
		offset += len(line)
		r.count++
	}
	r.screen.lines = append(r.screen.lines, finished...)
	r.size += len(finished)
}

// release returns the lines up to an offset, which are then no longer on the screen.
func (r *reply) release(end int) []byte {
	s := r.screen
	if end == 0 {
		return nil
	}
	r.released = append(r.released[:0], s.lines[:end]...)
	output := r.messages.pass(r.released)
	r.unallowed = r.unallowed || r.rejection.Rules.StrictlyReject(output)
	if r.setting != nil {
		r.setting.Read(output, r.rejection.Rules)
	}
	s.lines = append(s.lines[:0], s.lines[end:]...)
	r.complaintAt = max(r.complaintAt-end, 0)
	r.previous = cmp.Or(text.Lines(r.released).LastFew().LastText(), r.previous)
	return output
}

// releaseAll is release for the end of the reply.
func (r *reply) releaseAll() []byte {
	output := r.release(len(r.screen.lines))
	last := r.messages.end()
	if r.setting != nil {
		r.setting.Read(last, r.rejection.Rules)
	}
	return append(output, last...)
}

func (r *reply) unfinished() string { return r.screen.unfinished() }

// isInsideLine reports whether the output has stopped in the middle of a line.
func (r *reply) isInsideLine() bool {
	return (r.echo.Over || r.echo.Begun && r.echo.Rest == "") && len(r.screen.text.Line()) > 0
}

// replyMark is a reply as it was at a waiting line. It holds only while nothing is released.
type replyMark struct {
	start       int
	size, count int
	rejection   text.Rejection
}

func (r *reply) mark(w waitingLine) replyMark {
	return replyMark{start: w.start, size: r.size, count: r.count, rejection: r.rejection}
}

// since returns the line at which the device waits now, and the lines between a mark and that.
func (r *reply) since(m replyMark) (waitingLine, text.Lines) {
	w := r.screen.waiting(r.typedAt)
	return w, r.screen.lines[m.start:max(w.start, m.start)]
}

// rewind drops what has come since a mark, and puts the line that was waiting there back.
func (r *reply) rewind(m replyMark, line string) waitingLine {
	w := waitingLine{text: line, start: m.start}
	r.screen.discardFrom(w)
	r.screen.text.Feed([]byte(line))
	r.size, r.count, r.rejection = m.size, m.count, m.rejection
	return w
}

// joinLinesAt takes out the first line end after a mark, if another has followed.
func (r *reply) joinLinesAt(m replyMark) {
	if first, rest, _ := bytes.Cut(r.screen.lines[m.start:], []byte{'\n'}); len(rest) > 0 {
		r.screen.lines = append(r.screen.lines[:m.start+len(first)], rest...)
	}
}

// erasePager takes a pager off the screen, and leaves any output before it on its line.
func (r *reply) erasePager(p reading) {
	s := r.screen
	if s.text.Below() == p.text { // The cursor has gone up into the last line of output.
		s.text.Feed([]byte("\r\n\x1b[J"))
		r.add(s.text.Take())
		p.start = len(s.lines)
	}
	if text.EndOfFile.In(p.text) {
		p.start = len(s.lines[:p.start].WithoutPadding())
	}
	s.discardFrom(p.waitingLine)
	s.text.Feed([]byte(p.text[:p.outputBefore]))
	r.afterPager = true
	r.pagerWidth = utf8.RuneCountInString(p.text[p.outputBefore:])
	r.echo.Over = true
}

// noteAnswer records that a question is being answered, so that its line is no output.
func (r *reply) noteAnswer(w waitingLine, typed string) {
	if w.start < len(r.screen.lines) || r.screen.unfinished() == "" {
		r.screen.discardFrom(w)
		r.screen.text.Feed([]byte(w.text))
	}
	r.answered = r.screen.unfinished()
	r.answerText = typed
	r.echo.Over = true
}
