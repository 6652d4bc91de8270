package device

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

// The phases of a login, besides keyGiven and probing.
const (
	greeting      phase = "greeting"
	booting       phase = "booting"
	rebooting     phase = "rebooting"
	woken         phase = "woken"            // Keys that cannot consent have been sent.
	testSent      phase = "testing"          // Those brought no prompt, so the editorTest has been sent.
	menuTestSent  phase = "menu test sent"   // Nothing has echoed that.
	tested        phase = "tested"           // It was echoed, and a key for a prompt has followed.
	entered       phase = "entered"          // It was not, so a space and Enter have been sent.
	lastEnter     phase = "last Enter given" // Only waiting is left.
	nameGiven     phase = "name given"
	passwordGiven phase = "password given"
)

var loginRules = []rule[*login]{
	{anyPhase, refusal, atOnce, (*login).refuse, done},
	{anyPhase, nextLogin, atOnce, (*login).leaveToNext, done},
	{anyPhase, endless, atOnce, (*login).giveUp, done},
	{probing, probeAnswer, atOnce, (*login).arrive, done},
	{probing, silence, noAnswerWait, (*login).arrive, done}, // The device ignores an empty line.
	{anyPhase, knownPrompt, atOnce, (*login).arrive, done},
	{anyPhase, likePrompt, atOnce, (*login).startProbe, probing},

	{anyPhase, insideBlock, briefWait, (*login).cancelBlock, greeting},
	{anyPhase, leftOpen, briefWait, (*login).leaveUnfinished, done},
	{anyPhase, codeQuestion, atOnce, (*login).joinAsJob, greeting},

	// A question may be shown again because of a key of ours that was still on its way.
	{nameGiven, nameQuestion, noAnswerWait, (*login).giveName, nameGiven},
	{entered, nameQuestion, uncertainWait, (*login).giveName, nameGiven},
	{lastEnter, nameQuestion, uncertainWait, (*login).giveName, nameGiven},
	{anyPhase, nameQuestion, briefWait, (*login).giveName, nameGiven},
	{anyPhase, passwordQuestion, briefWait, (*login).givePassword, passwordGiven},
	{anyPhase, strayPassword, uncertainWait, (*login).startAgain, lastEnter},

	{keyGiven, waitsForEnter, uncertainWait, (*login).endAnswer, greeting},
	{anyPhase, allowedKey, atOnce, (*login).answer, keyGiven},
	{anyPhase, allowedLine, atOnce, (*login).answer, greeting},
	{anyPhase, pager, atOnce, (*login).answer, greeting},

	// A console that shows nothing is woken. At a question or other text, nothing is typed.
	{anyPhase, countdown, atOnce, (*login).letBoot, booting},
	{booting, blankLine, bootSilenceWait, (*login).wake, woken},
	{rebooting, blankLine, rebootSilenceWait, (*login).wake, woken},
	{rebooting, silence, rebootSilenceWait, (*login).wake, woken},
	{passwordGiven, silence, noAnswerWait, (*login).wake, woken}, // The device may be asking an authentication server.
	{passwordGiven, blankLine, noAnswerWait, (*login).wake, woken},
	{greeting, silence, uncertainWait, (*login).wake, woken},
	{greeting, blankLine, uncertainWait, (*login).wake, woken},
	{greeting, typedAhead, uncertainWait, (*login).wake, woken},
	{keyGiven, blankLine, uncertainWait, (*login).wake, woken},
	{probing, blankLine, noAnswerWait, (*login).wake, woken},
	{woken, caretEcho, slowLoginWait, (*login).pressNoAndEnter, lastEnter},
	{anyPhase, leftWorker, uncertainWait, (*login).pressNoAndEnter, entered},
	{woken, silence, gettyWait, (*login).testForEditor, testSent},
	{woken, blankLine, gettyWait, (*login).testForEditor, testSent},
	{testSent, silence, gettyWait, (*login).testForMenu, menuTestSent},
	{menuTestSent, menu, briefWait, (*login).leaveMenu, done},
	{menuTestSent, silence, gettyWait, (*login).pressSpaceAndEnter, entered},
	{menuTestSent, blankLine, uncertainWait, (*login).pressSpaceAndEnter, entered},
	{testSent, blankLine, briefWait, (*login).enterAfterTest, tested},
	{tested, silence, noAnswerWait, (*login).pressEnter, lastEnter},
	{tested, blankLine, noAnswerWait, (*login).pressEnter, lastEnter},
	{entered, silence, noAnswerWait, (*login).pressEnter, lastEnter},
	{entered, blankLine, noAnswerWait, (*login).pressEnter, lastEnter},
}

