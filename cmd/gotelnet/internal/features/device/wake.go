package device

import (
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
)

// This file holds the actions of a login that wake a silent console.

const (
	// clearLine is Ctrl-E and Ctrl-U, which erase whatever has been typed on a line.
	clearLine = "\x05\x15"
	// redrawLine is Ctrl-L, which shows the prompt or the question again. Ctrl-U then erases it on a
	// device that has taken it for text.
	redrawLine = "\x0c\x15"
)

func (l *login) wake(reading) error {
	l.waking = max(l.waking, byKeys)
	l.heard = "" // A long greeting would leave no room for the echo of these keys.
	if l.device.o.Wake == nil {
		return l.device.link.send(keys{text: clearLine + redrawLine, reason: "keys that clear the line and show it again"})
	}
	text, enter := strings.CutSuffix(*l.device.o.Wake, "\r")
	if enter {
		l.waking = byEnter
	}
	return l.device.link.send(keys{text: text, enter: enter, reason: "the user's --wake"})
}

// pressSpaceAndEnter has the space because an empty line makes a boot loader repeat its last command.
func (l *login) pressSpaceAndEnter(reading) error { return l.wakeByEnter(" ") }

// pressHashAndEnter sends a comment for a shell. A question such as [Y/n] would take a blank line for a yes.
func (l *login) pressHashAndEnter(reading) error { return l.wakeByEnter("#") }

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

// mayBeInOthersSession reports whether a question could belong to a command that someone has left unfinished.
func (l *login) mayBeInOthersSession() bool { return l.waking != notWoken && !l.hasLoggedIn() }

// mayHaveGivenName reports whether a login may have taken our waking for a user name. A getty may have
// asked for one before we came, so the echo of our text counts too, unless the user has only a password.
func (l *login) mayHaveGivenName() bool {
	onlyPassword := l.device.o.User == "" && l.device.Password.Known
	echoed := l.blindText != "" && strings.HasPrefix(l.heard, l.blindText)
	return l.namePassed || echoed && !onlyPassword
}

// startAgain lets a login fail that our own Enter has begun with a name that is not ours.
func (l *login) startAgain(reading) error {
	if l.emptyPasswords == maxEmptyPasswords {
		return report.Errorf(report.Failed, "the device has taken the Enter that was meant to wake it for a user name").
			WithHint("If it is only slow to greet, give --wake ''.")
	}
	l.emptyPasswords++
	return l.press(keys{enter: true, reason: "an empty password, for the name that our Enter gave"})
}
