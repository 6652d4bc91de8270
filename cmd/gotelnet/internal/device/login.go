package device

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
)

const (
	maxWakes, maxProbes, maxHarmless = 3, 8, 20
	// wakeInterval is the silence after which a console is woken. It grows with each try.
	wakeInterval = time.Second
)

// ErrRefused is the failure of a login that must not be tried again.
var ErrRefused = errors.New("the login was refused")

var errNoLogin = errors.New("the device asks for a login; put the 'login' command first")

// halfTyped is a prompt with a command after it.
var halfTyped = newShape(`^\S[^?]{0,60}[>#$%] ?\w`)

// login is the dialogue that leads to the prompt.
type login struct {
	d        *Device
	o        *Options
	mayLogIn bool // It may give the user's name and password.

	probe                          *probe
	names, wakes, probes, harmless int
	gavePassword                   bool
	awaitsVerdict                  bool // No text has followed the password yet.
	refused                        bool
	declined                       string // a question to which "n" was typed, but not Enter
	cleared                        bool
}

func (l *login) read(output []byte) bool {
	const keep = 8 << 10
	s := &l.d.screen
	before := s.waiting("")
	finished := s.feed(output)
	l.d.kernel.listen(finished)
	if text := strings.Trim(firstText(finished), "* "); l.awaitsVerdict && text != "" {
		// Any later line is the message of the day, whatever it says.
		l.refused, l.awaitsVerdict = refusal.in(text), false
	}
	s.lines = append(s.lines[max(len(s.lines)-keep, 0):], finished...)
	if l.probe != nil {
		l.probe.answer = s.lines
	}
	return finished.hasText(before.text) && !s.waiting("").interrupted || s.waiting("").text != before.text
}

// firstText returns the first line that is not blank, a log line or the stars of a password.
func firstText(finished lines) string {
	for line := range strings.Lines(string(finished)) {
		if text := strings.TrimSpace(withoutLog(line, "")); strings.Trim(text, "*") != "" {
			return text
		}
	}
	return ""
}

func (*login) output(bool) []byte { return nil }

func (l *login) plan() plan {
	s := &l.d.screen
	w := s.waiting("")
	line, previous := w.text, s.lines[:w.start].lastText()
	if rest, echoed := strings.CutPrefix(line, l.o.User); echoed && l.names > 0 && !l.gavePassword && asksPassword.in(rest) {
		line = rest // The device has not ended the line of the name.
	}
	if l.refused {
		return plan{do: l.refuse, final: true}
	}
	if l.probe != nil {
		if _, ok := l.probe.confirms(w); ok {
			return l.arrive(0, w)
		}
	}
	if reply, wait, found := answerFor(cmp.Or(line, previous), l.o.Answers); found && l.harmless < maxAnswers {
		if line == "" {
			wait = doubtWait
		}
		return l.answer(wait, typeLine(reply))
	}
	switch credentials := !notCredentials.in(line); {
	case len(line) > maxPromptLength:
		return plan{}
	case l.declined != "" && len(s.lines) == 0 && len(normalize(line)) <= len("no"): // It wants Enter after the "n".
		return l.answer(2*newPromptWait, typeLine(""))
	case credentials && asksPassword.in(line):
		return l.giveCredential(password)
	case credentials && asksName.in(line):
		return l.giveCredential(userName)
	case l.o.matchesPrompt(line) && (l.probe != nil || isBlank(previous)):
		return l.arrive(0, w)
	}
	if p, found := l.answerHarmless(line, previous); found {
		return p
	}
	return l.findPrompt(w, previous)
}

