package client

import (
	"bytes"
	"time"
)

// pacer holds input for consoles that lose what comes too fast.
// The Session's lock guards it.
type pacer struct {
	queue []byte
	timer *time.Timer // set during the pause after a piece
	held  bool
}

// Queued returns how many bytes wait for Config.CharDelay or Config.LineDelay.
func (s *Session) Queued() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.pacer.queue)
}

// Drop discards the bytes that Queued counts and returns their number.
// What is sent next goes at once.
func (s *Session) Drop() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := len(s.pacer.queue)
	s.pacer.queue = nil
	s.pacer.stop()
	s.mu.changed.Broadcast()
	return n
}

// Hold stops the bytes that Queued counts from going, or lets them go again.
func (s *Session) Hold(on bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pacer.held = on
	s.sendPaced()
}

func (p *pacer) stop() {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
}

func (s *Session) pace(p []byte) {
	s.input.noteTail(p)
	if len(s.pacer.queue) == 0 && s.cfg.CharDelay <= 0 && s.cfg.LineDelay <= 0 {
		s.transmit(p)
		return
	}
	s.pacer.queue = append(s.pacer.queue, p...)
	s.sendPaced()
}

// sendPaced sends one byte or one line, if it is time, and starts the pause
// after it. A two-byte line end stays in one piece.
func (s *Session) sendPaced() {
	q := s.pacer.queue
	if len(q) == 0 || s.pacer.timer != nil || s.pacer.held || s.sender.err != nil {
		return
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
	s.after(&s.pacer.timer, delay, s.sendPaced)
}
