package device

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// planNewPrompt deals with a last line that is not the prompt as it was.
func (c *command) planNewPrompt(w waitingLine) plan {
	line, previous := w.text, cmp.Or(c.screen.lines[:w.start].lastText(), c.previous)
	wait := questionWait
	if c.isLong() || c.readOnly {
		wait = ambiguousPromptWait
	}
	retyped, afterPrompt := strings.CutPrefix(line, c.prompt)
	switch {
	case line == "" && c.hasPassedPrompt() && c.probed == "" && !isQuestion(previous):
		return c.startProbe(ambiguousPromptWait, c.findPassedPrompt())
	case afterPrompt && c.echo.over && c.count > 0 && !isBlank(retyped) && strings.HasPrefix(normalize(c.Text), normalize(retyped)):
		return c.clearRetyped(w)
	case line == "" && !c.isLeaving(), line == c.probed && line != "", !c.echo.over && !c.echo.begun && afterPrompt && c.echo.expected:
		return plan{}
	case c.o.Prompt == nil && slices.Contains(c.d.prompt.forms, line):
		return c.finishAt(w, wait-questionWait)
	case strings.HasSuffix(line, c.prompt) && !isQuestion(line) && !progressBar.in(line): // Output may lack its last newline.
		if len(c.prompt) <= len("> ") || !isPromptVariant(c.prompt, line, c.Text) {
			wait = max(wait, doubtWait)
		}
		return c.startProbe(wait, w)
	case c.o.matchesPrompt(line):
		return c.finishAt(w, 0)
	case c.o.Prompt == nil && continuation.in(line) && unfinishedCommand.in(c.Text):
		c.d.continuation = line // Enter would add a line to the command, so there is no probe.
		return c.finishAt(w, newPromptWait)
	case c.o.Prompt == nil && isPromptVariant(c.prompt, line, c.Text):
		return c.startProbe(wait, w)
	case c.o.Prompt == nil && mayBePrompt(line) && !likelyQuestion.in(line) && !doubtfulEnding.in(line) && !c.mayBeAnswerTo(previous, line):
		if c.count > 0 || !strings.HasSuffix(line, " ") {
			return c.startProbe(max(wait, doubtWait), w)
		}
		return c.startProbe(max(wait, newPromptWait), w)
	case c.isLeaving() && !isQuestion(line) && !isQuestion(previous) && !c.rejection.suspected():
		return plan{after: doubtWait, final: true, do: func() move { return end(c.left()) }}
	}
	return plan{}
}

// mayBeAnswerTo reports whether a line that looks like a new prompt may belong to a question above it.
func (c *command) mayBeAnswerTo(previous, line string) bool {
	return plainQuestion.in(previous) || strings.HasSuffix(strings.TrimSpace(line), ">") && !c.isLong() &&
		(warning.in(previous) || strings.HasSuffix(strings.TrimSpace(previous), ":"))
}

// findPassedPrompt returns the prompt that other lines have followed.
func (c *command) findPassedPrompt() waitingLine {
	start := bytes.LastIndex(append(lines{'\n'}, c.screen.lines...), []byte("\n"+c.prompt))
	if start < 0 {
		start = len(c.screen.lines)
	}
	return waitingLine{text: c.prompt, start: start, interrupted: true}
}

// clearRetyped erases a rejected command that the device has typed again after its prompt.
func (c *command) clearRetyped(w waitingLine) plan {
	return plan{after: newPromptWait, do: func() move {
		c.rejection.complaint = cmp.Or(c.rejection.complaint, c.screen.lines[:w.start].lastText(), "the device has typed it again")
		c.rejection.certain, c.rejection.afterMark = true, false
		c.screen.discardFrom(w)
		c.screen.text.Feed([]byte(c.prompt))
		c.extraEnter = true
		return move{keys: clearLine}
	}}
}

func (c *command) startProbe(wait time.Duration, w waitingLine) plan {
	if makersRepeats.in(w.text) {
		return plan{after: max(wait, doubtWait), do: func() move { return c.finish(w, nil) }}
	}
	return plan{after: wait, do: func() move {
		var keys move
		c.probe, keys = startProbe(w.text)
		c.heldLines = slices.Clone(c.screen.lines[:w.start])
		c.screen.discardFrom(waitingLine{})
		return keys
	}}
}

