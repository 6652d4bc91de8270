//go:build unix

package term

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"time"

	"gotelnet/term/internal/vt"

	"golang.org/x/sys/unix"
)

// watch handles resizes and job control until the function it returns is called.
func (t *Terminal) watch() (stop func()) {
	signals, done := make(chan os.Signal, 4), make(chan struct{})
	signal.Notify(signals, unix.SIGWINCH)
	if t.inTTY {
		signal.Notify(signals, unix.SIGTSTP, unix.SIGCONT)
	}
	go func() {
		for {
			select {
			case <-done:
				return
			case sig := <-signals:
				t.onSignal(sig)
			}
		}
	}()
	return func() { close(done) }
}

func (t *Terminal) onSignal(sig os.Signal) {
	switch {
	case sig == unix.SIGWINCH:
		t.resized()
	case sig == unix.SIGTSTP && hasJobControl():
		// Once Go has caught SIGTSTP, it cannot give it its default action back.
		t.lend(vt.ForShell, func() { stopBy(unix.Getpid(), unix.SIGSTOP) })
	case sig == unix.SIGCONT:
		t.continued()
	}
}

// Suspend stops the job, with the terminal restored, until it is resumed.
func (t *Terminal) Suspend() error {
	if !hasJobControl() {
		return errors.New("cannot suspend: there is no shell with job control to return to")
	}
	t.lend(vt.ForShell, func() { stopBy(0, unix.SIGTSTP) })
	return nil
}

// stopBy sends a stop signal and waits to be continued. The wait has a limit,
// because the signal may be ignored.
func stopBy(pid int, sig unix.Signal) {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, unix.SIGCONT)
	defer signal.Stop(resumed)
	if unix.Kill(pid, sig) == nil {
		select {
		case <-resumed:
		case <-time.After(time.Second):
		}
	}
}

// hasJobControl is false in the session leader's own process group, which no
// shell would resume.
func hasJobControl() bool {
	session, err := unix.Getsid(0)
	return err == nil && session != ownGroup()
}

// continued sets raw mode again after SIGCONT, because the shell has set its own modes
// meanwhile.
func (t *Terminal) continued() {
	_ = t.change(func() {
		if t.saved != nil && !background() {
			_, _ = t.enterRaw() // the modes to restore are those saved before
		}
	})
}

// background reports whether stdin is a terminal that belongs to another job.
func background() bool {
	group, err := foregroundGroup()
	return err == nil && group != ownGroup()
}

var ownGroup = sync.OnceValue(func() int {
	group, _ := unix.Getpgid(0) // it cannot fail for the caller
	return group
})