var (
	errNoLogin = errors.New("the device asks for a login; put the 'login' command first")
	// ErrRefused is the failure of a login that must not be tried again.
	ErrRefused = errors.New("the login was refused")
	// ErrHungUp is the failure of a login at a port that has closed before any password or prompt.
	ErrHungUp = errors.New("the connection closed before the prompt")
)

// passwordState says what has become of our password.
type passwordState uint8

const (
	notGiven        passwordState = iota
	awaitingVerdict               // No text has followed it yet.
	taken
	refused
)

// wakingState says how far a silent console has had to be woken.
type wakingState uint8

const (
	notWoken wakingState = iota
	// byKeys means that only keys which cannot consent to anything have been sent.
	byKeys
	byEnter // An Enter has gone to a console that showed nothing.
)

// bootState says whether the device is booting.
type bootState uint8

const (
	noBoot bootState = iota
	bootSeen
	// bootRuns means that the boot is being left to run.
	bootRuns
)

// login is the dialogue that leads to the prompt.
type login struct {
	device *Device
	// mayLogIn is set if the dialogue may give the user's name and password.
	mayLogIn bool

	afterReboot bool

	password passwordState
	waking   wakingState
	boot     bootState

	probe           *probe
	keysSent, names int
	emptyPasswords  int
	answers         int
	hasProbed       bool // since the last name or password
	cancelled       bool // Ctrl-C has been pressed at what may be a shell's second prompt.
	wasGreeted      bool // A login has begun, by words that only a login says.
	namePassed      bool // A request for a name has been answered, but not by our name.

	isUnix             bool // The keys that woke it have been treated as a Unix terminal or a shell treats them.
	mayBeInsideCommand bool // The keys that woke it have erased text, or met U-Boot.

	// leftover holds the keys that erase a test of ours from the line.
	leftover string
	// blindText is the text sent before a wake-up Enter, kept to recognise its echo.
	blindText string
	heard     string // the start of the output since our last keys
}

func (d *Device) reachPrompt(mayLogIn bool) error {
	l := &login{device: d, mayLogIn: mayLogIn}
	used := d.Output.Used() // A script's expect may have used up the prompt.
	switch {
	case used != nil:
		d.InvalidatePrompt()
		l.add(used)
	case d.ready:
		return nil
	default:
		d.link.sentAt = time.Now() // The greeting gives a first idea of the round trip.
	}
	return converse(d, l, loginRules, greeting)
}

func (l *login) read(output []byte) news {
	l.heard += string(output[:min(len(output), text.MaxLine-len(l.heard))])
	l.isUnix = l.isUnix || l.waking == byKeys && text.UnixAnswerToWake.In(l.heard)
	before := l.device.screen.waiting("")
	return l.device.screen.newsSince(before, l.add(output), "")
}

// add puts output on the screen, and returns the lines that it finishes.
func (l *login) add(output []byte) text.Lines {
	const keep = 8 << 10
	s := &l.device.screen
	finished := s.feed(output)
	for line := range strings.Lines(string(finished)) {
		if l.afterReboot {
			l.readBootLine(strings.TrimSuffix(line, "\n"))
		} else if l.device.o.Shell {
			l.device.shell.ShowKernelMessage(line)
		}
		l.readLine(strings.TrimSpace(text.WithoutLog(line, "")))
	}
	s.lines = append(s.lines[max(len(s.lines)-keep, 0):], finished...)
	return finished
}

func (l *login) readLine(line string) {
	if l.password == awaitingVerdict && strings.Trim(line, "*") != "" { // Any later line is the message of the day.
		l.password = taken
		if text.RefusesLogin.In(line) {
			l.password = refused
		}
	}
	l.wasGreeted = l.wasGreeted || text.MakersGreeting.In(line)
	l.namePassed = l.namePassed || l.waking == byEnter && credentialAsked(line) == nameQuestion
	if text.MakersBoot.In(line) || text.BootsSoon.In(line) {
		l.boot = max(l.boot, bootSeen)
	}
}

func (l *login) gavePassword() bool { return l.password != notGiven }

func (*login) flush(bool) error { return nil }

func (l *login) mayRunLong() bool { return l.boot == bootRuns }

// hasLoggedIn reports whether our own name or password has begun this session.
func (l *login) hasLoggedIn() bool { return l.names > 0 || l.gavePassword() }

// prepareKeys starts a new screen, so that what is about to be answered is not seen again.
func (l *login) prepareKeys() {
	l.keysSent++
	if l.afterReboot { // This line will never be finished, so it has not been shown.
		shellConsole{l.device}.showBootText(l.device.screen.unfinished())
	}
	l.device.screen.discardFrom(waitingLine{})
	l.probe = nil
	l.blindText, l.heard = "", ""
}

