package app

import (
	"sync"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
)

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
