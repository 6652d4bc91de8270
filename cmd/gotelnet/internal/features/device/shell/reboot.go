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
	was := q.awaitsReboot
	q.awaitsReboot = q.shell.worker.RebootReached()
	switch {
	case q.awaitsReboot && (busy || !was):
		q.shell.console.ExpectReboot(q.command.Shown, q.shell.bootID)
		q.shell.console.Alive()
	case was && !q.awaitsReboot:
		q.shell.console.CancelReboot()
	}
}

// afterReboot returns the result of a command that has begun a reboot. err is that of its request.
func (s *Shell) afterReboot(c Command, err error) error {
	w := s.worker
	hasVanished := errors.Is(err, ErrRestarted) || errors.Is(err, io.EOF)
	if err != nil && !hasVanished {
		s.console.CancelReboot()
		return err
	}
	s.goesDown = true
	switch {
	case hasVanished && w.CutShort():
		return text.Rejected{Err: fmt.Errorf("%s failed: the reboot has cut its output short", c.Shown)}
	case hasVanished, worker.KilledByShutdown(w.Status):
		return nil
	}
	return statusError(c.Shown, w.Status)
}

// BootID returns what tells this boot from any other, or "".
func (s *Shell) BootID(purpose string) (id string, err error) {
	err = s.Copy(purpose, func(c worker.Remote) (err error) {
		id, err = c.BootID()
		return err
	})
	return id, err
}

// AwaitRestart types nothing, and waits for a sign that the system has gone. It returns the unfinished
// line, and whether the sign is certain.
func (s *Shell) AwaitRestart(command string) (line string, certain bool, err error) {
	if err := s.awaitSign(command, Forever); !errors.Is(err, ErrRestarted) {
		return "", false, err
	}
	line, certain = s.worker.Unfinished(), s.watcher.booted
	s.worker, s.nested, s.endedBy = nil, 0, "" // The login that follows shows the console again.
	return line, certain, nil
}

// awaitSign returns ErrRestarted, or else nil if the console stays quiet for long enough.
func (s *Shell) awaitSign(command string, patience Quiet) error {
	q := &request{shell: s, command: Command{Shown: command, Out: noiseWriter{s}}, awaitsReboot: true}
	defer func() { q.showNoise(s.worker.Flush()...) }()
	for s.console.Alive(); ; s.console.Alive() {
		seen := s.watcher.sign()
		quiet := [...]Quiet{noSign: patience, somePrompt: min(VeryLong, patience), newPrompt: Long, bootText: AtOnce}[seen]
		output, err := s.console.Await(quiet)
		switch {
		case err != nil:
			return err
		case len(output) == 0 && seen == noSign:
			return nil
		case len(output) > 0:
			q.read(output)
			_ = q.flush() // A noiseWriter cannot fail.
		}
		if len(output) == 0 || s.watcher.booted {
			return ErrRestarted
		}
	}
}
