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

// wake has those who wait look again. The caller must not hold the lock.
func (m *monitor) wake() {
	m.Lock()
	defer m.Unlock()
	m.changed.Broadcast()
}

// waitFor returns when ready is true, or false once limit has passed.
func (m *monitor) waitFor(limit time.Duration, ready func() bool) bool {
	deadline := time.Now().Add(limit)
	defer time.AfterFunc(limit, m.wake).Stop()
	for !ready() && time.Now().Before(deadline) {
		m.changed.Wait()
	}
	return ready()
}
