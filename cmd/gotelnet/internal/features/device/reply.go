package device

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// reply collects the output of a command on the screen. It leaves out the echo, pagers and answered questions.
// While a command runs, only its reply changes the screen.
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
	// setting is set if the command should print nothing.
	setting *text.SettingReply

	// aside holds the lines while the screen shows something else.
	aside     text.Lines
	isProbing bool

	// answered is the question on the unfinished line that has been answered, and answerText is the answer.
	answered, answerText string
	// afterPager is set until output follows a pager. pagerWidth is how far the device believes the
	// cursor to be past the output.
	afterPager bool
	pagerWidth int
	// heldCR is set if a CR has followed a pager. That may begin a line end or an erasure.
	heldCR bool
}

// newReply begins the reply to a command that is typed at a prompt.
func newReply(s *screen, typedAt string, echo text.Echo, rejection text.Rejection) reply {
	s.lines = s.lines[:0]
	return reply{screen: s, typedAt: typedAt, echo: echo, rejection: rejection}
}

// divertMessages has the device's log messages given to show, and left out of the output.
func (r *reply) divertMessages(command string, show func(message string)) {
	r.messages = messageFilter{command: command, divert: show}
}

// expectSilence has the reply read as that to a setting, which a device takes without a word.
func (r *reply) expectSilence() { r.setting = new(text.SettingReply) }

// lines returns the finished lines that have not been released. The caller must not change them.
func (r *reply) lines() text.Lines { return r.screen.lines }

// linesBefore returns those of them that come before a waiting line.
func (r *reply) linesBefore(w waitingLine) text.Lines { return r.screen.lines[:w.start] }

// waiting returns the line at which the device may be waiting.
func (r *reply) waiting() waitingLine { return r.waitingAfter(r.typedAt) }

// waitingAfter is waiting for a device whose latest prompt is another than the command's.
func (r *reply) waitingAfter(prompt string) waitingLine { return r.screen.waiting(prompt) }

func (r *reply) unfinished() string { return r.screen.unfinished() }

// below returns the line below the cursor.
func (r *reply) below() string { return r.screen.text.Below() }

// cameInOneRead reports whether the unfinished line came in one piece.
func (r *reply) cameInOneRead() bool { return r.screen.inOneRead }

// lastText returns the last finished line that has any text, even if it has been released.
func (r *reply) lastText() string { return cmp.Or(r.lines().LastText(), r.previous) }

// textBefore is lastText for the lines before a waiting line.
func (r *reply) textBefore(w waitingLine) string {
	return cmp.Or(r.linesBefore(w).LastText(), r.previous)
}

// read takes output, and says what it was. redraws is set if it is more than log lines.
func (r *reply) read(p []byte) (what news, redraws bool) {
	before := r.waiting()
	finished := r.feed(p)
	after := r.waiting()
	redraws = !after.interrupted && (len(finished) > 0 || after.text != r.typedAt)
	return r.screen.newsSince(before, finished, r.typedAt), redraws
}

// feed takes output, and returns the lines that it finishes.
func (r *reply) feed(p []byte) text.Lines {
	if r.isProbing {
		finished := r.screen.feed(p)
		r.screen.lines = append(r.screen.lines, finished...)
		return finished
	}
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

// releaseSettled is release for all but the last few lines, which may yet turn out to be part of a prompt, a pager
// or a complaint. It holds no more than maxHeld back, unless the reply is certain to be a rejection.
func (r *reply) releaseSettled(few int) []byte {
	ready := r.linesBefore(r.waiting())
	end := min(len(ready.WithoutLast(few)), len(ready.WithoutPadding()))
	if r.rejection.Suspected {
		end = min(end, r.complaintAt)
	}
	if !r.rejection.Certain {
		end = max(end, len(r.lines())-maxHeld)
	}
	return r.release(end)
}

// releaseLines is release for every finished line.
func (r *reply) releaseLines() []byte { return r.release(len(r.lines())) }

// releaseAll is release for the end of the reply.
func (r *reply) releaseAll() []byte {
	output := r.releaseLines()
	last := r.messages.end()
	if r.setting != nil {
		r.setting.Read(last, r.rejection.Rules)
	}
	return append(output, last...)
}

// restart forgets the screen, before keys whose answer is to be looked at alone.
func (r *reply) restart() { *r.screen = screen{} }

// isInsideLine reports whether the output has stopped in the middle of a line.
func (r *reply) isInsideLine() bool {
	return (r.echo.Over || r.echo.Begun && r.echo.Rest == "") && len(r.screen.text.Line()) > 0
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
