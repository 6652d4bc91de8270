package device

import (
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

// This file classifies the line at which a device waits before its first prompt.

func (l *login) classify(now phase, silent bool) reading {
	r := l.classifyLine(now, silent)
	// A full-screen program shows something new after each key, and much of it looks like a prompt or a pager.
	switch r.class {
	case likePrompt:
		r.isNoProgress = l.hasProbed || l.mayBeInOthersSession()
	case pager, allowedKey, allowedLine, waitsForEnter, typedAhead, insideBlock:
		r.isNoProgress = l.hasProbed || l.mayBeInOthersSession() && l.answers > 0
	}
	return r
}

func (l *login) classifyLine(now phase, silent bool) reading {
	w := l.device.screen.waiting("")
	w.text = text.EchoOfWake.Replace(w.text)
	if w.start == 0 && w.text == l.blindText { // It is only our own echo.
		w.text = ""
	}
	afterName := strings.TrimPrefix(w.text, l.device.o.User)
	if now == nameGiven && text.AsksPassword.In(afterName) {
		w.text = afterName // The device has not ended the line of the name.
	}
	previous := l.device.screen.lines[:w.start].LastText()
	isFirstText := previous == "" && l.keysSent == 0
	switch {
	case l.password == refused:
		return w.is(refusal, atOnce)
	case l.keysSent > maxLoginKeys:
		return w.is(endless, uncertainWait)
	case w.text == job.CodeQuestion && isFirstText && l.device.o.MayBeShared() && !l.answersCode():
		return w.is(codeQuestion, atOnce)
	case now == probing && l.probe.confirmedBy(w, l.device.screen.lines):
		return w.is(probeAnswer, atOnce)
	case now == keyGiven && len(l.device.screen.lines) == 0 && len(text.Normalize(w.text)) <= len("no"):
		return w.is(waitsForEnter, atOnce)
	case l.mayBeInOthersSession() && l.device.o.Wake == nil && w.text == "" && worker.EndsPiece(previous):
		return w.is(leftWorker, atOnce)
	case len(w.text) > text.MaxLine, l.afterReboot && !l.device.reboot.Declared && text.BootLoaderPrompt.In(w.text):
		return w.is(plainText, atOnce)
	}
	if r, found := l.classifyQuestion(w, previous); found {
		return r
	}
	if r, found := l.classifyPrompt(w, previous); found {
		return r
	}
	if hidden := l.hiddenCredential(now, w); hidden != "" {
		r := l.classifyCredential(w, hidden)
		r.delay = uncertainWait
		return r
	}
	return l.classifyOther(now, w, silent)
}

// answersCode reports whether the user gives a shared console's code by --answer, as any guest would.
func (l *login) answersCode() bool {
	_, found := waitingLine{text: job.CodeQuestion}.allowedBy(l.device.o.Answers)
	return found && l.device.ShareCode == ""
}

// classifyQuestion finds the questions that may be answered, and a boot that is left to run.
func (l *login) classifyQuestion(w waitingLine, previous string) (_ reading, found bool) {
	asked := w
	if text.IsBlank(w.text) {
		asked.text = previous
		asked.above = true
	}
	if r, allowed := asked.allowedBy(l.device.o.Answers); allowed && l.takesAnswer(asked) {
		return r, true
	}
	if credential := credentialAsked(w.text); credential != "" {
		return l.classifyCredential(w, credential), true
	}
	wantsLogin := l.device.o.Shell || l.device.o.User != ""
	switch {
	case wantsLogin && l.boot != bootRuns && (l.boot == bootSeen || text.BootsSoon.In(w.text)):
		return w.is(countdown, atOnce), true
	case wantsLogin && text.BootsSoon.In(asked.text):
		return w.is(plainText, atOnce), true
	case l.device.o.matchesPrompt(w.text):
		return reading{}, false
	case l.mayBeInOthersSession() && text.EnterCouldConsent(w.text, previous):
		return w.is(question, atOnce), true
	}
	r, found := classifyHarmless(asked, previous, l.device.screen.lines, l.device.o.Pager)
	if found && l.afterReboot && !l.hasLoggedIn() {
		r = duringBoot(r, asked.text)
	}
	return r, found
}

// takesAnswer reports whether --answer may reply to a line. An answer may be meant for a command's
// question, so it stands in only for a name or a password that the user has not given.
func (l *login) takesAnswer(asked waitingLine) bool {
	switch credentialAsked(asked.text) {
	case passwordQuestion:
		return !asked.above && !l.device.Password.Known
	case nameQuestion:
		return !asked.above && l.device.o.User == ""
	}
	return true
}

// hiddenCredential finds a request for a name or a password on which other text has landed, such as a
// service's message. Only a request that is due counts, because a banner may hold the same words.
func (l *login) hiddenCredential(now phase, w waitingLine) class {
	if l.gavePassword() || w.asks() {
		return ""
	}
	for _, line := range slices.Backward(strings.Split(string(l.device.screen.lines)+w.text, "\n")) {
		start, _, cut := strings.Cut(line, ": ")
		switch asked := credentialAsked(start + ": "); {
		case !cut || asked == "":
		case asked == passwordQuestion && now == nameGiven && len(strings.Fields(start)) <= len(strings.Fields("Password for NAME")),
			asked == nameQuestion && l.names == 0 && l.device.o.User != "" && text.GettyPrompt.In(start+":") && line != w.text:
			return asked
		}
		if text.MayBePrompt(line) {
			break
		}
	}
	return ""
}

func (l *login) classifyCredential(w waitingLine, credential class) reading {
	switch {
	case l.gavePassword() && l.device.o.LoginFollows:
		return w.is(nextLogin, briefWait)
	case l.gavePassword(), credential == nameQuestion && l.names > 1:
		return w.is(refusal, uncertainWait)
	case credential == passwordQuestion && l.waking == byEnter && !l.hasLoggedIn() && text.NamesAccount.In(w.text):
		return w.is(question, atOnce)
	case credential == passwordQuestion && (l.mayHaveGivenName() || l.mayBeOthersQuestion(w.text, l.device.screen.lines[:w.start])):
		return w.is(strayPassword, atOnce)
	}
	return w.is(credential, atOnce)
}

// classifyPrompt finds a prompt, and a line that looks like one but waits for an answer.
func (l *login) classifyPrompt(w waitingLine, previous string) (_ reading, found bool) {
	given := l.device.o.matchesPrompt(w.text)
	shaped := l.device.o.Prompt == nil && text.MayBePrompt(w.text) && !text.LikelyQuestion.In(w.text)
	switch {
	case given && (l.probe != nil || text.IsBlank(previous)):
		return w.is(knownPrompt, atOnce), true
	case text.AsksAbove(previous, w.text):
		return w.is(question, atOnce), true
	case !given && !shaped:
		return reading{}, false
	case l.mayContinueCommand(w.text) && (l.device.o.Shell || l.mayBeInsideCommand):
		return w.is(insideBlock, atOnce), true
	case l.mayContinueCommand(w.text) && l.isUnix && (previous == "" || previous == l.blindText):
		return w.is(leftOpen, atOnce), true
	case l.afterReboot && l.keysSent == 0 && !l.device.prompt.IsLatest(w.text): // A boot's text may pause anywhere.
		return w.is(likePrompt, bootSilenceWait), true
	case text.MakersRepeats.In(w.text):
		return w.is(knownPrompt, uncertainWait), true
	case previous == "" && !l.gavePassword():
		return w.is(likePrompt, firstLineWait), true
	}
	return w.is(likePrompt, briefWait), true
}

// mayContinueCommand reports whether a line may ask for more of a command that someone else has begun.
func (l *login) mayContinueCommand(line string) bool {
	return l.device.o.Prompt == nil && l.mayBeInOthersSession() && !l.cancelled && text.ShellContinuation.In(line)
}

// classifyOther takes a line that is neither a prompt nor a question that may be answered.
func (l *login) classifyOther(now phase, w waitingLine, silent bool) reading {
	switch {
	case !l.hasLoggedIn() && l.boot != bootRuns && text.DrawsMenu(l.heard):
		return w.is(menu, atOnce)
	case w.asks():
		return w.is(question, atOnce)
	case text.HalfTyped.In(w.text) && !w.interrupted:
		return w.is(typedAhead, atOnce)
	case now == woken && text.IsBlank(w.text) && strings.Contains(l.heard, "^K"):
		return w.is(caretEcho, atOnce)
	case text.IsBlank(w.text) && silent && (now == woken && l.device.o.User == "" || now == menuTestSent && l.device.o.User != ""):
		return w.is(silence, noAnswerWait) // A user name is a reason to test sooner, but not to press Enter sooner.
	case text.IsBlank(w.text) && silent:
		return w.is(silence, atOnce)
	case text.IsBlank(w.text), w.interrupted:
		return w.is(blankLine, atOnce)
	case l.device.o.Shell && !text.EndsLikeQuestion.In(w.text) && (l.boot != bootRuns || l.hasLoggedIn()),
		l.afterReboot && slices.Contains(l.device.prompt.Forms, w.text): // A shell's prompt can be anything.
		return w.is(likePrompt, uncertainWait)
	}
	return w.is(plainText, atOnce)
}
