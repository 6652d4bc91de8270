package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/output"
)

// Port is the connection to the device.
type Port interface {
	// Send sends text, and then Enter if asked.
	Send(text []byte, enter bool) error
	// AwaitPacing waits for input that is held back by a delay.
	AwaitPacing(context.Context) error
	// Drop discards such input, and returns how many bytes it had.
	Drop() int
	// FirstByteDelay is how long the server took to send anything, or 0 if it has not.
	FirstByteDelay() time.Duration
	// Done is closed when the connection has ended.
	Done() <-chan struct{}
}

// keys are something to type, and why. Every key has a reason: the user wrote it, the user allowed
// it, or it is known to be harmless at this point.
type keys struct {
	text   string
	enter  bool
	reason string
	secret string // If set, it stands for text in the trace.
}

// link is the one way to and from the device. It measures the round trip, and writes the trace.
type link struct {
	port   Port
	input  *expect.Buffer
	pauses *output.Pauses
	trace  func(line string) // It may be nil.

	ctx    context.Context
	pause  func() (resumed bool) // See resumable.
	stop   func()
	reader *expect.Reader
	unread []byte // output that has been taken and put back

	enter enterKind

	roundTrip  time.Duration
	sentAt     time.Time // when the last key went, if nothing has answered it yet
	lastTraced time.Time
}

// resumable makes work into a task that can be run again after its context has ended it, as when the
// user opens the prompt. The work goes on from where it was.
func (l *link) resumable(work func() error) func(context.Context) error {
	var result error
	var proceed func() (struct{}, bool)
	return func(ctx context.Context) error {
		if proceed == nil {
			l.abandon()
			proceed, l.stop = iter.Pull(func(yield func(struct{}) bool) {
				l.pause = func() bool { return yield(struct{}{}) }
				result = work()
			})
		}
		l.ctx = ctx
		l.reader = l.input.Open()
		defer l.reader.Close()
		if _, paused := proceed(); paused {
			return ctx.Err()
		}
		return result
	}
}

// abandon ends work that has been paused and will not be resumed.
func (l *link) abandon() {
	if l.stop != nil {
		l.stop()
	}
}

// retry runs f, and again after each pause that has cut it short.
func (l *link) retry(f func(context.Context) error) error {
	for {
		if err := f(l.ctx); l.ctx.Err() == nil || err == nil || !l.pause() {
			return err
		}
	}
}

func (l *link) isClosed() bool {
	select {
	case <-l.port.Done():
		return true
	default:
		return false
	}
}

// send is the one place that types.
func (l *link) send(k keys) error {
	if l.trace != nil {
		l.traceKeys(k)
	}
	// A close is reported after the device's last output has been read.
	if err := l.transmit(k); err != nil && !errors.Is(err, client.ErrClosed) {
		return err
	}
	err := l.retry(l.port.AwaitPacing) // Our own delays are not the device's silence.
	l.sentAt = time.Now()
	return err
}

// errResumed tells the caller of take that time has passed in which the device could not be heard.
var errResumed = errors.New("resumed")

// take returns some output, or none once limit has passed. It returns io.EOF at the end.
func (l *link) take(limit time.Duration) ([]byte, error) {
	if data := l.unread; len(data) > 0 {
		l.unread = nil
		return data, nil
	}
	data, err := l.reader.Take(l.ctx, limit, l.port.Done())
	if err != nil && l.ctx.Err() != nil && l.pause() {
		return nil, errResumed
	}
	if l.trace != nil && len(data) > 0 {
		l.tracePause()
		l.trace(fmt.Sprintf("device: %q", data))
	}
	return data, err
}

// noteAnswer measures the round trip, if this is the first answer to the last key. A quicker answer
// lowers it only by half, because that answer may have been to an earlier key.
func (l *link) noteAnswer() {
	if !l.sentAt.IsZero() {
		l.roundTrip = min(max(time.Since(l.sentAt), l.roundTrip/2), maxRoundTrip)
		l.sentAt = time.Time{}
	}
}

// guessRoundTrip reports whether it has made a first guess. A console server negotiates at once, so a delay
// in that shows a slow link even if the console is silent.
func (l *link) guessRoundTrip() bool {
	delay := l.port.FirstByteDelay()
	if l.roundTrip > 0 || delay == 0 || delay > maxRoundTrip {
		return false
	}
	l.roundTrip = delay
	return true
}

// write passes output on. If that may take long, another goroutine does the writing, so that a run whose
// reader is stuck can still be stopped.
func (l *link) write(to io.Writer, p []byte) error {
	if len(p) == 0 {
		return nil
	}
	if quick, ok := to.(interface{ HasRoom(int) bool }); ok && quick.HasRoom(len(p)) {
		_, err := to.Write(p)
		return err
	}
	l.pauses.Begin()
	defer l.pauses.End()
	written := make(chan error, 1)
	go func() {
		_, err := to.Write(p)
		written <- err
	}()
	return l.retry(func(ctx context.Context) error {
		select {
		case err := <-written:
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	})
}

// The trace has the format of the transcripts in testdata, with each decision as a comment.

func (l *link) tracef(format string, args ...any) {
	if l.trace != nil {
		l.trace(fmt.Sprintf(format, args...))
	}
}

func (l *link) traceKeys(k keys) {
	words := fmt.Sprintf("%q", k.text)
	if k.secret != "" {
		words = k.secret
	}
	if k.enter {
		words += ` "\r"`
	}
	l.trace("# typing " + k.reason)
	l.trace("keys: " + words)
	l.lastTraced = time.Now()
}

func (l *link) tracePause() {
	if pause := time.Since(l.lastTraced).Round(time.Millisecond); pause > 0 {
		l.tracef("pause: %v", pause)
	}
	l.lastTraced = time.Now()
}
