package device

import (
	"errors"
	"fmt"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/shell"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// ErrRedial says that a reboot has closed the connection. The same work goes on over the next one.
var ErrRedial = errors.New("the connection closed during the reboot")

// probeInterval is how often a silent link is tested during a reboot.
const probeInterval = 2 * time.Second

// reboot is a restart that the user has asked for.
type reboot struct {
	shell.Reboot

	began  time.Time
	heard  time.Time // when the last connection that showed a prompt ended
	probed time.Time // when the link was last tested

	boot text.Boot // what the console has shown while a login was awaited
	// seenToGo is set once the console has shown a boot. A link that is down shows nothing, since the old
	// system may still be running behind it.
	seenToGo bool
	// endsRun is set if nothing follows, so that the new system is needed only as proof that the old one has gone.
	endsRun bool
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

// NoteOutage takes the cause of a dial that has failed during a reboot. It returns an error once the time is up.
func (d *Device) NoteOutage(cause string) error {
	if time.Now().Before(d.RedialLimit()) {
		return nil
	}
	return d.reboot.notBack(cause)
}

// GiveUpReboot stops waiting for the device to come back.
func (d *Device) GiveUpReboot() { d.reboot = nil }

func (r *reboot) notBack(cause string) error { return shell.NotBack(r.Command, cause) }

// ResumesReboot reports whether the next Run is of a command that has run already, and whose reboot has
// closed the connection.
func (d *Device) ResumesReboot() bool { return d.reboot != nil && !d.reboot.commandIsOver }

// probeLink tests a silent link during a reboot, and returns the time until the next test. A system that stops
// at once closes no connection, and the new one resets it only when something arrives.
func (d *Device) probeLink() time.Duration {
	r := d.reboot
	if time.Since(r.probed) >= probeInterval {
		r.probed = time.Now()
		if d.o.ProbeLink != nil && time.Since(d.clock.text) >= probeInterval {
			d.link.tracef("# testing the link")
			d.o.ProbeLink()
		}
	}
	return probeInterval - time.Since(r.probed)
}

// afterRebootCommand follows a command that has begun a reboot. result is the command's own.
func (d *Device) afterRebootCommand(c Command, result error) error {
	if result == nil { // The session ends with the system.
		d.owesLogout.Store(false)
	}
	switch {
	case result == nil && (c.Reboots || !c.Final):
		d.reboot.endsRun = c.Final
		return d.finishReboot()
	case c.Final:
		d.reboot = nil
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
		if d.prompt.Latest() != "" || r.heard.IsZero() { // A device may also take a call and close it at once.
			r.heard = time.Now()
		}
		if time.Now().Before(d.RedialLimit()) {
			return ErrRedial
		}
		err = r.notBack(ErrRedial.Error())
	}
	d.reboot = nil
	return err
}

// awaitNewBoot goes round again if it meets the old system, which may offer a login while it shuts down.
func (d *Device) awaitNewBoot(r *reboot) error {
	for {
		if d.shell.HasWorker() {
			if err := d.shell.AwaitRestart(r.Command); err != nil {
				return err
			}
		}
		if r.seenToGo && r.endsRun {
			return nil
		}
		if err := d.logInAfterBoot(); err != nil {
			return err
		}
		if isNew, err := d.isNewSystem(r); err != nil || isNew {
			return err
		}
	}
}

// isNewSystem judges the prompt that a login has reached. Where the answer is no, a worker is running.
func (d *Device) isNewSystem(r *reboot) (bool, error) {
	switch atUBoot, err := d.shell.AtUBoot(); {
	case err != nil:
		return false, err
	case atUBoot && !r.Declared:
		return false, fmt.Errorf("%s failed: the device has stopped at U-Boot's prompt", r.Command)
	case atUBoot, r.seenToGo, r.boot.Certain(), r.OldBoot == "":
		return true, nil
	}
	now, err := d.shell.BootID(r.Command)
	if errors.Is(err, shell.ErrRestarted) {
		return false, nil
	}
	return now != r.OldBoot, err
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

// readBootLine takes a line of a login after a reboot. What follows our keys may be a message of the day.
func (l *login) readBootLine(line string) {
	if r := l.device.reboot; l.keysSent == 0 {
		r.boot = r.boot.With(line)
	}
	shellConsole{l.device}.ShowBoot(line)
}

// duringBoot revises the reading of a line that asks for a key while the device is booting. There the key
// usually stops the boot, so it is pressed only once the device has shown that it waits for it.
func duringBoot(r reading, line string) reading {
	switch {
	case text.InvitesLogin.In(line):
	case text.TimedOffer.In(line):
		r.class = plainText
	default:
		r.delay = rebootSilenceWait
	}
	return r
}
