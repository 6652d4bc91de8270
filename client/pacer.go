package client

import (
	"bytes"
	"time"
	"unicode/utf8"
)

// pacer holds input for consoles that lose what comes too fast.
// The Session's lock guards it.
type pacer struct {
	queue []byte
	timer *time.Timer // set during the pause after a piece
	held  bool

	// The rest serves Config.OnPastedLine.
	pasting  bool      // The queue holds a paste.
	pastedAt time.Time // when the last of it was given
	line     []byte    // what has been sent of the current line
	lines    int       // how many have been sent, so that a late proceed for an earlier one is ignored
	awaiting bool      // proceed has not been called for the last line.
	asked    bool      // The server has answered that line with a question.
}

// Queued returns how many bytes wait for Config.CharDelay, LineDelay or OnPastedLine.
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
	s.pacer.awaiting, s.pacer.line = false, nil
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

// ExpectAnswer says that the server has asked a question after the last line that Config.OnPastedLine was told of.
// Until the paste proceeds, a line that is given to Type is the answer, and goes ahead of what is queued.
func (s *Session) ExpectAnswer() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pacer.asked = true
}

func (p *pacer) stop() {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
}

// paceKeys is pace for input from a keyboard. One key never waits behind a paste.
func (s *Session) paceKeys(keys, p []byte) {
	q := &s.pacer
	if s.cfg.OnPastedLine == nil { // The plain path does without the clock.
		s.pace(p, false)
		return
	}
	isSequence := len(keys) > 0 && len(keys) <= longestKey && keys[0] == '\x1b' && bytes.IndexByte(keys, '\r') < 0
	isApart := time.Since(q.pastedAt) > pasteGap
	isKey := isApart && (utf8.RuneCount(keys) == 1 || isSequence)
	isOneLine := !bytes.ContainsAny(keys[:max(len(keys)-1, 0)], "\r\n")
	isAnswer := isApart && isOneLine && q.asked && q.awaiting
	isReport := isSequence && keys[len(keys)-1] == 'R' // A terminal gives the cursor's position at once.
	if (isKey || isAnswer || isReport) && q.pasting && len(q.queue) > 0 || isReport && q.awaiting {
		s.transmit(p)
		return
	}
	if len(q.queue) == 0 && (time.Since(q.pastedAt) > newPasteAfter || isApart && q.asked) {
		q.awaiting, q.line = false, nil
	}
	s.pace(p, !isKey)
}

func (s *Session) pace(p []byte, pasted bool) {
	s.input.noteTail(p)
	pasted = pasted && s.cfg.OnPastedLine != nil
	if pasted {
		s.pacer.pastedAt = time.Now()
	}
	s.pacer.pasting = pasted || s.pacer.pasting && len(s.pacer.queue) > 0
	if len(s.pacer.queue) == 0 && !pasted && s.cfg.CharDelay <= 0 && s.cfg.LineDelay <= 0 {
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
	pasting := s.pacer.pasting && s.cfg.OnPastedLine != nil
	if len(q) == 0 || pasting && s.pacer.awaiting || s.pacer.timer != nil || s.pacer.held || s.sender.err != nil {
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
	if pasting {
		s.notePasted(q[:n])
	}
	s.transmit(q[:n])
	s.pacer.queue = q[n:]
	s.mu.changed.Broadcast()
	s.after(&s.pacer.timer, delay, s.sendPaced)
}

// notePasted makes the rest of a paste wait, if a piece ends a line.
func (s *Session) notePasted(piece []byte) {
	q := &s.pacer
	q.line = append(q.line, piece[:min(len(piece), maxPastedLine-len(q.line))]...)
	if !bytes.ContainsAny(piece, "\r\n") {
		return
	}
	q.lines++
	line, number := string(bytes.TrimRight(q.line, "\r\n\x00")), q.lines
	q.line = q.line[:0]
	q.awaiting, q.asked = true, false
	s.cfg.OnPastedLine(line, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		q.awaiting = q.awaiting && q.lines != number
		s.sendPaced()
	})
}
