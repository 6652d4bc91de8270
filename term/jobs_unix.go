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
		signal.Notify(signals, unix.SIGCONT)
	}
	// A shell that hands these down ignored would not notice that this job had stopped.
	if t.inTTY && !cameIgnored(unix.SIGTSTP) {
		signal.Notify(signals, unix.SIGTSTP)
	}
	refusedWrites := make(chan os.Signal, 1)
	if !cameIgnored(unix.SIGTTOU) {
		signal.Notify(refusedWrites, unix.SIGTTOU) // It must be caught before the first write.
	}
	go t.stopForOutput(refusedWrites, done)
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
	if !hasJobControl() || cameIgnored(unix.SIGTSTP) {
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
		case <-time.After(signalWait):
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

// stopForOutput stops a background job that writes to the terminal under "stty tostop". The
// default action would stop it again the moment that it is continued, before it could act on a
// SIGTERM that came with the SIGCONT.
func (t *Terminal) stopForOutput(writes <-chan os.Signal, done <-chan struct{}) {
	for {
		select {
		case <-done:
			return
		case <-writes:
		}
		if !t.leaving.Load() {
			stopBy(unix.Getpid(), unix.SIGSTOP)
		}
		time.Sleep(signalWait) // A SIGTERM may have come with the SIGCONT.
		for len(writes) > 0 {  // A write that is still refused brings another at once.
			<-writes
		}
	}
}

// AllowBackgroundWrites lets the last messages through to a terminal that stops background jobs for writing.
func (t *Terminal) AllowBackgroundWrites() {
	t.leaving.Store(true)
	signal.Ignore(unix.SIGTTOU)
}

// Interrupt ends the process by SIGINT, because a shell stops a loop only if its command dies so.
// It just returns if no shell shares a terminal with the process.
// With wholeJob the rest of the job gets the signal too, as it would have from
// a terminal that was not raw.
func Interrupt(wholeJob bool) {
	tty, err := os.Open("/dev/tty")
	if err != nil {
		return
	}
	_ = tty.Close() // It was opened only to see that there is one.
	if session, _ := unix.Getsid(0); session == unix.Getpid() {
		return
	}
	signal.Reset(unix.SIGINT)
	target := unix.Getpid()
	if wholeJob {
		target = 0
	}
	if !signal.Ignored(unix.SIGINT) && unix.Kill(target, unix.SIGINT) == nil {
		time.Sleep(signalWait) // Another thread may be the one to take it.
	}
}
