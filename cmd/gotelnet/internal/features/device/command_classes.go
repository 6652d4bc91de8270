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
	case c.rejection.Certain && len(c.screen.lines) > maxHeld:
		return w.is(complaint, atOnce)
	case c.count == 0 && w.text == c.typedAt+c.typedAt: // With no echo, the new prompt follows the old.
		w.text = c.typedAt
		return c.classifyKnownPrompt(w, atOnce)
	case c.prompt.IsLatest(w.text):
		return c.classifyKnownPrompt(w, atOnce)
	}
	if r, found := c.classifyRequest(w); found {
		return r
	}
	previous := cmp.Or(c.screen.lines[:w.start].LastText(), c.previous)
	if r, found := c.classifyNewPrompt(w, previous); found {
		return r
	}
	return c.classifyOther(w, previous, silent)
}

// isEchoing reports whether the device is still on the command's own line, where nothing needs a closer look.
func (c *command) isEchoing(line string) bool {
	echoed, found := strings.CutPrefix(line, c.typedAt)
	return found && echoed != "" && c.echo.Awaited() && !c.block.isOpen() && strings.HasPrefix(c.Text, echoed)
}

// classifyByPhase finds the lines that mean something in one phase only.
func (c *command) classifyByPhase(now phase, w waitingLine) (_ reading, found bool) {
	switch now {
	case replying:
		return c.classifyBlock(w)
	case keyGiven:
		return w.is(waitsForEnter, atOnce), c.answered != "" && len(text.Normalize(w.text)) <= 1
	case secretGiven:
		asksAgain := privilegeAsked(c.Text, w.text) != ""
		return w.is(refusal, atOnce), asksAgain || text.RefusesLogin.In(c.screen.lines.FirstText())
	}
	return reading{}, false
}

// classifyOther takes a line that is neither a prompt nor a question that may be answered.
func (c *command) classifyOther(w waitingLine, previous string, silent bool) reading {
	askedAbove := text.PlainQuestion.In(previous)
	objects := text.IsQuestion(w.text) || askedAbove || c.rejection.Suspected
	switch {
	case c.rejection.Certain:
		return w.is(complaint, unlikely)
	case text.LogoutCommand.In(c.Text) && !silent && !objects:
		return w.is(loggedOut, atOnce)
	case w.asks(), text.IsBlank(w.text) && askedAbove:
		return w.is(question, atOnce)
	case text.IsBlank(w.text):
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
	case silent && text.IsPromptVariant(c.typedAt, c.probe.candidate, c.Text):
		return w.is(knownPrompt, atOnce)
	case silent:
		return w.is(silence, atOnce)
	}
	// Output that has only paused goes on in the middle of its line.
	other := plainText
	if first, _, ended := strings.Cut(string(c.screen.lines), "\n"); ended && text.IsBlank(first) {
		other = tookEnter
	}
	switch {
	case len(c.probe.upperLines(w, c.screen.lines)) > maxUpperLines || len(c.screen.lines) > maxHeld:
		return w.is(other, atOnce)
	case text.IsBlank(w.text) && !c.screen.lines.HasText(""):
		return w.is(other, noAnswer)
	}
	return w.is(other, doubt)
}

// isLong reports whether the reply is long enough to hold a line that looks like a prompt.
func (c *command) isLong() bool { return c.lastPager != "" || c.size > longReply }

// classifyKnownPrompt waits if a prompt that has been seen before could be an old one, or part of the output.
func (c *command) classifyKnownPrompt(w waitingLine, least wait) reading {
	const oneRead = 4 << 10
	mayShowTwice := !c.echo.Over && !c.echoesOnce
	mayBeCut := !c.screen.inOneRead && (c.isLong() || mayShowTwice)
	believed := atOnce
	switch {
	case !c.echo.Begun && !c.redrawn: // It is still the prompt at which the command was typed.
		return w.is(plainText, atOnce)
	case c.echo.Awaited():
		believed = noAnswer
	case c.hasSentExtraEnter(), mayBeCut, w.interrupted && c.isLong():
		believed = settle
	case w.interrupted, c.Last && c.isLong():
		believed = brief
	case c.Last, c.size > oneRead: // A read may have ended anywhere.
		believed = splitRead
	}
	believed = longer(believed, least)
	if _, found := c.prompt.CutUpper(c.screen.lines[:w.start]); !found {
		return c.toProbe(w, longer(believed, splitRead))
	}
	return w.is(knownPrompt, believed)
}

