package device

import (
	"cmp"
	"slices"
	"strings"
)

// This file classifies the line at which a device waits after a command.

func (c *command) classify(now phase, silent bool) reading {
	switch now {
	case typing:
		return c.classifyTyping()
	case probing:
		return c.classifyProbe(silent)
	}
	w := c.screen.waiting(c.typedAt)
	if c.isEchoing(w.text) {
		return w.is(plainText, atOnce)
	}
	w.text = strings.TrimPrefix(w.text, c.answered)
	if r, found := c.classifyByPhase(now, w); found {
		return r
	}
	switch {
	case c.rejection.certain && len(c.screen.lines) > maxHeld:
		return w.is(complaint, atOnce)
	case c.count == 0 && w.text == c.typedAt+c.typedAt: // With no echo, the new prompt follows the old.
		w.text = c.typedAt
		return c.classifyKnownPrompt(w, atOnce)
	case c.prompt.isLatest(w.text):
		return c.classifyKnownPrompt(w, atOnce)
	}
	if r, found := c.classifyRequest(w); found {
		return r
	}
	previous := cmp.Or(c.screen.lines[:w.start].lastText(), c.previous)
	if r, found := c.classifyNewPrompt(w, previous); found {
		return r
	}
	return c.classifyOther(w, previous, silent)
}

// isEchoing reports whether the device is still on the command's own line, where nothing needs a closer look.
func (c *command) isEchoing(line string) bool {
	echoed, found := strings.CutPrefix(line, c.typedAt)
	return found && echoed != "" && c.echo.awaited() && !c.block.isOpen() && strings.HasPrefix(c.Text, echoed)
}

// classifyByPhase finds the lines that mean something in one phase only.
func (c *command) classifyByPhase(now phase, w waitingLine) (_ reading, found bool) {
	switch now {
	case replying:
		return c.classifyBlock(w)
	case keyGiven:
		return w.is(waitsForEnter, atOnce), c.answered != "" && len(normalize(w.text)) <= 1
	case secretGiven:
		asksAgain := privilegeAsked(c.Text, w.text) != ""
		return w.is(refusal, atOnce), asksAgain || refusesLogin.in(c.screen.lines.firstText())
	}
	return reading{}, false
}

// classifyOther takes a line that is neither a prompt nor a question that may be answered.
func (c *command) classifyOther(w waitingLine, previous string, silent bool) reading {
	askedAbove := plainQuestion.in(previous)
	objects := isQuestion(w.text) || askedAbove || c.rejection.suspected
	switch {
	case c.rejection.certain:
		return w.is(complaint, unlikely)
	case logoutCommand.in(c.Text) && !silent && !objects:
		return w.is(loggedOut, atOnce)
	case w.asks(), isBlank(w.text) && askedAbove:
		return w.is(question, atOnce)
	case isBlank(w.text):
		return w.is(blankLine, atOnce)
	}
	return w.is(plainText, atOnce)
}

func (c *command) classifyProbe(silent bool) reading {
	w := c.screen.waiting(c.probe.candidate)
	confirmed := c.probe.confirmedBy(w, c.screen.lines)
	switch {
	case confirmed && w.text == c.probe.candidate:
		return w.is(probeAnswer, atOnce)
	case confirmed:
		return w.is(probeAnswer, brief)
	case silent && isPromptVariant(c.typedAt, c.probe.candidate, c.Text):
		return w.is(knownPrompt, atOnce)
	case silent:
		return w.is(silence, atOnce)
	}
	// Output that has only paused goes on in the middle of its line.
	other := plainText
	if first, _, ended := strings.Cut(string(c.screen.lines), "\n"); ended && isBlank(first) {
		other = tookEnter
	}
	switch {
	case len(c.probe.upperLines(w, c.screen.lines)) > maxUpperLines || len(c.screen.lines) > maxHeld:
		return w.is(other, atOnce)
	case isBlank(w.text) && !c.screen.lines.hasText(""):
		return w.is(other, noAnswer)
	}
	return w.is(other, doubt)
}

// isLong reports whether the reply is long enough to hold a line that looks like a prompt.
func (c *command) isLong() bool { return c.lastPager != "" || c.size > longReply }

// classifyKnownPrompt waits if a prompt that has been seen before could be an old one, or part of the output.
func (c *command) classifyKnownPrompt(w waitingLine, least wait) reading {
	const oneRead = 4 << 10
	mayShowTwice := !c.echo.over && !c.echoesOnce
	mayBeCut := !c.screen.inOneRead && (c.isLong() || mayShowTwice)
	believed := atOnce
	switch {
	case !c.echo.begun && !c.redrawn: // It is still the prompt at which the command was typed.
		return w.is(plainText, atOnce)
	case c.echo.awaited():
		believed = noAnswer
	case c.hasSentExtraEnter(), mayBeCut, w.interrupted && c.isLong():
		believed = settle
	case w.interrupted, c.Last && c.isLong():
		believed = brief
	case c.Last, c.size > oneRead: // A read may have ended anywhere.
		believed = splitRead
	}
	believed = longer(believed, least)
	if _, found := c.prompt.cutUpper(c.screen.lines[:w.start]); !found {
		return c.toProbe(w, longer(believed, splitRead))
	}
	return w.is(knownPrompt, believed)
}

