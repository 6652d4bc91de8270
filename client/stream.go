package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/locate"

	"gotelnet/negotiation"
)

// Stream is a Telnet connection that reads and writes as a [net.Conn] does. Read gives the
// server's data without Telnet commands, and Write sends text as [Session.Write] does.
// Negotiation is answered in the background, up to the first data that is not yet read.
type Stream struct {
	session *Session
	output  net.Conn // a pipe from the session, which also keeps the read deadline
	closed  atomic.Bool
	// writing keeps the pieces of one Write together.
	writing sync.Mutex

	// The session's lock guards these two.
	writeDeadline time.Time
	writeTimer    *time.Timer
}

var _ net.Conn = (*Stream)(nil)

// Open connects to a host by TCP. ctx bounds only the connecting.
// For TLS or a proxy, use [Dialer.Open].
func Open(ctx context.Context, host string, port uint16, cfg Config) (*Stream, error) {
	return new(Dialer).Open(ctx, host, port, cfg)
}

// Open dials a host and starts a session on it. It refuses a bad Config before it dials.
func (d *Dialer) Open(ctx context.Context, host string, port uint16, cfg Config) (*Stream, error) {
	if err := cfg.validate(); err != nil {
		return nil, permanentError{err}
	}
	if cfg.Raw && cfg.Negotiate {
		return nil, permanentError{errRaw}
	}
	if cfg.Locator != nil {
		if err := cfg.Locator.fill(new(negotiation.Profile), locate.Route{}); err != nil {
			return nil, permanentError{err}
		}
	}
	conn, err := d.Dial(ctx, host, port)
	if err != nil {
		return nil, err
	}
	if cfg.Locator != nil {
		_ = cfg.Locator.fill(&cfg.Profile, conn.Route()) // It has been checked.
	}
	reader, writer := net.Pipe()
	s := &Stream{session: NewSession(conn, ignoreErrors{writer}, cfg), output: reader}
	s.session.Start()
	go func() {
		<-s.session.Done()
		_ = writer.Close()
	}()
	return s, nil
}

// ignoreErrors keeps a session going after its reader has closed, so that it can finish sending.
type ignoreErrors struct{ to io.Writer }

func (w ignoreErrors) Write(p []byte) (int, error) {
	_, _ = w.to.Write(p)
	return len(p), nil
}

// Read reads the server's data. It returns io.EOF once the server has closed the connection.
func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.output.Read(p)
	switch {
	case err != nil && s.closed.Load():
		return n, net.ErrClosed
	case errors.Is(err, io.EOF):
		return n, cmp.Or(s.session.Wait(), io.EOF)
	}
	return n, err
}

// Write sends text. It waits while the server is behind, until the write deadline.
func (s *Stream) Write(p []byte) (written int, err error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	for piece := range slices.Chunk(p, chunkSize) {
		if _, err := s.session.writeText(piece, s.writeStopped); err != nil {
			return written, err
		}
		written += len(piece)
	}
	return written, nil
}

// writeStopped returns why a Write may not go on, or nil. The caller holds the session's lock.
func (s *Stream) writeStopped() error {
	switch {
	case s.closed.Load():
		return net.ErrClosed
	case !s.writeDeadline.IsZero() && !time.Now().Before(s.writeDeadline):
		return os.ErrDeadlineExceeded
	}
	return nil
}

// Close ends the connection, and any Read or Write that is waiting. It gives the server up
// to 5 seconds to take what was written, and returns an error if some did not arrive.
func (s *Stream) Close() error {
	if s.closed.Swap(true) {
		return net.ErrClosed
	}
	_ = s.output.Close()
	s.setWriteDeadline(time.Time{}) // This wakes a waiting Write.
	ctx, cancel := context.WithTimeout(context.Background(), closeFlushTimeout)
	defer cancel()
	err := s.session.Flush(ctx)
	_ = s.session.Close()
	if err != nil {
		return fmt.Errorf("some input did not reach the server: %w", err)
	}
	return nil
}

// Wait waits for the connection to end, and returns what [Session.Wait] does.
func (s *Stream) Wait() error { return s.session.Wait() }

// SetDeadline sets both the read and the write deadline.
func (s *Stream) SetDeadline(t time.Time) error {
	return cmp.Or(s.SetReadDeadline(t), s.SetWriteDeadline(t))
}

// SetReadDeadline makes Read fail with os.ErrDeadlineExceeded from t on. The zero time is never.
func (s *Stream) SetReadDeadline(t time.Time) error {
	_ = s.output.SetReadDeadline(t) // It fails only once Read can no longer wait.
	return s.errIfClosed()
}

func (s *Stream) errIfClosed() error {
	if s.closed.Load() {
		return net.ErrClosed
	}
	return nil
}

// SetWriteDeadline makes Write fail with os.ErrDeadlineExceeded from t on. The zero time is never.
func (s *Stream) SetWriteDeadline(t time.Time) error {
	if !s.closed.Load() {
		s.setWriteDeadline(t)
	}
	return s.errIfClosed()
}

func (s *Stream) setWriteDeadline(t time.Time) {
	mu := &s.session.mu
	mu.Lock()
	defer mu.Unlock()
	if s.writeTimer != nil {
		s.writeTimer.Stop()
	}
	s.writeDeadline = t
	if !t.IsZero() {
		s.writeTimer = time.AfterFunc(time.Until(t), mu.wake)
	}
	mu.changed.Broadcast()
}

// LocalAddr returns this end's address.
func (s *Stream) LocalAddr() net.Addr { return s.session.conn.LocalAddr() }

// RemoteAddr returns the address of the server, or of the proxy if there is one.
func (s *Stream) RemoteAddr() net.Addr { return s.session.conn.RemoteAddr() }
