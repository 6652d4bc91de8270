package device

import (
	"cmp"
	"errors"
	"time"
)

// planReply answers a password question, one of the user's questions, or a pager.
func (c *command) planReply(w waitingLine) plan {
	if which, asked := credentialAsked(c.Text, w.text); asked {
		return c.giveCredential(w, which)
	}
	wait := time.Duration(0)
	if below := c.screen.text.Below(); below != "" && makersPagerAbove.in(below) {
		w.text = below
	} else if rest, last := c.screen.lines.cutLast(); w.text == "" && c.answered == "" {
		// The cursor has gone on to the next line.
		if _, _, found := answerFor(last, c.o.Answers); found {
			w, wait = waitingLine{text: last, start: len(rest)}, doubtWait-time.Millisecond
		} else if makersPagerAbove.in(last) {
			w = waitingLine{text: last, start: len(rest)}
		}
	}
	if reply, least, found := answerFor(w.text, c.o.Answers); found && c.answers < maxAnswers && !c.o.matchesPrompt(w.text) {
		return plan{after: max(wait, least), do: func() move {
			c.noteAnswer(w, reply)
			c.answers, c.extraEnter = c.answers+1, true
			return typeLine(reply)
		}}
	}
	p, found := c.findPager(w.text)
	if !found || c.o.matchesPrompt(w.text) || c.afterPager {
		return plan{}
	}
	switch text := w.text[p.start:]; {
	case sameButForNumbers(text, c.lastPager) && !w.interrupted:
	case cutShort.in(text) && !c.highlighted:
		wait = doubtWait - time.Millisecond
	default:
		wait = questionWait
	}
	return plan{after: wait, do: func() move {
		c.lastPager = w.text[p.start:]
		if endOfFile.in(w.text) {
			w.start = len(c.screen.lines[:w.start].withoutPadding())
		}
		c.erasePager(w, p)
		return p.keys
	}}
}

func (c *command) findPager(line string) (pager, bool) {
	if isBlank(line) {
		return pager{}, false
	}
	recent := c.screen.lines[len(c.screen.lines.withoutLast(maxUpperLines)):]
	return findPager(line, pagerContext{
		own: c.o.Pager, readOnly: c.readOnly, lines: c.count, inLess: c.highlighted || c.keypad && line == ":",
		recent: cmp.Or(string(recent), c.previous),
	})
}

// credentialAsked reports whether a command that raises privileges is asking for a name or password.
func credentialAsked(command, line string) (_ credential, asked bool) {
	switch {
	case isBlank(line), notCredentials.in(line):
	case sudoCommand.in(command) && asksSudoPassword.in(line), enableCommand.in(command) && asksPassword.in(line):
		return enablePassword, true
	case enableCommand.in(command) && asksName.in(line):
		return userName, true
	}
	return 0, false
}

func (c *command) giveCredential(w waitingLine, which credential) plan {
	if c.gave[which] {
		return c.fail(questionWait, errors.New("the enable password was refused"))
	}
	return plan{after: questionWait, do: func() move {
		c.noteAnswer(w, c.o.User)
		c.gave[which], c.awaitsVerdict = true, which == enablePassword
		return move{tell: which}
	}}
}