func (c *command) planProbe() plan {
	w := c.screen.waiting(c.probe.candidate)
	output, confirmed := c.probe.confirms(w)
	if !confirmed && c.isSilentAfterProbe() && isPromptVariant(c.prompt, c.probe.candidate, c.Text) {
		return plan{after: ambiguousPromptWait, do: func() move { // The device ignores an empty line.
			candidate := c.probe.candidate
			c.screen.lines, c.probe = c.heldLines, nil
			return c.finish(waitingLine{text: candidate, start: len(c.heldLines)}, nil)
		}}
	}
	if !confirmed {
		return plan{after: doubtWait, idle: true, do: func() move {
			c.abandonProbe()
			return move{}
		}}
	}
	wait := time.Duration(0)
	if w.text != c.probe.candidate {
		wait = questionWait
	}
	return plan{after: wait, final: true, do: func() move {
		upper, held := c.probe.upperLines(w), c.heldLines
		c.screen.lines, c.probe = held, nil
		if output != "" {
			c.add(lines(output + "\n"))
		}
		// An upper line that has changed again, as an exit status may, is known by its place.
		prompt := &c.d.prompt
		sameCount := len(upper) == len(prompt.upper)
		prompt.upper = upper
		if _, found := prompt.cutUpper(c.screen.lines); !found && sameCount && output == "" {
			return c.finish(waitingLine{text: w.text, start: len(c.screen.lines)}, c.screen.lines.withoutLast(len(upper)))
		}
		return c.finish(waitingLine{text: w.text, start: len(c.screen.lines)}, nil)
	}}
}

func (c *command) isSilentAfterProbe() bool {
	return len(c.screen.lines) == 0 && c.screen.unfinished() == ""
}

// abandonProbe puts the candidate back, because it was output after all.
func (c *command) abandonProbe() {
	answer, unfinished := slices.Clone(c.screen.lines), c.screen.unfinished()
	text := c.probe.candidate + string(answer) + unfinished
	c.probed, c.extraEnter, c.screen.lines, c.probe = c.probe.candidate, true, c.heldLines, nil
	c.screen.clearUnfinished()
	c.add(c.screen.feed([]byte(text)))
}

// finishAt ends the command at a prompt that is known, after any wait that the doubts call for.
func (c *command) finishAt(w waitingLine, wait time.Duration) plan {
	const oneRead = 4 << 10
	if c.isEcholess(w) {
		w.text = c.prompt
	}
	switch {
	case !c.echo.begun && !c.screen.redrawn:
		return plan{} // It is still the prompt at which the command was typed.
	case c.echo.awaited(): // It may be an older prompt.
		wait = ambiguousPromptWait
	case c.extraEnter, w.interrupted && c.isLong(), !c.screen.inOneRead && (c.isLong() || !c.echo.over && !c.d.echoesOnce):
		wait = max(wait, newPromptWait)
	case w.interrupted, c.Last && c.isLong():
		wait = max(wait, questionWait)
	case c.Last, c.size > oneRead: // A read may have ended anywhere.
		wait = max(wait, splitReadWait)
	}
	if _, found := c.d.prompt.cutUpper(c.screen.lines[:w.start]); !found && w.text != c.d.continuation {
		return c.startProbe(max(wait, splitReadWait), w)
	}
	return plan{after: wait, final: true, do: func() move { return c.finish(w, nil) }}
}

// finish ends the command at a prompt. kept, if not nil, is the reply without the prompt's upper lines.
func (c *command) finish(w waitingLine, kept lines) move {
	d := c.d
	d.prompt.learn(w.text)
	if c.screen.unfinished() == w.text+w.text { // A device with no echo has not ended the last prompt's line.
		c.screen.clearUnfinished()
		c.screen.text.Feed([]byte(w.text))
	}
	if kept == nil {
		kept, _ = d.prompt.cutUpper(c.screen.lines[:w.start])
	}
	for c.extraEnter {
		rest, last := kept.cutLast()
		if len(kept) == 0 || strings.TrimSpace(last) != strings.TrimSpace(w.text) {
			break
		}
		kept, _ = d.prompt.cutUpper(rest)
	}
	c.screen.lines = kept
	d.ready, d.echoes, d.echoesOnce = atPrompt, c.echo.begun, !c.echo.twice
	switch {
	case c.rejection.suspected():
		return end(c.rejected())
	case w.text != d.continuation:
		d.continuation = ""
	case c.Last:
		return end(fmt.Errorf("%s is incomplete: the device is asking for the rest with %q", c.Shown, w.text))
	}
	return end(nil)
}