// toProbe returns the reading of a line that Enter must confirm, unless Enter would repeat the command.
func (c *command) toProbe(w waitingLine, believed wait) reading {
	if makersRepeats.in(w.text) {
		return w.is(knownPrompt, longer(believed, doubt))
	}
	return w.is(likePrompt, believed)
}

// classifyRequest finds a request for a password, one of the user's questions, or a pager.
func (c *command) classifyRequest(w waitingLine) (_ reading, found bool) {
	if c.echo.awaited() || len(w.text) > maxLine || c.o.matchesPrompt(w.text) {
		return reading{}, false
	}
	asked := privilegeAsked(c.Text, w.text)
	if asked == passwordQuestion || asked == nameQuestion && !c.gaveName {
		return w.is(asked, atOnce), true
	}
	w = c.besideCursor(w)
	if r, allowed := w.allowedBy(c.o.Answers); allowed && c.answers < maxAnswers {
		return r, true
	}
	return c.classifyPage(w)
}

// besideCursor returns the line above or below w, if the device has left its request there.
func (c *command) besideCursor(w waitingLine) waitingLine {
	below := c.screen.text.Below()
	rest, last := c.screen.lines.cutLast()
	switch {
	case makersPagerAbove.in(below):
		w.text = below
	case w.text == "" && c.answered == "" && len(last) <= maxLine:
		w = waitingLine{text: last, start: len(rest), above: true}
	}
	return w
}

// classifyPage finds a pager in the reply.
func (c *command) classifyPage(w waitingLine) (_ reading, found bool) {
	if c.afterPager || w.above && !makersPagerAbove.in(w.text) {
		return reading{}, false
	}
	recent := c.screen.lines[len(c.screen.lines.withoutLast(maxUpperLines)):]
	r, found := classifyPager(w, pagerContext{
		own:      c.o.Pager,
		readOnly: c.rejection.readOnly,
		lines:    c.count,
		recent:   cmp.Or(string(recent), c.previous),
		inLess:   c.highlighted || c.keypad && w.text == ":",
	})
	if !w.interrupted && sameButForNumbers(w.text[r.outputBefore:], c.lastPager) {
		r.doubt = atOnce
	}
	return r, found
}

// classifyNewPrompt deals with a last line that is not the prompt as it was.
func (c *command) classifyNewPrompt(w waitingLine, previous string) (_ reading, found bool) {
	line := w.text
	believed := brief
	if c.isLong() || c.rejection.readOnly {
		believed = unlikely
	}
	switch {
	case c.isRetyped(line):
		return w.is(typedAhead, atOnce), true
	case line == c.probed, c.echo.awaited() && strings.HasPrefix(line, c.typedAt):
		return reading{}, false
	case c.o.Prompt == nil && slices.Contains(c.prompt.forms, line):
		if believed == brief {
			believed = atOnce
		}
		return c.classifyKnownPrompt(w, believed), true
	case strings.HasSuffix(line, c.typedAt) && !isQuestion(line) && !progressBar.in(line):
		// Output may lack its last newline.
		if len(c.typedAt) <= len("> ") || !isPromptVariant(c.typedAt, line, c.Text) {
			believed = longer(believed, doubt)
		}
		return c.toProbe(w, believed), true
	case c.o.matchesPrompt(line):
		return c.classifyKnownPrompt(w, atOnce), true
	case c.o.Prompt != nil:
		return reading{}, false
	}
	return c.classifyByShape(w, previous, believed)
}

// isRetyped reports whether the device has put the start of the command back after its prompt, as
// some do with a command that they reject.
func (c *command) isRetyped(line string) bool {
	retyped, afterPrompt := strings.CutPrefix(line, c.typedAt)
	hasReplied := c.count > 0 && c.echo.over
	return hasReplied && afterPrompt && !isBlank(retyped) && strings.HasPrefix(normalize(c.Text), normalize(retyped))
}

// classifyByShape deals with a line that has never been a prompt.
func (c *command) classifyByShape(w waitingLine, previous string, believed wait) (_ reading, found bool) {
	line := w.text
	endsInAngle := strings.HasSuffix(strings.TrimSpace(line), ">")
	doubtful := doubtfulEnding.in(line) && (c.count > 0 || !strings.HasSuffix(line, "#")) ||
		plainWords.in(line) && !plainWords.in(c.typedAt)
	askedAbove := plainQuestion.in(previous) ||
		endsInAngle && !c.isLong() && (warning.in(previous) || strings.HasSuffix(strings.TrimSpace(previous), ":"))
	isVariant := isPromptVariant(c.typedAt, line, c.Text)
	switch {
	case isVariant && opensCertificate.in(c.Text):
		return w.is(knownPrompt, brief), true // A probe would go into the certificate.
	case isVariant:
		return c.toProbe(w, believed), true
	case !mayBePrompt(line), likelyQuestion.in(line), doubtful, askedAbove:
		return reading{}, false
	case c.count > 0 || !strings.HasSuffix(line, " "):
		return c.toProbe(w, longer(believed, doubt)), true
	}
	return c.toProbe(w, longer(believed, settle)), true
}