// clearLeftover comes before any keys that are meant for an empty line.
func (l *login) clearLeftover() error {
	erasure := l.leftover
	if l.leftover = ""; erasure == "" {
		return nil
	}
	return l.device.link.send(keys{text: erasure, reason: "keys that erase our test"})
}

func (l *login) press(k keys) error {
	if err := l.clearLeftover(); err != nil {
		return err
	}
	l.prepareKeys()
	return l.device.link.send(k)
}

func (l *login) answer(r reading) error {
	l.answers++
	l.device.noteAnswer(r.answer)
	return l.press(r.answer)
}

func (l *login) endAnswer(reading) error {
	return l.press(keys{enter: true, reason: "Enter, to end the answer"})
}

func (l *login) letBoot(reading) error {
	l.boot = bootRuns
	return nil
}

func (l *login) startProbe(r reading) error {
	// Only a new session is known to have no command that an empty line would repeat.
	p, k := newProbe(r.text, !l.hasLoggedIn())
	err := l.press(k)
	l.probe, l.hasProbed = p, true
	if l.password == awaitingVerdict {
		l.password = taken
	}
	return err
}

func (l *login) arrive(r reading) error {
	switch {
	case r.class == silence:
		r.text, l.device.enter = l.probe.candidate, enterIgnored
	case l.probe != nil:
		l.device.enter = enterAnswered
		l.device.prompt.Upper = l.probe.upperLines(r.waitingLine, l.device.screen.lines)
	}
	l.device.prompt.Learn(r.text)
	l.device.ready = true
	l.device.promptInDoubt = l.mayContinueCommand(r.text)
	l.noteSession()
	l.device.echoes = l.device.o.ServerEchoes()
	return l.clearLeftover()
}

// leaveToNext ends a login at a terminal server. The device's own question stays on the screen.
func (l *login) leaveToNext(reading) error {
	l.noteSession()
	return nil
}

func (l *login) giveName(reading) error {
	if !l.mayLogIn {
		return errNoLogin
	}
	l.names++
	l.namePassed, l.hasProbed = false, false
	l.prepareKeys()
	if err := l.clearLeftover(); err != nil {
		return err
	}
	return l.device.sendName()
}

func (l *login) givePassword(reading) error {
	if !l.mayLogIn {
		return errNoLogin
	}
	l.password, l.hasProbed = awaitingVerdict, false
	l.prepareKeys()
	if err := l.clearLeftover(); err != nil {
		return err
	}
	return l.device.sendPassword()
}

// refusedError keeps ErrRefused in an error that has a hint.
type refusedError struct{ cause *report.Error }

func (e refusedError) Error() string   { return e.cause.Text }
func (e refusedError) Unwrap() []error { return []error{e.cause, ErrRefused} }

func (l *login) refuse(reading) error {
	err := report.Errorf(report.Failed, "%v; %s", ErrRefused, l.device.lastSeen(l.device.screen.lines.LastText()))
	if l.password != refused {
		err.Hint = "If a second login follows the first, as behind a terminal server, use a script with 'login' twice."
	}
	if l.device.o.DoubleEnter {
		err.Hint = strings.TrimSpace(
			"If the password is right, the device may count CR and LF as two key presses; try --enter cr.\n" + err.Hint)
	}
	return refusedError{err}
}

func (l *login) giveUp(reading) error {
	return errors.New("the device keeps asking; " + l.device.lastSeen(l.device.screen.lines.LastText()))
}

func (l *login) closed() error {
	if l.password == awaitingVerdict {
		return fmt.Errorf("%w: the connection closed after the password", ErrRefused)
	}
	lastSeen := l.device.lastSeen(l.device.screen.lines.LastText())
	if l.gavePassword() { // To try again could lock the account.
		return errors.New("the connection closed before the prompt; " + lastSeen)
	}
	return fmt.Errorf("%w; %s", ErrHungUp, lastSeen)
}

func (l *login) stalled() error {
	if l.afterReboot {
		return l.device.reboot.notBack(l.device.lastSeen(l.device.screen.lines.LastText()))
	}
	_ = l.clearLeftover() // The time limit is the failure to report.
	err := timedOut("no prompt within %v; %s", l.device.o.Timeout, l.device.lastSeen(l.device.screen.lines.LastText()))
	if l.mayBeInOthersSession() || text.DrawsMenu(l.heard) {
		err.Hint = "Waking the console has brought no prompt; --wake KEYS chooses other keys.\n" + err.Hint
	}
	return err
}
