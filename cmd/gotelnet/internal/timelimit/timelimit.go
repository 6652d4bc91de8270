// Package timelimit ends a run that has taken too long, or has been idle for too long.
package timelimit

import (
	"sync"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
)

// resumeGrace is how long the session gets to read what arrived while the process was
// suspended. A timer that fires later than this shows that it was.
const resumeGrace = 100 * time.Millisecond

// Limits enforces --timeout and --idle-timeout. It has its own timer, so the limits hold
// even if everything else is blocked.
type Limits struct {
	start   time.Time
	expired chan error

	mu          sync.Mutex
	total, idle time.Duration
	idleTime    func() time.Duration
	timer       *time.Timer
	waiting     string
}

// SetWaiting records why there is no connection, for the error of --timeout.
func (l *Limits) SetWaiting(cause string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.waiting = cause
	if cause != "" {
		l.waiting = "; " + cause
	}
}

// Start starts the clock of the whole run.
func Start() *Limits { return &Limits{start: time.Now(), expired: make(chan error, 1)} }

// Expired yields the error that ends the run.
func (l *Limits) Expired() <-chan error { return l.expired }

// Set replaces both limits; 0 means none. idleTime returns how long the connection has been
// idle, and is nil if there is no connection.
func (l *Limits) Set(total, idle time.Duration, idleTime func() time.Duration) {
	l.mu.Lock()
	l.total, l.idle, l.idleTime = total, idle, idleTime
	l.mu.Unlock()
	l.check(true) // The process may have been suspended since the connection opened.
}

// check ends the run if a limit has passed, and otherwise sets the timer.
// Data may be waiting unread if the process was suspended, so the idle limit then leaves time to read it.
func (l *Limits) check(mayHaveBeenSuspended bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.timer != nil {
		l.timer.Stop()
	}
	var left time.Duration
	var err error
	if l.total > 0 {
		left = l.total - time.Since(l.start)
		err = report.Errorf(report.TimedOut, "timed out after %v (--timeout)%s", l.total, l.waiting)
	}
	if l.idle > 0 && l.idleTime != nil {
		idleLeft := l.idle - l.idleTime()
		if mayHaveBeenSuspended {
			idleLeft = max(idleLeft, resumeGrace)
		}
		if err == nil || idleLeft < left {
			left, err = idleLeft, report.Errorf(report.TimedOut, "timed out: no data for %v (--idle-timeout)", l.idle)
		}
	}
	if left > 0 {
		due := time.Now().Add(left)
		l.timer = time.AfterFunc(left, func() { l.check(time.Since(due) > resumeGrace) })
	} else if err != nil && len(l.expired) == 0 {
		l.expired <- err
	}
}
