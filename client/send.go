package client

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"gotelnet/client/internal/charset"
	"gotelnet/negotiation"
)

// ErrBacklog is returned by Type for keys that it had to drop.
var ErrBacklog = errors.New("the server is not taking input, and 16 MiB of it is waiting")

// inputStages is the state and scratch space of the path from the caller to the
// connection: character set, line ends, pacing, IAC doubling.
type inputStages struct {
	converter         charset.Converter
	afterCR           bool // Write's last byte was CR
	owesNUL           bool // that CR went out, and is bare unless LF comes next
	refused           int  // bytes that came after the end
	warnedUnencodable bool
	stalled           bool // Type has given up waiting
	lineEnds          int  // how many of the input's last bytes are line ends

	// These describe the moment of the last input, if noted is set.
	noted        bool
	lastAt       time.Duration
	receivedThen int64

	lines, wire []byte
}

// Write sends text, as from a pipe. LF and CR LF go as CR LF and a bare CR as
// CR NUL, unless the mode is binary or Config.Enter says otherwise. It waits
// while the server is behind.
func (s *Session) Write(p []byte) (int, error) { return s.writeText(p, never) }

func never() error { return nil }

// writeText is Write, but gives up as soon as stopped returns an error.
func (s *Session) writeText(p []byte, stopped func() error) (int, error) {
	return s.write(p, true, stopped, func(p []byte) []byte {
		in, v := &s.input, s.view.Load()
		p = s.encode(p)
		switch {
		case s.cfg.Enter != "":
			return in.replaceLineEnds(p, s.cfg.Enter)
		case v.mode.binaryOut:
			return p
		}
		return in.networkLineEnds(p)
	})
}

// Send is Write with line ends left as they are, and Enter after p if asked for.
func (s *Session) Send(p []byte, enter bool) error {
	_, err := s.write(p, false, never, func(p []byte) []byte {
		in, v := &s.input, s.view.Load()
		in.lines = append(in.lines[:0], s.encode(p)...)
		if enter {
			in.lines = append(in.lines, v.mode.enter...)
		}
		return in.lines
	})
	return err
}

// SendBytes is Send for bytes that are not text, and so have no character set.
func (s *Session) SendBytes(p []byte) error {
	_, err := s.write(p, false, never, func(p []byte) []byte { return p })
	return err
}

// AwaitRoom waits until Write or Send would not. It returns early as Await does.
func (s *Session) AwaitRoom(ctx context.Context) error {
	return s.Await(ctx, func(*negotiation.Engine) bool { return s.backlog() < maxWritten })
}

func (s *Session) encode(p []byte) []byte {
	in, set := &s.input, s.view.Load().encoding
	p = in.converter.Encode(set, p)
	if in.converter.Replaced() && !in.warnedUnencodable && s.cfg.OnLacking != nil {
		in.warnedUnencodable = true
		s.cfg.OnLacking(set.Name())
	}
	return p
}

// Type sends keys, of which CR is Enter. It never waits long, so that its caller
// can keep reading the keyboard whatever the server does.
func (s *Session) Type(p []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	in := &s.input
	if s.backlog() >= maxTyped {
		if in.stalled || !s.mu.waitFor(typeWait, func() bool { return s.backlog() < maxTyped }) {
			in.stalled = true
			return ErrBacklog
		}
	}
	in.stalled = false
	v := s.view.Load()
	in.lines = appendReplacing(in.lines[:0], s.encode(p), '\r', v.mode.enter)
	s.paceKeys(p, in.lines)
	return s.inputErr()
}

// Stream returns a writer for bytes that must reach the far program unchanged,
// such as a file transfer: no character set, line ends or pacing.
func (s *Session) Stream() io.Writer { return stream{s} }

type stream struct{ s *Session }

func (w stream) Write(p []byte) (int, error) {
	s := w.s
	return s.write(p, false, never, func(p []byte) []byte {
		// A server that ignores the request for binary mode still follows RFC 854.
		if !s.Mode().binaryOut || s.engine.Overdue(negotiation.Local, negotiation.Binary) {
			s.input.lines = appendReplacing(s.input.lines[:0], p, '\r', "\r\x00")
			p = s.input.lines
		}
		s.input.noteTail(p)
		s.transmit(p)
		return nil
	})
}

func (s *Session) write(p []byte, pasted bool, stopped func() error, prepare func([]byte) []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.backlog() >= maxWritten && s.sender.err == nil && stopped() == nil {
		s.mu.changed.Wait()
	}
	if err := stopped(); err != nil {
		return 0, err
	}
	if err := s.inputErr(); err != nil {
		s.input.refused += len(p)
		s.input.noteTail(p)
		return 0, err
	}
	s.pace(prepare(p), pasted)
	return len(p), nil
}

// inputErr returns ErrClosed after a failed write. Wait reports the real cause, after the
// server's last data.
func (s *Session) inputErr() error {
	if s.sender.err != nil {
		return ErrClosed
	}
	return nil
}

func (s *Session) backlog() int { return s.sender.pending + len(s.pacer.queue) }

// transmit is the last stage for user data.
func (s *Session) transmit(p []byte) {
	if len(p) == 0 {
		return
	}
	if !s.raw && bytes.IndexByte(p, byte(negotiation.IAC)) >= 0 {
		s.input.wire = negotiation.AppendData(s.input.wire[:0], p)
		p = s.input.wire
	}
	if s.sender.err == nil {
		s.noteInput()
	}
	s.put(p, fromData)
	s.unwanted = nil
	s.engine.NoteInput()
	s.activity.touch()
}
