package device

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// This file ends a reply at its prompt, and judges it.

// endAt ends the reply at a prompt, and leaves out the lines that belong to that prompt. If an Enter of ours may
// have gone unused, the prompts that it has brought are left out too.
func (r *reply) endAt(w waitingLine, prompt *text.Prompt, hasExtraEnter bool) {
	if r.unfinished() == w.text+w.text { // A device with no echo has not ended the last prompt's line.
		r.showOnly(w.text)
	}
	kept, _ := prompt.CutUpper(r.linesBefore(w))
	for hasExtraEnter {
		rest, last := kept.CutLast()
		if strings.TrimSpace(last) != strings.TrimSpace(w.text) {
			break
		}
		kept, _ = prompt.CutUpper(rest)
	}
	r.screen.lines = kept
}

// dropUpperLines leaves out the lines of a prompt that come before its last. With byCount they are dropped even
// if their text differs, as when one shows an exit status.
func (r *reply) dropUpperLines(prompt *text.Prompt, byCount bool) {
	kept, found := prompt.CutUpper(r.lines())
	if !found && byCount {
		kept = r.lines().WithoutLast(len(prompt.Upper))
	}
	r.screen.lines = kept
}

// dropLines leaves out all that has not been released.
func (r *reply) dropLines() { r.screen.lines = nil }

// rejectAt makes the whole reply a complaint, and drops the text that the device has typed after its prompt.
func (r *reply) rejectAt(w waitingLine) {
	r.screen.discardFrom(w)
	r.showOnly(r.typedAt)
	r.rejection.Suspected, r.complaintAt = true, 0
}

// judge reports whether a reply that has ended at a prompt is a rejection.
func (r *reply) judge(prompt string) (isRejected bool) {
	if !r.rejection.Suspected {
		r.complaintAt = len(r.lines().WithoutLastText(text.ShortReply))
		r.complaintAt += r.rejection.ReadEnd(r.lines()[r.complaintAt:])
	}
	if text.SameButForNumbers(prompt, r.typedAt) && (r.unallowed || r.rejection.Rules.StrictlyReject(r.lines())) {
		r.rejection.Suspected, r.complaintAt = true, 0
	}
	return r.rejection.Suspected
}

// takeComplaint returns the lines of a rejection, which are then no longer output.
func (r *reply) takeComplaint() string {
	at := min(r.complaintAt, len(r.lines()))
	complaint := string(r.lines()[at:])
	r.screen.lines = r.lines()[:at]
	return complaint
}
