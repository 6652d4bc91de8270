package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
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
	if a.device.OwesLogout() {
		wait += device.LogoutLimit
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
		case err := <-a.timeouts.Expired():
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
