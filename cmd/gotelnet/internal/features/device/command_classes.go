package device

import (
	"cmp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// This file classifies the line at which a device waits after a command.

func (c *command) classify(now phase, silent bool) reading {
	switch now {
	case typing:
		return c.classifyTyping()
	case clearing:
		return reading{class: plainText}
	case probing:
		return c.classifyProbe(silent)
	case confirming:
		return c.classifyConfirming()
	}
	w := c.reply.waiting()
	if c.isEchoing(w.text) {
		return w.is(plainText, atOnce)
	}
	w.text = strings.TrimPrefix(w.text, c.reply.answered)
	if r, found := c.classifyByPhase(now, w); found {
		return r
	}
	switch {
	case c.reply.rejection.Certain && len(c.reply.lines()) > maxHeld:
		return w.is(complaint, atOnce)
	case c.reply.count == 0 && w.text == c.reply.typedAt+c.reply.typedAt, c.confirmations > 0 && repeats(w.text, c.reply.typedAt):
		// With no echo, or one that has come early, the new prompt follows the old.
		w.text = c.reply.typedAt
		return c.classifyKnownPrompt(w, atOnce)
	case c.device.prompt.IsLatest(w.text):
		return c.classifyKnownPrompt(w, atOnce)
	}
	if r, found := c.classifyRequest(w); found {
		return r
	}
	previous := c.reply.textBefore(w)
	if r, found := c.classifyNewPrompt(w, previous); found {
		return r
	}
	return c.classifyOther(w, previous, silent)
}

// repeats reports whether a line is nothing but a prompt, once or several times.
func repeats(line, prompt string) bool {
	return line != "" && strings.ReplaceAll(line, prompt, "") == ""
}

// isEchoing reports whether the device is still on the command's own line, where nothing needs a closer look.
func (c *command) isEchoing(line string) bool {
	echoed, found := strings.CutPrefix(line, c.reply.typedAt)
	return found && echoed != "" && c.reply.echo.Awaited() && !c.device.block.isOpen() && strings.HasPrefix(c.given.Text, echoed)
}

// classifyByPhase finds the lines that mean something in one phase only.
func (c *command) classifyByPhase(now phase, w waitingLine) (_ reading, found bool) {
	switch now {
	case replying:
		return c.classifyBlock(w)
	case keyGiven:
		return w.is(waitsForEnter, atOnce), c.reply.answered != "" && len(text.Normalize(w.text)) <= 1
	case secretGiven:
		asksAgain := c.privilegeAsked(w.text) != ""
		return w.is(refusal, atOnce), asksAgain || text.RefusesLogin.In(c.reply.lines().FirstText())
	}
	return reading{}, false
}

// classifyOther takes a line that is neither a prompt nor a question that may be answered.
func (c *command) classifyOther(w waitingLine, previous string, silent bool) reading {
	askedAbove := text.PlainQuestion.In(previous)
	objects := text.IsQuestion(w.text) || askedAbove || c.reply.rejection.Suspected
	switch {
	case c.reply.rejection.Certain:
		return w.is(complaint, unlikelyWait)
	case text.LogoutCommand.In(c.given.Text) && !silent && !objects:
		return w.is(loggedOut, atOnce)
	case w.asks(), text.IsBlank(w.text) && askedAbove:
		return w.is(question, atOnce)
	case text.IsBlank(w.text):
		return w.is(blankLine, atOnce)
	}
	return w.is(plainText, atOnce)
}

func (c *command) classifyProbe(silent bool) reading {
	w := c.reply.waitingAfter(c.probe.candidate)
	confirmed := c.probe.confirmedBy(w, c.reply.lines())
	switch {
	case confirmed && w.text == c.probe.candidate:
		return w.is(probeAnswer, atOnce)
	case confirmed:
		return w.is(probeAnswer, briefWait)
	case silent && text.IsPromptVariant(c.reply.typedAt, c.probe.candidate, c.given.Text):
		return w.is(knownPrompt, atOnce)
	case silent:
		return w.is(silence, atOnce)
	}
	// Output that has only paused goes on in the middle of its line.
	other := plainText
	if first, _, ended := strings.Cut(string(c.reply.lines()), "\n"); ended && text.IsBlank(first) {
		other = tookEnter
	}
	switch {
	case len(c.probe.upperLines(w, c.reply.lines())) > maxUpperLines || len(c.reply.lines()) > maxHeld:
		return w.is(other, atOnce)
	case text.IsBlank(w.text) && !c.reply.lines().HasText(""):
		return w.is(other, noAnswerWait)
	}
	return w.is(other, uncertainWait)
}

// isLong reports whether the reply is long enough to hold a line that looks like a prompt.
func (c *command) isLong() bool { return c.lastPager != "" || c.reply.size > longReply }

// classifyKnownPrompt waits if a prompt that has been seen before could be an old one, or part of the output.
func (c *command) classifyKnownPrompt(w waitingLine, least wait) reading {
	mayShowTwice := !c.reply.echo.Over && !c.device.echoesOnce
	mayBeCut := !c.reply.cameInOneRead() && (c.isLong() || mayShowTwice)
	delay := atOnce
	switch {
	case !c.reply.echo.Begun && !c.redrawn: // It is still the prompt at which the command was typed.
		return w.is(plainText, atOnce)
	case c.reply.echo.Awaited():
		delay = noAnswerWait
	case c.hasSentExtraEnter(), mayBeCut, w.interrupted && c.isLong():
		delay = settleWait
	case w.interrupted, c.given.Last && c.isLong():
		delay = briefWait
	case c.given.Last, c.reply.size > oneRead: // A read may have ended anywhere.
		delay = splitReadWait
	}
	delay = longer(delay, least)
	if _, found := c.device.prompt.CutUpper(c.reply.linesBefore(w)); !found {
		return c.toProbe(w, longer(delay, splitReadWait))
	}
	if !c.needsConfirming(w.text) {
		return w.is(knownPrompt, delay)
	}
	if c.hasSentExtraEnter() || w.interrupted {
		return w.is(listingEnd, delay)
	}
	return w.is(listingEnd, least)
}

// toProbe returns the reading of a line that Enter must confirm, unless Enter would repeat the command.
func (c *command) toProbe(w waitingLine, delay wait) reading {
	if text.MakersRepeats.In(w.text) {
		return w.is(knownPrompt, longer(delay, uncertainWait))
	}
	return w.is(likePrompt, delay)
}

// classifyRequest finds a request for a password, one of the user's questions, or a pager.
func (c *command) classifyRequest(w waitingLine) (_ reading, found bool) {
	if c.reply.echo.Awaited() || len(w.text) > text.MaxLine || c.device.o.matchesPrompt(w.text) {
		return reading{}, false
	}
	asked := c.privilegeAsked(w.text)
	if asked == passwordQuestion || asked == nameQuestion && !c.gaveName {
		return w.is(asked, atOnce), true
	}
	w = c.besideCursor(w)
	if r, allowed := w.allowedBy(c.device.o.Answers); allowed && c.answers < text.MaxAnswers {
		return r, true
	}
	return c.classifyPage(w)
}

// besideCursor returns the line above or below w, if the device has left its request there.
func (c *command) besideCursor(w waitingLine) waitingLine {
	below := c.reply.below()
	rest, last := c.reply.lines().CutLast()
	switch {
	case text.MakersPagerAbove.In(below):
		w.text = below
	case w.text == "" && c.reply.answered == "" && len(last) <= text.MaxLine:
		w = waitingLine{text: last, start: len(rest), above: true}
	}
	return w
}

// classifyPage finds a pager in the reply.
func (c *command) classifyPage(w waitingLine) (_ reading, found bool) {
	if c.reply.afterPager || w.above && !text.MakersPagerAbove.In(w.text) {
		return reading{}, false
	}
	recent := c.reply.lines()[len(c.reply.lines().WithoutLast(maxUpperLines)):]
	r, found := classifyPager(w, pagerContext{
		own:      c.device.o.Pager,
		readOnly: c.reply.rejection.ReadOnly,
		lines:    c.reply.count,
		recent:   cmp.Or(string(recent), c.reply.previous),
		inLess:   c.highlighted || c.keypad && w.text == ":",
	})
	if !w.interrupted && text.SameButForNumbers(w.text[r.outputBefore:], c.lastPager) {
		r.delay = atOnce
	}
	return r, found
}

// classifyNewPrompt deals with a last line that is not the prompt as it was.
func (c *command) classifyNewPrompt(w waitingLine, previous string) (_ reading, found bool) {
	line := w.text
	delay := briefWait
	if c.isLong() || c.reply.rejection.ReadOnly {
		delay = unlikelyWait
	}
	switch {
	case c.isRetyped(line):
		return w.is(typedAhead, atOnce), true
	case line == c.probed, c.reply.echo.Awaited() && strings.HasPrefix(line, c.reply.typedAt):
		return reading{}, false
	case c.device.o.Prompt == nil && slices.Contains(c.device.prompt.Forms, line):
		if delay == briefWait {
			delay = atOnce
		}
		return c.classifyKnownPrompt(w, delay), true
	case strings.HasSuffix(line, c.reply.typedAt) && !text.IsQuestion(line) && !text.ProgressBar.In(line):
		// Output may lack its last newline.
		if len(c.reply.typedAt) <= len("> ") || !text.IsPromptVariant(c.reply.typedAt, line, c.given.Text) {
			delay = longer(delay, uncertainWait)
		}
		return c.toProbe(w, delay), true
	case c.device.o.matchesPrompt(line):
		return c.classifyKnownPrompt(w, atOnce), true
	case c.device.o.Prompt != nil:
		return reading{}, false
	}
	return c.classifyByShape(w, previous, delay)
}

// isRetyped reports whether the device has put the start of the command back after its prompt, as
// some do with a command that they reject.
func (c *command) isRetyped(line string) bool {
	retyped, afterPrompt := strings.CutPrefix(line, c.reply.typedAt)
	hasReplied := c.reply.count > 0 && c.reply.echo.Over
	return hasReplied && afterPrompt && !text.IsBlank(retyped) && strings.HasPrefix(text.Normalize(c.given.Text), text.Normalize(retyped))
}

// classifyByShape deals with a line that has never been a prompt.
func (c *command) classifyByShape(w waitingLine, previous string, delay wait) (_ reading, found bool) {
	line := w.text
	endsInAngle := strings.HasSuffix(strings.TrimSpace(line), ">")
	doubtful := text.DoubtfulEnding.In(line) && (c.reply.count > 0 || !strings.HasSuffix(line, "#")) ||
		text.PlainWords.In(line) && !text.PlainWords.In(c.reply.typedAt)
	askedAbove := text.PlainQuestion.In(previous) ||
		endsInAngle && !c.isLong() && (text.Warning.In(previous) || strings.HasSuffix(strings.TrimSpace(previous), ":"))
	isVariant := text.IsPromptVariant(c.reply.typedAt, line, c.given.Text)
	switch {
	case isVariant && text.OpensCertificate.In(c.given.Text):
		return w.is(knownPrompt, briefWait), true // A probe would go into the certificate.
	case isVariant:
		return c.toProbe(w, delay), true
	case !text.MayBePrompt(line), text.LikelyQuestion.In(line), doubtful, askedAbove:
		return reading{}, false
	case c.reply.count > 0 || !strings.HasSuffix(line, " "):
		return c.toProbe(w, longer(delay, uncertainWait)), true
	}
	return c.toProbe(w, longer(delay, settleWait)), true
}
