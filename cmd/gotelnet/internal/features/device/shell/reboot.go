package shell

import (
	"errors"
	"fmt"
	"io"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
)

// NotBack returns the failure of a reboot that has run out of time.
func NotBack(command, cause string) error {
	return report.Errorf(report.TimedOut, "timed out: the device has not come back after %s; %s", command, cause).
		WithHint("For a slow boot, raise --expect-timeout.")
}

// prepareReboot comes before a command that may restart the system.
func (s *Shell) prepareReboot(purpose string) error {
	return s.Copy(purpose, func(c worker.Remote) (err error) {
		if s.bootID, err = c.BootID(); err != nil {
			return err
		}
		return c.PrepareAnnouncements()
	})
}

// followReboot keeps up with what the far end says of a reboot. busy is set if the command has just printed.
func (q *request) followReboot(busy bool) {
	if _, isWatching := q.command.Out.(noiseWriter); q.internal || isWatching {
		return
	}
	s, was := q.shell, q.awaitsReboot
	q.awaitsReboot = s.worker.RebootReached() || q.command.Reboots && s.worker.AllSent()
	switch {
	case q.awaitsReboot && (busy || !was):
		s.console.ExpectReboot(Reboot{Command: q.command.Shown, OldBoot: s.bootID, Declared: q.command.Reboots})
		s.console.Alive()
	case was && !q.awaitsReboot:
		s.console.CancelReboot()
	}
}

// afterReboot returns the result of a command that has begun a reboot. err is that of its request.
func (s *Shell) afterReboot(c Command, err error) error {
	w := s.worker
	hasVanished := errors.Is(err, ErrRestarted) || errors.Is(err, io.EOF)
	switch {
	case hasVanished && w.CutShort():
		err = text.Rejected{Err: fmt.Errorf("%s failed: the reboot has cut its output short", c.Shown)}
	case hasVanished:
		err = nil
	case err != nil:
		s.console.CancelReboot()
		return err
	case !w.RebootReached() && w.Status != 0: // Only the user has said that it reboots.
		if status := w.Status; !worker.KilledByShutdown(status) || s.workerSurvives(c.Shown) {
			s.console.CancelReboot()
			return s.commandError(c, status)
		}
	case !worker.KilledByShutdown(w.Status):
		err = s.commandError(c, w.Status)
	}
	s.goesDown = true
	return err
}

// workerSurvives reports whether the signal that has ended a command was meant for that alone. A shutdown
// would end the worker too.
func (s *Shell) workerSurvives(command string) bool {
	if s.awaitSign(command, Long) != nil || s.worker.Gone {
		return false
	}
	_, err := s.BootID(command)
	return err == nil
}

// BootID returns what tells this boot from any other, or "".
func (s *Shell) BootID(purpose string) (id string, err error) {
	err = s.Copy(purpose, func(c worker.Remote) (err error) {
		id, err = c.BootID()
		return err
	})
	return id, err
}

// AwaitRestart types nothing, and waits for a sign that the system has gone.
func (s *Shell) AwaitRestart(command string) error {
	switch err := s.awaitSign(command, Forever); {
	case errors.Is(err, ErrTimeUp):
		return NotBack(command, "it has not restarted")
	case !errors.Is(err, ErrRestarted):
		return err
	}
	s.console.Restarted(s.worker.Unfinished(), s.watcher.sign() >= booting)
	s.Forget() // The login that follows shows the console again.
	return nil
}

// awaitSign returns ErrRestarted, or else nil if the console stays quiet for long enough.
func (s *Shell) awaitSign(command string, patience Quiet) error {
	q := &request{shell: s, command: Command{Shown: command, Out: noiseWriter{s}}, awaitsReboot: true}
	defer func() { q.showNoise(s.worker.Flush()...) }()
	for s.console.Alive(); s.watcher.sign() < booting; s.console.Alive() {
		seen := s.watcher.sign()
		output, err := s.console.Await(min(seen.patience(true), patience))
		switch {
		case err != nil:
			return err
		case len(output) == 0 && seen == noSign:
			return nil
		case len(output) == 0:
			return ErrRestarted
		}
		q.read(output)
		_ = q.flush() // A noiseWriter cannot fail.
	}
	return ErrRestarted
}
