package client

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"gotelnet/client/internal/charset"
	"gotelnet/negotiation"
)

// receiver is the path from the connection to the output:
// inflate, decode, CR NUL, character set. Only its goroutine touches the
// fields, except the gate and the atomics.
type receiver struct {
	s   *Session
	out io.Writer

	buf        []byte
	unread     []byte // the part of buf that is not yet decoded
	readErr    error
	urgent     bool          // a Synch's urgent data lies beyond buf
	synchUntil time.Duration // data is skipped until a Data Mark, or else this time
	progress   bool          // data has come, or a pause, since the last command

	decoder   negotiation.Decoder
	replying  bool // the engine holds replies
	afterCR   bool
	converter charset.Converter

	gate         gate
	discardUntil atomic.Int64 // on the activity clock; 0 for never
	packed       atomic.Int64
	unpacked     atomic.Int64
}

func newReceiver(s *Session, out io.Writer, size int) *receiver {
	r := &receiver{s: s, out: out, buf: make([]byte, cmp.Or(size, defaultReadSize))}
	r.gate.mu.init()
	return r
}

// run returns nil when the server closes the connection.
func (r *receiver) run() error {
	for r.fill() {
		if err := r.useUnread(); err != nil {
			return err
		}
	}
	if err := r.write(r.converter.Flush()); err != nil {
		return err
	}
	if !errors.Is(r.readErr, io.EOF) {
		return r.readErr
	}
	// A write that meets a reset takes the error, and leaves the read an EOF.
	r.s.mu.Lock()
	defer r.s.mu.Unlock()
	r.s.mu.waitFor(lastWriteWait, func() bool { return !r.s.sender.draining })
	if isReset(r.s.sender.err) {
		return r.s.sender.err
	}
	return nil
}

func (r *receiver) useUnread() error {
	p := r.unread
	r.unread = nil
	if r.s.raw {
		return r.deliver(p)
	}
	rest, compressed, err := r.decode(p, false)
	if !compressed {
		return err
	}
	r.unread = rest
	return r.inflate()
}

// fill reports whether there are unread bytes, waiting for some if need be.
func (r *receiver) fill() bool {
	for len(r.unread) == 0 && r.readErr == nil {
		r.s.activity.listen()
		var n int
		n, r.readErr = r.s.conn.Read(r.buf)
		r.progress = r.progress || r.s.activity.quiet() > negotiationTimeout
		r.s.activity.hear(n)
		r.unread = r.buf[:n]
		v := r.s.view.Load()
		// The echo of one key is not worth a system call to see whether to skip it.
		key := n == 1 && r.buf[0] < utf8.RuneSelf && r.synchUntil == 0
		r.urgent = v.mode.Telnet && !key && r.s.conn.urgentAhead()
		if r.urgent {
			r.synchUntil = r.s.activity.now() + maxDiscard
		}
		if v.onWire != nil && n > 0 {
			v.onWire(false, r.unread)
		}
	}
	return len(r.unread) > 0
}

// decode works through p. It stops early, with the rest, where compression starts.
func (r *receiver) decode(p []byte, inflated bool) (rest []byte, compressed bool, err error) {
	defer r.reply()
	for len(p) > 0 {
		var ev negotiation.Event
		ev, p = r.decoder.Next(p)
		switch ev.Kind {
		case negotiation.EventNone:
		case negotiation.EventData:
			r.reply()
			r.progress = true
			if r.skipping() || r.discarding() {
				continue
			}
			if err := r.deliver(ev.Data); err != nil {
				return nil, false, err
			}
		default:
			compressing, full := r.handle(ev)
			if compressing && !inflated {
				return p, true, nil
			}
			if full {
				r.reply()
			}
		}
	}
	return nil, false, nil
}

func (r *receiver) handle(ev negotiation.Event) (compressing, full bool) {
	s := r.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.progress {
		r.progress = false
		s.engine.NoteProgress()
	}
	if ev.Command == negotiation.DM && !r.urgent {
		r.synchUntil = 0
	}
	s.engine.Handle(ev)
	r.replying = true
	if !s.engine.AwaitingMark() {
		r.discardUntil.Store(0)
	}
	return s.engine.Compressing(), s.engine.Buffered() >= replyBatch
}

// reply sends the engine's answers. If the server will not read them, it stops
// reading the server, which keeps the queue bounded.
func (r *receiver) reply() {
	if !r.replying {
		return
	}
	r.replying = false
	s := r.s
	s.mu.Lock()
	defer s.mu.Unlock()
	s.syncEngine(fromEngine)
	for s.sender.replies > maxReplies {
		s.mu.changed.Wait()
	}
}

func (r *receiver) skipping() bool { return r.synchUntil != 0 && r.s.activity.now() < r.synchUntil }

func (r *receiver) discarding() bool {
	until := r.discardUntil.Load()
	return until != 0 && int64(r.s.activity.now()) < until
}

func (r *receiver) deliver(p []byte) error {
	diverted, open := r.gate.enter(&r.s.activity)
	if !open {
		return ErrClosed
	}
	defer r.gate.leave()
	v := r.s.view.Load()
	if v.sevenBit && diverted == nil {
		for i := range p {
			p[i] &= 0x7F
		}
	}
	if v.mode.BinaryIn {
		r.afterCR = false
	} else {
		p = r.dropNULAfterCR(p)
	}
	if diverted != nil {
		// What a program that has ended leaves unread belongs to the output.
		n, _ := diverted.Write(p)
		p = p[n:]
	}
	return r.write(r.converter.Decode(v.encoding, p))
}

func (r *receiver) write(p []byte) error {
	if len(p) > 0 {
		if _, err := r.out.Write(p); err != nil {
			return &OutputError{err}
		}
	}
	return nil
}

// dropNULAfterCR turns CR NUL into CR (RFC 854), in place. p is not empty.
func (r *receiver) dropNULAfterCR(p []byte) []byte {
	afterCR := r.afterCR
	r.afterCR = p[len(p)-1] == '\r'
	kept := bytes.IndexByte(p, 0)
	if kept < 0 {
		return p
	}
	if kept > 0 {
		afterCR = p[kept-1] == '\r'
	}
	for _, b := range p[kept:] {
		if b != 0 || !afterCR {
			p[kept] = b
			kept++
		}
		afterCR = b == '\r'
	}
	return p[:kept]
}
