package link

import (
	"sync"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/report"
)

// catchUp is the time the session gets to read what arrived while the process
// was stopped. A timer that is later than this shows such a stop.
const catchUp = 100 * time.Millisecond

// Timeouts watches --timeout and --idle-timeout on a timer of its own, so they
// hold whatever else is blocked.
type Timeouts struct {
	start   time.Time
	expired chan error

	mu          sync.Mutex
	total, idle time.Duration
	session     *client.Session
	timer       *time.Timer
}

// NewTimeouts starts the clock of the whole run.
func NewTimeouts() *Timeouts { return &Timeouts{start: time.Now(), expired: make(chan error, 1)} }

// Expired yields the error that is to end the run.
func (t *Timeouts) Expired() <-chan error { return t.expired }

// Set replaces both limits; 0 is none. The idle limit needs a session.
func (t *Timeouts) Set(total, idle time.Duration, session *client.Session) {
	t.mu.Lock()
	t.total, t.idle, t.session = total, idle, session
	t.mu.Unlock()
	t.check(false)
}

func (t *Timeouts) check(wasStopped bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.timer != nil {
		t.timer.Stop()
	}
	var left time.Duration
	var err error
	if t.total > 0 {
		left, err = t.total-time.Since(t.start), report.Errorf(report.TimedOut, "timed out after %v (--timeout)", t.total)
	}
	if t.idle > 0 && t.session != nil {
		idleLeft := t.idle - t.session.Idle()
		if wasStopped {
			idleLeft = max(idleLeft, catchUp)
		}
		if err == nil || idleLeft < left {
			left, err = idleLeft, report.Errorf(report.TimedOut, "timed out: no data for %v (--idle-timeout)", t.idle)
		}
	}
	if left > 0 {
		due := time.Now().Add(left)
		t.timer = time.AfterFunc(left, func() { t.check(time.Since(due) > catchUp) })
	} else if err != nil && len(t.expired) == 0 {
		t.expired <- err
	}
}
