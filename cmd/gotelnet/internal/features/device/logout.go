package device

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// A session on a console outlasts the connection, so whoever calls next would have it.

// LogoutLimit bounds the time that LogOut takes.
const LogoutLimit = 2 * time.Second

// logoutWords are tried in this order, each until the device rejects it.
var logoutWords = []string{"exit", "logout", "quit"}

// leaving follows one of those words.
const leaving phase = "leaving"

var logoutRules = []rule[*logout]{
	{anyPhase, loggedOut, atOnce, (*logout).finish, done},
	{anyPhase, knownPrompt, splitReadWait, (*logout).leave, leaving},
	{leaving, likePrompt, settleWait, (*logout).leave, leaving},
	{anyPhase, endless, atOnce, (*logout).giveUp, done},
	{leaving, question, settleWait, (*logout).withdraw, done},
}

var errStillIn = errors.New("the session is still open")

// logout is the dialogue that ends our session. It leaves one mode or shell after the other.
type logout struct {
	device *Device

	word, tries int
	typedAt     string
	rejection   text.Rejection
}

// noteSession follows a login that has got as far as it was meant to.
func (l *login) noteSession() {
	d := l.device
	d.isConsole = d.isConsole || l.waking != notWoken || l.boot != noBoot
	if d.isConsole && l.hasLoggedIn() {
		d.owesLogout.Store(true)
	}
}

// OwesLogout reports whether LogOut has something to do. Any goroutine may call it.
func (d *Device) OwesLogout() bool { return d.owesLogout.Load() }

// StayLoggedIn leaves the session to someone else.
func (d *Device) StayLoggedIn() { d.owesLogout.Store(false) }

// PrepareLogOutAfterPipe prepares LogOut for a console at which a pipe has typed. The last output counts as the
// screen only if allLinesDone is set. Otherwise a prompt there may be an old one, with piped lines still to be read.
func (d *Device) PrepareLogOutAfterPipe(p *Pipe, allLinesDone bool) {
	d.InvalidatePrompt()
	d.Output.Keep(true)
	if allLinesDone {
		d.leftAt = p.lastOutput()
	}
}

// LogOut ends a session that we have begun on a console, and warns if it cannot. It follows Leave. It types only
// at a prompt, and answers no question.
func (d *Device) LogOut() {
	if !d.OwesLogout() {
		return
	}
	defer d.owesLogout.Store(false)
	switch used := d.Output.Used(); { // A script's expect may have used up the prompt.
	case used != nil:
		d.screen = screen{}
		d.screen.feed(used)
	case d.ready:
		d.screen = screen{}
		d.screen.feed([]byte(d.prompt.Latest()))
	default:
		d.screen.feed([]byte(d.leftAt))
	}
	d.ready, d.reboot = false, nil
	ctx, stop := context.WithTimeout(context.Background(), LogoutLimit)
	defer stop()
	err := d.link.resumable(func() error { return converse(d, &logout{device: d}, logoutRules, greeting) })(ctx)
	d.link.abandon()
	if err != nil {
		d.o.Warn("could not log out, so the console may still be logged in; " + d.lastSeen(d.screen.lines.LastText()))
	}
}

func (l *logout) read(output []byte) news {
	s := &l.device.screen
	before, finished := s.waiting(l.typedAt), s.feed(output)
	for line := range bytes.Lines(finished) {
		l.rejection.Read(bytes.TrimSuffix(line, []byte{'\n'}))
	}
	s.lines = append(s.lines.LastFew(), finished...)
	return s.newsSince(before, finished, l.typedAt)
}

func (l *logout) classify(now phase, _ bool) reading {
	const mostTries = 10
	prompt := &l.device.prompt
	w := l.device.screen.waiting(prompt.Latest())
	isKnown := prompt.IsLatest(w.text) || slices.Contains(prompt.Forms, w.text) || l.device.o.matchesPrompt(w.text) ||
		text.IsPromptVariant(prompt.Latest(), w.text, "")
	asked := credentialAsked(w.text)
	invites := text.InvitesLogin.In(w.text) || text.IsBlank(w.text) && text.InvitesLogin.In(l.device.screen.lines.LastText())
	switch {
	case !isKnown && (asked == nameQuestion || asked != "" && now == leaving || invites):
		return w.is(loggedOut, atOnce)
	case w.asks() && !isKnown:
		return w.is(question, atOnce)
	case !isKnown && !text.MayBePrompt(w.text):
		return w.is(plainText, atOnce)
	case l.tries == mostTries, l.rejection.Suspected && l.word == len(logoutWords)-1:
		return w.is(endless, atOnce)
	case isKnown:
		return w.is(knownPrompt, atOnce)
	}
	return w.is(likePrompt, atOnce)
}

func (l *logout) leave(r reading) error {
	if l.rejection.Suspected {
		l.word++
	}
	l.tries++
	l.typedAt, l.rejection = r.text, text.NewRejection(logoutWords[l.word], text.Rejections{})
	l.device.screen.discardFrom(waitingLine{})
	return l.device.link.send(keys{text: logoutWords[l.word], enter: true, reason: "a command that ends our own session"})
}

// withdraw cancels a command of ours that has brought a question, so that the next user finds a prompt.
func (l *logout) withdraw(r reading) error {
	if !text.AnyKeyConsents.In(r.text) {
		_ = l.device.link.send(interrupt) // The open session is what is reported.
	}
	return errStillIn
}

func (*logout) finish(reading) error { return nil }
func (*logout) giveUp(reading) error { return errStillIn }
func (*logout) flush(bool) error     { return nil }
func (*logout) mayRunLong() bool     { return false }
func (*logout) stalled() error       { return errStillIn }

// closed takes a close after our command for the end of the session, since a console server passes that on.
func (l *logout) closed() error {
	if l.tries == 0 {
		return errStillIn
	}
	return nil
}
