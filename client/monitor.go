package client

import (
	"sync"
	"time"
)

// monitor is a mutex whose holder can wait for a condition.
type monitor struct {
	sync.Mutex
	changed sync.Cond
}

func (m *monitor) init() { m.changed.L = m }

// waitFor returns when ready is true, or false once limit has passed.
func (m *monitor) waitFor(limit time.Duration, ready func() bool) bool {
	if ready() {
		return true
	}
	deadline := time.Now().Add(limit)
	defer time.AfterFunc(limit, func() {
		m.Lock()
		defer m.Unlock()
		m.changed.Broadcast()
	}).Stop()
	for !ready() && time.Now().Before(deadline) {
		m.changed.Wait()
	}
	return ready()
}
