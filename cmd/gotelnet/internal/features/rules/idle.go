package rules

import (
	"slices"
	"time"
)

// startIdle starts the timer of a rule that waits for idle time. The caller holds the lock.
func (s *Set) startIdle(r *activeRule) {
	s.idle = append(s.idle, r)
	var check func()
	check = func() {
		wait := r.Idle - r.SinceInput()
		s.mu.Lock()
		defer s.mu.Unlock()
		if !slices.Contains(s.idle, r) || r.finished {
			return
		}
		if wait <= 0 {
			s.fire(r)
			wait = r.Idle
		}
		time.AfterFunc(wait, check)
	}
	time.AfterFunc(r.Idle, check)
}
