package device

import (
	"errors"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/shell"
)

// ErrRedial says that a reboot has closed the connection. The same work goes on over the next one.
var ErrRedial = errors.New("the connection closed during the reboot")

// reboot is a restart that the user has asked for.
type reboot struct {
	command string // as it is shown
	oldBoot string // the system's boot id before it, or ""
	began   time.Time
	heard   time.Time // when the last connection that showed a prompt ended
	hasGone bool      // The old system is known to be down.
	// commandIsOver is set if the command has failed after it began the reboot.
	commandIsOver bool
}

// Rebooting reports whether a reboot is under way.
func (d *Device) Rebooting() bool { return d.reboot != nil }

// RedialLimit returns when to stop dialling during a reboot: RebootTimeout after the last connection that showed
// a prompt, or rebootLimit after the reboot began, whichever comes first.
func (d *Device) RedialLimit() time.Time {
	return d.reboot.heard.Add(min(d.o.RebootTimeout, d.rebootLimit()-d.reboot.heard.Sub(d.reboot.began)))
}

// rebootLimit is how long a whole reboot may take. It ends a boot that keeps starting again.
func (d *Device) rebootLimit() time.Duration { return max(d.o.RebootTimeout, DefaultRebootTimeout) }

// NoteOutage records that a dial has failed during a reboot. It returns an error once the time is up.
func (d *Device) NoteOutage(cause string) error {
	d.reboot.hasGone = true
	if time.Now().Before(d.RedialLimit()) {
		return nil
	}
	return notBack(d.reboot.command, cause)
}

// GiveUpReboot stops waiting for the device to come back.
func (d *Device) GiveUpReboot() { d.reboot = nil }

func notBack(command, cause string) error { return shell.NotBack(command, cause) }

// ResumesReboot reports whether the next Run is of a command that has run already, and whose reboot has
// closed the connection.
func (d *Device) ResumesReboot() bool { return d.reboot != nil && !d.reboot.commandIsOver }

// afterRebootCommand follows a command that has begun a reboot. result is the command's own.
func (d *Device) afterRebootCommand(c Command, result error) error {
	switch {
	case c.Final:
		d.reboot = nil
	case result == nil:
		return d.finishReboot()
	default: // If the run goes on, its next step waits for the new system.
		d.reboot.commandIsOver = true
	}
	return result
}

// finishReboot waits until the old system has gone, and logs in to the new one. With no reboot
// under way, it does nothing.
func (d *Device) finishReboot() error {
	r := d.reboot
	if r == nil {
		return nil
	}
	err := d.awaitNewBoot(r)
	if err != nil && d.link.isClosed() {
		if d.prompt.Latest() == "" { // The device accepted the connection, but closed it before any prompt.
			r.hasGone = true
		} else {
			r.heard = time.Now()
		}
		if time.Now().Before(d.RedialLimit()) {
			return ErrRedial
		}
		err = notBack(r.command, ErrRedial.Error())
	}
	d.reboot = nil
	return err
}

// awaitNewBoot goes round again if it meets the old system, which may offer a login while it shuts down.
func (d *Device) awaitNewBoot(r *reboot) error {
	for {
		if d.shell.HasWorker() {
			rest, booted, err := d.shell.AwaitRestart(r.command)
			if errors.Is(err, shell.ErrTimeUp) {
				return notBack(r.command, "it has not restarted")
			} else if err != nil {
				return err
			}
			r.hasGone = r.hasGone || booted
			d.ready, d.screen, d.block = false, screen{}, block{}
			d.screen.feed([]byte(rest))
		}
		err := d.logInAfterBoot()
		if err != nil || r.hasGone || r.oldBoot == "" {
			return err
		}
		now, err := d.shell.BootID(r.command)
		if !errors.Is(err, shell.ErrRestarted) && (err != nil || now != r.oldBoot) {
			return err
		}
	}
}

func (d *Device) logInAfterBoot() error {
	if d.ready { // An on-connect file has done that.
		return nil
	}
	console := shellConsole{d}
	console.Hide(true) // The login passes each line to the log and the guests itself, so they must not get it twice.
	defer console.Hide(false)
	return converse(d, &login{device: d, mayLogIn: true, boot: bootRuns, afterReboot: true}, loginRules, rebooting)
}
