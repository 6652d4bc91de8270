package device

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

// This file holds the actions of a login that wake a silent console.

const (
	// clearLine is Ctrl-E and Ctrl-U, which erase whatever has been typed on a line.
	clearLine = "\x05\x15"
	// clearAnyLine is Ctrl-K and Ctrl-U, which do the same on a console whose state is unknown. On such a console,
	// Ctrl-E could start MicroPython's paste mode, or select the last entry of GRUB's menu.
	clearAnyLine = "\x0b\x15"
	// editorTest is a space, Ctrl-B and Ctrl-W. A line editor moves back over the space, and a getty does not.
	editorTest = " \x02\x17"
	// redrawLine is Ctrl-L, which shows the prompt or the question again. Ctrl-U then erases it on a
	// device that has taken it for text.
	redrawLine = "\x0c\x15"
)

func (l *login) wake(reading) error {
	if own := l.device.o.Wake; own == nil || *own != "" {
		l.waking = max(l.waking, byKeys)
	}
	l.heard = "" // A long greeting would leave no room for the echo of these keys.
	if l.device.o.Wake == nil {
		return l.device.link.send(keys{text: clearAnyLine + redrawLine, reason: "keys that clear the line and show it again"})
	}
	text, enter := strings.CutSuffix(*l.device.o.Wake, "\r")
	if enter {
		l.waking = byEnter
	}
	return l.device.link.send(keys{text: text, enter: enter, reason: "the user's --wake"})
}

// testForEditor follows keys that have brought no prompt. What comes next depends on who reads the line.
func (l *login) testForEditor(reading) error {
	if l.device.o.Wake != nil {
		return nil
	}
	hasErased := strings.HasPrefix(strings.TrimLeft(l.heard, " "), "\b")
	echoesLikeUBoot := strings.HasPrefix(l.heard, "\f\b")
	l.mayBeInsideCommand = hasErased || echoesLikeUBoot
	err := l.press(keys{text: editorTest, reason: "keys that show whether a line editor is reading"})
	l.leftover = clearAnyLine
	return err
}

// testForMenu follows keys of which nothing was echoed. GRUB's menu ignores them all, and Enter would boot.
func (l *login) testForMenu(reading) error {
	if l.device.o.Wake != nil {
		return nil
	}
	l.heard = ""
	return l.device.link.send(keys{text: "\x0e", reason: "Ctrl-N, which shows whether a menu is waiting"})
}

// leaveMenu puts the selection back if it has moved. Two rows are then drawn again.
func (l *login) leaveMenu(reading) error {
	if text.RowsDrawn(l.heard) > 1 {
		_ = l.device.link.send(keys{text: "\x10", reason: "Ctrl-P, to undo our Ctrl-N"}) // The menu is the failure to report.
	}
	return report.Errorf(report.Failed, "the console is at a menu, where Enter would choose something").
		WithHint("Leave the menu first, or give the keys for that with --wake KEYS.")
}

// enterAfterTest presses the key that brings a prompt and changes nothing.
func (l *login) enterAfterTest(r reading) error {
	switch isEditor := strings.ContainsAny(l.heard, "\b\x1b\r"); {
	case l.device.o.Wake != nil:
		return nil
	case !strings.HasPrefix(l.heard, " "):
	case !isEditor: // A getty would take a space for a name.
		return l.pressEnter(r)
	case l.mayBeInsideCommand: // U-Boot's editenv would store the line. No job runs while an editor reads.
		return l.cancelBlock(r)
	}
	return l.pressSpaceAndEnter(r)
}

// pressSpaceAndEnter has the space because an empty line makes a boot loader repeat its last command.
func (l *login) pressSpaceAndEnter(reading) error { return l.wakeByEnter(" ") }

// pressNoAndEnter is for a program that reads whole lines. A question such as [Y/n] may take any other line for
// a yes. A shell only says that it has no such command, and a worker that --shell has left behind ends.
func (l *login) pressNoAndEnter(reading) error { return l.wakeByEnter("n") }

func (l *login) pressEnter(reading) error { return l.wakeByEnter("") }

func (l *login) wakeByEnter(before string) error {
	if l.device.o.Wake != nil {
		return nil
	}
	l.waking = byEnter
	err := l.press(keys{text: before, enter: true, reason: "Enter, because nothing else has brought a prompt"})
	l.blindText = before
	return err
}

// cancelBlock drops the lines of a shell command that someone has begun, which Enter would finish or add to.
// No job runs while a shell shows a prompt, so Ctrl-C kills none.
func (l *login) cancelBlock(reading) error {
	l.cancelled = true
	return l.press(keys{text: interrupt.text, reason: "Ctrl-C, to clear a command that has been left unfinished"})
}

// leaveUnfinished ends a run at what may be a shell's second prompt. It may also be the prompt of someone's
// program, which Ctrl-C would end.
func (*login) leaveUnfinished(r reading) error { return insideCommand(r.text) }

func insideCommand(prompt string) error {
	return report.Errorf(report.Failed, "the console shows %q, as a shell does inside a command that was left unfinished", prompt).
		WithHint("--wake '\\x03' cancels that command. If it is the device's own prompt, give --prompt.")
}

// mayBeInOthersSession reports whether a question could belong to a command that someone has left unfinished.
func (l *login) mayBeInOthersSession() bool { return l.waking != notWoken && !l.hasLoggedIn() }

// mayHaveGivenName reports whether a login may have taken our waking for a user name. A getty may have
// asked for one before we came, so the echo of our text counts too, unless the user has only a password.
func (l *login) mayHaveGivenName() bool {
	onlyPassword := l.device.o.User == "" && l.device.Password.Known
	echoed := l.blindText != "" && strings.HasPrefix(l.heard, l.blindText)
	return l.namePassed || echoed && !onlyPassword
}

// mayBeOthersQuestion reports whether a request for a password may come from a program that someone has left
// waiting. The user has given a name, and no login has asked for it. A login that wants none is known by its
// greeting. Once an Enter has gone, any text may be that program's answer to it.
func (l *login) mayBeOthersQuestion(line string, before text.Lines) bool {
	if !l.mayBeInOthersSession() || l.device.o.User == "" || l.wasGreeted {
		return false
	}
	if l.waking == byKeys && strings.HasPrefix(line, "Password for "+l.device.o.User) {
		return false
	}
	said := text.EchoOfWake.Replace(before.LastText())
	return l.waking == byEnter || text.IsBlank(said) || text.RefusesLogin.In(said) || credentialAsked(said) != ""
}

// startAgain lets a login fail that has been begun with a name that is not ours.
func (l *login) startAgain(reading) error {
	if l.emptyPasswords == maxEmptyPasswords && !l.mayHaveGivenName() {
		return report.Errorf(report.Failed, "the console asks for a password, but never for the name %s", l.device.o.User).
			WithHint("Another program may be asking. If the device has no user names, give none.")
	}
	if l.emptyPasswords == maxEmptyPasswords {
		return report.Errorf(report.Failed, "the device has taken the Enter that was meant to wake it for a user name").
			WithHint("If it is only slow to greet, give --wake ''.")
	}
	l.emptyPasswords++
	l.waking = byEnter
	return l.press(keys{enter: true, reason: "an empty password, for a name that is not ours"})
}
