package client

import (
	"bytes"
	"time"
)

// pacer holds input for consoles that lose what comes too fast.
// The Session's lock guards it.
type pacer struct {
	queue   []byte
	running bool
}

// Queued returns how many bytes wait for Config.CharDelay or Config.LineDelay.
func (s *Session) Queued() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.pacer.queue)
}

// Drop discards the bytes that Queued counts and returns their number.
func (s *Session) Drop() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := len(s.pacer.queue)
	s.pacer.queue = nil
	s.mu.changed.Broadcast()
	return n
}

func (s *Session) pace(p []byte) {
	if !s.pacer.running && s.cfg.CharDelay <= 0 && s.cfg.LineDelay <= 0 {
		s.transmit(p)
		return
	}
	s.pacer.queue = append(s.pacer.queue, p...)
	if !s.pacer.running && len(p) > 0 {
		s.pacer.running = true
		s.spawn(s.runPacer)
	}
}

func (s *Session) runPacer() {
	for {
		delay, sent := s.sendPaced()
		if !sent {
			return
		}
		select {
		case <-time.After(delay):
		case <-s.stop:
			return
		}
	}
}

// sendPaced sends one byte or one line and returns the pause that is due.
// A two-byte line end stays in one piece.
func (s *Session) sendPaced() (delay time.Duration, sent bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	q := s.pacer.queue
	if len(q) == 0 {
		s.pacer = pacer{}
		return 0, false
	}
	n, delay := len(q), s.cfg.CharDelay
	if delay > 0 {
		n = 1
	}
	if i := bytes.IndexAny(q[:n], "\r\n"); i >= 0 {
		n, delay = i+1, delay+s.cfg.LineDelay
		if q[i] == '\r' && n < len(q) && (q[n] == '\n' || q[n] == 0) {
			n++
		}
	}
	s.transmit(q[:n])
	s.pacer.queue = q[n:]
	s.mu.changed.Broadcast()
	return delay, true
}
