package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/report"
)

// superviseProcess is supervise with the signals of this process.
func superviseProcess(inv *cli.Invocation, printer *report.Printer) outcome {
	signals := make(chan os.Signal, 4)
	// Catching SIGPIPE turns it into an error from the write.
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	// Our last message may block, and must not make us unkillable.
	defer signal.Reset(syscall.SIGINT, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	a, err := newApp(ctx, inv, printer)
	if err != nil {
		return outcome{err: err}
	}
	return a.supervise(cancel, signals)
}

// supervise does the work on another goroutine, so that signals and timeouts end the run, with the
// terminal restored, whatever that goroutine is stuck in. cancel ends the app's context.
func (a *app) supervise(cancel context.CancelFunc, signals <-chan os.Signal) outcome {
	defer a.terminal.Close()

	finished := make(chan struct{})
	var result error
	go func() {
		defer close(finished)
		defer report.Recover(&result)
		defer a.stages.files.Close()
		defer a.guests.Close()
		defer a.endSession()
		result = a.work()
	}()
	early := a.awaitAbort(finished, signals)
	if early == nil {
		end := outcome{status: a.status, err: result, failure: a.failures.First()}
		if errors.Is(result, errInterrupted) && !a.scripts.takesKeys() && a.terminal.Interactive() {
			end.interrupt = byRawKey
		}
		return end
	}
	a.terminal.AllowBackgroundWrites()

	wait := cleanupTimeout
	if a.guests.transferring.Load() {
		wait = transferCleanupTimeout
	} else if a.device.Busy() {
		wait += device.LeaveLimit + quitWait
	}
	cancel()
	a.input.Close()
	select {
	case <-finished:
	case <-time.After(wait):
		if c := a.sessions.Connection(); c != nil {
			report.RunWithTimeout(func() { _ = c.Close() }) // a proxy command must not outlive us
		}
	}
	early.failure = a.failures.First()
	return *early
}

// awaitAbort returns how the run is to end early, or nil once it has finished.
func (a *app) awaitAbort(finished <-chan struct{}, signals <-chan os.Signal) *outcome {
	for {
		select {
		case <-finished:
			return nil
		case err := <-a.timeouts.expired:
			return &outcome{err: err}
		case status := <-a.stages.rules.Exit():
			return &outcome{status: status}
		case sig := <-signals:
			fromKeys := sig == syscall.SIGINT || sig == syscall.SIGQUIT
			if sig != syscall.SIGPIPE && (!fromKeys || !a.keyboard.Intercepted()) {
				return &outcome{status: 128 + report.Status(sig.(syscall.Signal)), interrupt: bySignal}
			}
		}
	}
}

// timeouts enforces --timeout and --idle-timeout. It has its own timer, so the limits hold
// even if everything else is blocked.
type timeouts struct {
	start   time.Time
	expired chan error // It yields the error that ends the run.

	mu          sync.Mutex
	total, idle time.Duration
	idleTime    func() time.Duration
	timer       *time.Timer
	waiting     string
}

// setWaiting records why there is no connection, for the error of --timeout.
func (t *timeouts) setWaiting(cause string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.waiting = cause
	if cause != "" {
		t.waiting = "; " + cause
	}
}

// newTimeouts starts the clock of the whole run.
func newTimeouts() *timeouts { return &timeouts{start: time.Now(), expired: make(chan error, 1)} }

// set replaces both limits; 0 means none. idleTime returns how long the connection has been
// idle, and is nil if there is no connection.
func (t *timeouts) set(total, idle time.Duration, idleTime func() time.Duration) {
	t.mu.Lock()
	t.total, t.idle, t.idleTime = total, idle, idleTime
	t.mu.Unlock()
	t.check(true) // The process may have been suspended since the connection opened.
}

// check ends the run if a limit has passed, and otherwise sets the timer.
// Data may be waiting unread if the process was suspended, so the idle limit then leaves time to read it.
func (t *timeouts) check(mayHaveBeenSuspended bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.timer != nil {
		t.timer.Stop()
	}
	var left time.Duration
	var err error
	if t.total > 0 {
		left = t.total - time.Since(t.start)
		err = report.Errorf(report.TimedOut, "timed out after %v (--timeout)%s", t.total, t.waiting)
	}
	if t.idle > 0 && t.idleTime != nil {
		idleLeft := t.idle - t.idleTime()
		if mayHaveBeenSuspended {
			idleLeft = max(idleLeft, resumeGrace)
		}
		if err == nil || idleLeft < left {
			left, err = idleLeft, report.Errorf(report.TimedOut, "timed out: no data for %v (--idle-timeout)", t.idle)
		}
	}
	if left > 0 {
		due := time.Now().Add(left)
		t.timer = time.AfterFunc(left, func() { t.check(time.Since(due) > resumeGrace) })
	} else if err != nil && len(t.expired) == 0 {
		t.expired <- err
	}
}
