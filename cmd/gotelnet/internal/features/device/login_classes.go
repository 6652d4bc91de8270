package device

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/share"
)

// This file classifies the line at which a device waits before its first prompt.

var (
	halfTyped = newShape(`^\S[^?]{0,60}[>#$%] ?\w`)
	// namesAccount finds whose password is meant, as ssh and sudo say it.
	namesAccount = newShape(`\w@\w`, `\bfor \S+:`)
	echoOfWake   = strings.NewReplacer("^E", "", "^U", "", "^L", "")
	bootsSoon    = newShape(
		`\b(stop|abort|interrupt|skip|cancel|halt)\b.{0,20}boot`,
		`boot\w*\b.{0,40}\bin \d+ ?s`,
		`\b(press|hit)\b.*\bboot ?(menu|rom|loader)`,
	)
)

func (l *login) classify(now phase, silent bool) reading {
	w := l.screen.waiting("")
	w.text = echoOfWake.Replace(w.text)
	if w.start == 0 && w.text == l.blindText { // It is only our own echo.
		w.text = ""
	}
	afterName := strings.TrimPrefix(w.text, l.o.User)
	if now == nameGiven && asksPassword.in(afterName) {
		w.text = afterName // The device has not ended the line of the name.
	}
	previous := l.screen.lines[:w.start].lastText()
	isFirstText := previous == "" && l.keysSent == 0
	switch {
	case l.refused:
		return w.is(refusal, atOnce)
	case l.keysSent > maxLoginKeys:
		return w.is(endless, doubt)
	case w.text == share.CodeQuestion && isFirstText && !l.answersCode():
		return w.is(codeQuestion, atOnce)
	case now == probing && l.probe.confirmedBy(w, l.screen.lines):
		return w.is(probeAnswer, atOnce)
	case now == keyGiven && len(l.screen.lines) == 0 && len(normalize(w.text)) <= len("no"):
		return w.is(waitsForEnter, atOnce)
	case len(w.text) > maxLine:
		return w.is(plainText, atOnce)
	}
	if r, found := l.classifyQuestion(w, previous); found {
		return r
	}
	if r, found := l.classifyPrompt(w, previous); found {
		return r
	}
	return l.classifyOther(now, w, silent)
}

// answersCode reports whether the user gives a shared console's code by --answer, as any guest would.
func (l *login) answersCode() bool {
	_, found := waitingLine{text: share.CodeQuestion}.allowedBy(l.o.Answers)
	return found && l.ShareCode == ""
}

// classifyQuestion finds the questions that may be answered, and a boot that is left to run.
func (l *login) classifyQuestion(w waitingLine, previous string) (_ reading, found bool) {
	asked := w
	if isBlank(w.text) {
		asked.text = previous
		asked.above = true
	}
	if r, allowed := asked.allowedBy(l.o.Answers); allowed && l.takesAnswer(asked) {
		return r, true
	}
	if credential := credentialAsked(w.text); credential != "" {
		return l.classifyCredential(w, credential), true
	}
	wantsLogin := l.o.Shell || l.o.User != ""
	switch {
	case wantsLogin && !l.boots && (l.sawBoot || bootsSoon.in(w.text)):
		return w.is(countdown, atOnce), true
	case wantsLogin && bootsSoon.in(asked.text):
		return w.is(plainText, atOnce), true
	case l.o.matchesPrompt(w.text):
		return reading{}, false
	case l.mayBeInOthersSession() && enterCouldConsent(w.text, previous):
		return w.is(question, atOnce), true
	}
	return classifyHarmless(asked, previous, l.screen.lines, l.o.Pager)
}

// takesAnswer reports whether --answer may reply to a line. An answer may be meant for a command's
// question, so it stands in only for a name or a password that the user has not given.
func (l *login) takesAnswer(asked waitingLine) bool {
	switch credentialAsked(asked.text) {
	case passwordQuestion:
		return !asked.above && !l.Password.Known
	case nameQuestion:
		return !asked.above && l.o.User == ""
	}
	return true
}

func (l *login) classifyCredential(w waitingLine, credential class) reading {
	switch {
	case l.gavePassword, credential == nameQuestion && l.names > 1:
		return w.is(refusal, doubt)
	case credential == passwordQuestion && l.blindEnter && !l.hasLoggedIn() && namesAccount.in(w.text):
		return w.is(question, atOnce)
	case credential == passwordQuestion && l.mayHaveGivenName():
		return w.is(strayPassword, atOnce)
	}
	return w.is(credential, atOnce)
}

// classifyPrompt finds a prompt, and a line that looks like one but waits for an answer.
func (l *login) classifyPrompt(w waitingLine, previous string) (_ reading, found bool) {
	given := l.o.matchesPrompt(w.text)
	shaped := l.o.Prompt == nil && mayBePrompt(w.text) && !likelyQuestion.in(w.text)
	switch {
	case given && (l.probe != nil || isBlank(previous)):
		return w.is(knownPrompt, atOnce), true
	case asksAbove(previous, w.text):
		return w.is(question, atOnce), true
	case !given && !shaped:
		return reading{}, false
	case !given && l.o.Shell && l.mayBeInOthersSession() && !l.cancelled && strings.TrimSpace(w.text) == ">":
		return w.is(insideBlock, atOnce), true
	case makersRepeats.in(w.text):
		return w.is(knownPrompt, doubt), true
	case previous == "" && !l.gavePassword:
		return w.is(likePrompt, firstLine), true
	}
	return w.is(likePrompt, brief), true
}

// asksAbove reports whether the line before this one is a question that still waits.
func asksAbove(previous, line string) bool {
	switch {
	case plainQuestion.in(previous) && len(line) <= len("> "):
		return true
	case isBlank(line) && warning.in(previous) && namesKey.in(previous):
		return true
	}
	return consentByKey.in(previous)
}

// classifyOther takes a line that is neither a prompt nor a question that may be answered.
func (l *login) classifyOther(now phase, w waitingLine, silent bool) reading {
	switch {
	case w.asks():
		return w.is(question, atOnce)
	case halfTyped.in(w.text) && !w.interrupted:
		return w.is(typedAhead, atOnce)
	case now == woken && isBlank(w.text) && strings.Contains(l.heard, "^E"):
		return w.is(caretEcho, atOnce)
	case isBlank(w.text) && silent:
		return w.is(silence, atOnce)
	case isBlank(w.text), w.interrupted:
		return w.is(blankLine, atOnce)
	case l.o.Shell && !endsLikeQuestion.in(w.text) && !l.boots: // A shell's prompt can be anything.
		return w.is(likePrompt, doubt)
	}
	return w.is(plainText, atOnce)
}