// toProbe returns the reading of a line that Enter must confirm, unless Enter would repeat the command.
func (c *command) toProbe(w waitingLine, believed wait) reading {
	if text.MakersRepeats.In(w.text) {
		return w.is(knownPrompt, longer(believed, doubt))
	}
	return w.is(likePrompt, believed)
}

// classifyRequest finds a request for a password, one of the user's questions, or a pager.
func (c *command) classifyRequest(w waitingLine) (_ reading, found bool) {
	if c.echo.Awaited() || len(w.text) > text.MaxLine || c.o.matchesPrompt(w.text) {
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
	rest, last := c.screen.lines.CutLast()
	switch {
	case text.MakersPagerAbove.In(below):
		w.text = below
	case w.text == "" && c.answered == "" && len(last) <= text.MaxLine:
		w = waitingLine{text: last, start: len(rest), above: true}
	}
	return w
}

// classifyPage finds a pager in the reply.
func (c *command) classifyPage(w waitingLine) (_ reading, found bool) {
	if c.afterPager || w.above && !text.MakersPagerAbove.In(w.text) {
		return reading{}, false
	}
	recent := c.screen.lines[len(c.screen.lines.WithoutLast(maxUpperLines)):]
	r, found := classifyPager(w, pagerContext{
		own:      c.o.Pager,
		readOnly: c.rejection.ReadOnly,
		lines:    c.count,
		recent:   cmp.Or(string(recent), c.previous),
		inLess:   c.highlighted || c.keypad && w.text == ":",
	})
	if !w.interrupted && text.SameButForNumbers(w.text[r.outputBefore:], c.lastPager) {
		r.doubt = atOnce
	}
	return r, found
}

// classifyNewPrompt deals with a last line that is not the prompt as it was.
func (c *command) classifyNewPrompt(w waitingLine, previous string) (_ reading, found bool) {
	line := w.text
	believed := brief
	if c.isLong() || c.rejection.ReadOnly {
		believed = unlikely
	}
	switch {
	case c.isRetyped(line):
		return w.is(typedAhead, atOnce), true
	case line == c.probed, c.echo.Awaited() && strings.HasPrefix(line, c.typedAt):
		return reading{}, false
	case c.o.Prompt == nil && slices.Contains(c.prompt.Forms, line):
		if believed == brief {
			believed = atOnce
		}
		return c.classifyKnownPrompt(w, believed), true
	case strings.HasSuffix(line, c.typedAt) && !text.IsQuestion(line) && !text.ProgressBar.In(line):
		// Output may lack its last newline.
		if len(c.typedAt) <= len("> ") || !text.IsPromptVariant(c.typedAt, line, c.Text) {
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
	hasReplied := c.count > 0 && c.echo.Over
	return hasReplied && afterPrompt && !text.IsBlank(retyped) && strings.HasPrefix(text.Normalize(c.Text), text.Normalize(retyped))
}

// classifyByShape deals with a line that has never been a prompt.
func (c *command) classifyByShape(w waitingLine, previous string, believed wait) (_ reading, found bool) {
	line := w.text
	endsInAngle := strings.HasSuffix(strings.TrimSpace(line), ">")
	doubtful := text.DoubtfulEnding.In(line) && (c.count > 0 || !strings.HasSuffix(line, "#")) ||
		text.PlainWords.In(line) && !text.PlainWords.In(c.typedAt)
	askedAbove := text.PlainQuestion.In(previous) ||
		endsInAngle && !c.isLong() && (text.Warning.In(previous) || strings.HasSuffix(strings.TrimSpace(previous), ":"))
	isVariant := text.IsPromptVariant(c.typedAt, line, c.Text)
	switch {
	case isVariant && text.OpensCertificate.In(c.Text):
		return w.is(knownPrompt, brief), true // A probe would go into the certificate.
	case isVariant:
		return c.toProbe(w, believed), true
	case !text.MayBePrompt(line), text.LikelyQuestion.In(line), doubtful, askedAbove:
		return reading{}, false
	case c.count > 0 || !strings.HasSuffix(line, " "):
		return c.toProbe(w, longer(believed, doubt)), true
	}
	return c.toProbe(w, longer(believed, settle)), true
}
