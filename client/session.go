package client

import (
	"errors"
	"fmt"
	"io"
	"net"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/client/internal/charset"
	"gotelnet/negotiation"
)

// ErrClosed is returned by Wait after Close, and by input methods once the
// Session has ended.
var ErrClosed = errors.New("connection closed")

// OutputError ends a Session whose writer failed.
type OutputError struct{ Err error }

func (e *OutputError) Error() string { return "cannot write output: " + e.Err.Error() }

func (e *OutputError) Unwrap() error { return e.Err }

// Session is one Telnet connection. Its methods are safe for concurrent use.
//
// One goroutine reads the connection for as long as it lasts. Input is written
// on the caller's goroutine; others run only while bytes are queued.
type Session struct {
	conn *Conn
	raw  bool
	recv *receiver
	view atomic.Pointer[view]

	// mu guards all below, and is never held while waiting for the network.
	mu               monitor
	cfg              Config
	engine           *negotiation.Engine
	input            inputStages
	pacer            pacer
	sender           sender
	choice           encodingChoice
	characterAsked   bool
	unwanted         []negotiation.Option // to decline once each, until input is sent
	keepAlive        *time.Timer
	negotiationTimer *time.Timer
	linkTimer        *time.Timer
	closed           bool
	endedAt          time.Duration
	err              error

	activity activity
	start    sync.Once
	ended    chan struct{} // closed with the connection
	done     chan struct{} // closed when the last output has been written
}

// view is what the data path reads without the lock.
type view struct {
	mode     Mode
	encoding *charset.Set
	onWire   func(sent bool, p []byte)
	sevenBit bool
}

// NewSession takes over conn and will write the server's data to out. Nothing
// is read until Start, so requests made before it come first. With a bad Config the
// Session ends at once, and Wait says why.
func NewSession(conn net.Conn, out io.Writer, cfg Config) *Session {
	s := &Session{conn: adopt(conn), raw: cfg.Raw, done: make(chan struct{}), ended: make(chan struct{})}
	s.mu.init()
	s.activity.init()
	s.sender.init(s.conn, &s.mu, s.spawn)
	s.recv = newReceiver(s, out, cfg.ReadSize)
	s.view.Store(&view{})
	s.engine = negotiation.NewEngine(s.profile(cfg))
	s.Configure(cfg)
	if cfg.Negotiate {
		s.Negotiate((*negotiation.Engine).Open)
	}
	return s
}

// Start begins reading. It does nothing the second time.
func (s *Session) Start() {
	s.start.Do(func() {
		go func() {
			defer close(s.done)
			defer s.endOnPanic()
			s.end(s.recv.run())
		}()
	})
}

// Configure replaces the Config, telling the server what that changes. A bad Config ends the
// Session with nothing more sent, and Wait says why.
func (s *Session) Configure(cfg Config) {
	cfg.Raw = s.raw
	if err := cfg.validate(); err != nil {
		s.end(permanentError{err})
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	interval, linkTimeout := s.cfg.KeepAlive, s.cfg.LinkTimeout
	s.cfg = cfg
	s.engine.Hooks = cfg.Hooks
	s.engine.SetProfile(s.profile(cfg))
	if cfg.KeepAlive != interval {
		s.scheduleKeepAlive()
	}
	if s.linkTimer == nil || cfg.LinkTimeout != linkTimeout {
		s.watchLink()
	}
	s.publish()
	s.syncEngine(fromUser)
	s.sendPaced()
}

func (s *Session) profile(cfg Config) negotiation.Profile {
	p := cfg.Profile
	p.PickCharset = func(offered []string) string {
		name := charset.Pick(offered, cfg.Encoding)
		if name != "" {
			s.choice.set = charset.Find(name) // what is answered is what is used
		}
		return name
	}
	return p
}

// Mode returns the mode in force.
func (s *Session) Mode() Mode { return s.view.Load().mode }

// Done is closed once the Session has ended and written its last output.
func (s *Session) Done() <-chan struct{} { return s.done }

// Wait waits for Done. It returns nil if the server closed the connection, ErrClosed after
// Close, or else what went wrong. After Close it waits a second at most, even if the
// output's Write never returns.
func (s *Session) Wait() error {
	<-s.ended
	select {
	case <-s.done:
	case <-time.After(stuckOutputTimeout):
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Close ends the Session without waiting: queued input is dropped, and a write
// of output may still be under way. Flush first, and Wait after, to avoid both.
func (s *Session) Close() error {
	s.end(ErrClosed)
	s.start.Do(func() { close(s.done) })
	return nil
}

// end closes the connection. Only the first cause is kept.
func (s *Session) end(cause error) {
	s.mu.Lock()
	first := !s.closed
	if first {
		s.closed = true
		s.err = cause
		s.endedAt = s.activity.now()
		s.sender.heldAtEnd = s.conn.unacknowledged()
		s.sender.sentAtEnd = s.conn.sent.Load()
		s.sender.fail(ErrClosed)
		for _, timer := range []*time.Timer{s.keepAlive, s.linkTimer, s.negotiationTimer, s.pacer.timer} {
			if timer != nil {
				timer.Stop()
			}
		}
	}
	s.mu.Unlock()
	if first {
		_ = s.conn.Close() // the cause of the end matters more
		s.recv.gate.close()
		close(s.ended)
	}
}

func (s *Session) spawn(work func()) {
	go func() {
		defer s.endOnPanic()
		work()
	}()
}

// endOnPanic turns a panic into the Session's error, so that the program can restore the
// terminal.
func (s *Session) endOnPanic() {
	if v := recover(); v != nil {
		s.end(fmt.Errorf("internal error: %v\n%s", v, debug.Stack()))
	}
}

// syncEngine brings the mode up to date and sends what the engine has to say.
func (s *Session) syncEngine(from origin) {
	s.declineEarlyOffers()
	s.watchRequests()
	s.refreshMode()
	s.mu.changed.Broadcast()
	if out := s.engine.Output(); !s.raw {
		s.put(out, from)
	}
}

func (s *Session) refreshMode() {
	v := s.view.Load()
	if deriveMode(s.engine, &s.cfg, s.characterAsked) != v.mode || s.encoding() != v.encoding {
		s.publish()
	}
}

func (s *Session) publish() {
	mode := deriveMode(s.engine, &s.cfg, s.characterAsked)
	s.view.Store(&view{mode, s.encoding(), s.cfg.OnWire, s.cfg.SevenBit})
	if s.cfg.OnMode != nil {
		s.cfg.OnMode(mode)
	}
}

func (s *Session) encoding() *charset.Set {
	return s.choice.update(s.cfg.Encoding)
}

// put hands finished wire bytes to the sender.
func (s *Session) put(p []byte, from origin) {
	if len(p) > 0 && s.cfg.OnWire != nil {
		s.cfg.OnWire(true, p)
	}
	s.sender.send(p, from)
}
