package device

import (
	"bytes"
	"slices"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// This file keeps a reply's lines safe while the screen shows something else, such as the answer to a probe.

// beginProbe sets the lines before a possible prompt aside. Until the probe ends, the screen has only its answer.
func (r *reply) beginProbe(candidate waitingLine) {
	r.aside, r.isProbing = slices.Clone(r.linesBefore(candidate)), true
	r.screen.discardFrom(waitingLine{})
}

// abandonProbe puts the candidate and the probe's answer back, because they were output after all.
func (r *reply) abandonProbe(candidate string) {
	output := candidate + string(r.lines()) + r.unfinished()
	r.screen.lines, r.isProbing = r.aside, false
	r.screen.clearUnfinished()
	r.add(r.screen.feed([]byte(output)))
}

// finishProbe drops the probe's answer. output is what came before the prompt on its own line, or "".
func (r *reply) finishProbe(output string) {
	r.screen.lines, r.isProbing = r.aside, false
	if output != "" {
		r.add(text.Lines(output + "\n"))
	}
}

// setHelpAside keeps the help that a ? has brought, while the line is being cleared. The help for a ? in a
// comment was not asked for, so it is no output and no complaint.
func (r *reply) setHelpAside(isComment bool) {
	r.aside = slices.Clone(r.lines())
	if isComment {
		r.aside, r.rejection.Suspected = nil, false
	}
}

// restoreHelp ends the reply with that help, at the prompt where it began.
func (r *reply) restoreHelp() {
	r.screen.lines = r.aside
	r.showOnly(r.typedAt)
}

// showOnly replaces the unfinished line.
func (r *reply) showOnly(line string) {
	r.screen.clearUnfinished()
	r.screen.text.Feed([]byte(line))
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
	w := r.waiting()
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