// findPrompt tests a line that may be the prompt, or wakes a console that shows none.
func (l *login) findPrompt(w waitingLine, previous string) plan {
	line := w.text
	asked := plainQuestion.in(previous) && len(line) <= len("> ") || consentByKey.in(previous)
	shaped := l.o.matchesPrompt(line) || l.o.Prompt == nil && mayBePrompt(line) && !likelyQuestion.in(line)
	switch {
	case l.probes == maxProbes, asked:
		return plan{}
	case shaped && makersRepeats.in(line):
		return l.arrive(doubtWait, w)
	case shaped && previous == "" && !l.gavePassword:
		return l.startProbe(splitReadWait/3, w)
	case shaped:
		return l.startProbe(questionWait, w)
	case l.probe != nil && len(l.d.screen.lines) == 0 && line == "": // The device ignores an empty line.
		return l.arrive(ambiguousPromptWait, waitingLine{text: l.probe.candidate})
	case line != "" && !isQuestion(line) && !l.cleared && halfTyped.in(line):
		return plan{after: wakeInterval, idle: true, do: func() move {
			l.cleared = true
			return move{keys: clearLine}
		}}
	case line != "" && !isQuestion(line) && !endsLikeQuestion.in(line) && l.o.Shell: // A shell's prompt can be anything.
		return l.startProbe(doubtWait, w)
	case line != "" && (!w.interrupted || isQuestion(line)), l.wakes == maxWakes:
		return plan{} // Enter might be taken for an answer.
	case l.names > 0 && !l.gavePassword && (len(normalize(previous)) <= len(l.o.User) || asksPassword.in(previous)):
		return plan{} // Enter might be taken for the password.
	}
	wait := time.Duration(l.wakes+1) * wakeInterval
	if l.names > 0 || l.gavePassword {
		wait += 2 * wakeInterval // The device may be asking an authentication server.
	}
	return plan{after: wait, atLatest: wait + 2*wakeInterval, idle: true, do: func() move {
		l.wakes++
		return l.send(typeLine(clearLine))
	}}
}

// send starts a new screen, so that what was answered is not seen again.
func (l *login) send(m move) move {
	l.d.screen.discardFrom(waitingLine{})
	l.probe, l.declined = nil, ""
	return m
}

func (l *login) answer(wait time.Duration, m move) plan {
	return plan{after: wait, do: func() move {
		l.harmless++
		return l.send(m)
	}}
}

func (l *login) startProbe(wait time.Duration, w waitingLine) plan {
	return plan{after: wait, do: func() move {
		p, keys := startProbe(w.text)
		l.send(keys)
		l.probe, l.probes, l.awaitsVerdict = p, l.probes+1, false
		return keys
	}}
}

func (l *login) arrive(wait time.Duration, w waitingLine) plan {
	return plan{after: wait, final: true, do: func() move {
		d := l.d
		if l.probe != nil {
			d.prompt.upper = l.probe.upperLines(w)
		}
		d.prompt.learn(w.text)
		d.ready, d.echoes = atPrompt, l.o.ServerEchoes()
		return end(nil)
	}}
}

func (l *login) giveCredential(which credential) plan {
	askedAgain := which == userName && l.names > min(l.wakes+l.probes+l.harmless, 1) // An Enter of ours may cause one repeat.
	switch {
	case !l.mayLogIn:
		return plan{after: questionWait, do: func() move { return end(errNoLogin) }}
	case l.gavePassword || askedAgain:
		return plan{after: 2 * newPromptWait, do: l.refuse, final: true}
	}
	return plan{after: questionWait / 2, do: func() move {
		if which == userName {
			l.names++
		} else {
			l.gavePassword, l.awaitsVerdict = true, true
		}
		return l.send(move{tell: which})
	}}
}

func (l *login) lastSeen() string {
	return l.d.lastSeen(l.d.screen.lines.lastText(), l.d.screen.unfinished())
}

// refusedError keeps ErrRefused in an error that has a hint.
type refusedError struct{ cause *report.Error }

func (e refusedError) Error() string   { return e.cause.Text }
func (e refusedError) Unwrap() []error { return []error{e.cause, ErrRefused} }

func (l *login) refuse() move {
	err := report.Errorf(report.Failed, "%v; %s", ErrRefused, l.lastSeen())
	if l.o.DoubleEnter {
		err.Hint = "If the password is right, the device may count CR and LF as two key presses; try --enter cr."
	}
	return end(refusedError{err})
}

func (l *login) closed() error {
	if l.awaitsVerdict {
		return fmt.Errorf("%w: the connection closed after the password", ErrRefused)
	}
	return errors.New("the connection closed before the prompt; " + l.lastSeen())
}

func (l *login) stalled(limit time.Duration) error {
	return timedOut("no prompt within %v; %s", limit, l.lastSeen())
}
