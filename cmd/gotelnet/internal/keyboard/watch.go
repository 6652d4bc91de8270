package keyboard

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// Watching says what a Watch does with keys other than the interrupt key.
type Watching uint8

// The bits of Watching.
const (
	KeepKeys    Watching = 0
	DropKeys    Watching = 1 << iota // Keys are discarded.
	AllowEscape                      // the escape key cancels too
	TypeAhead                        // If the task ends within typeAheadWait of an escape key, that key is kept for later.
	ReadPipes                        // stdin counts as the keyboard even if it is no terminal
)

// Watch runs task while it listens to the keyboard. If the user stops it first,
// it cancels task and waits for it. InputEnded needs ReadPipes.
func (k *Keyboard) Watch(ctx context.Context, how Watching, task func(context.Context) error) (Stop, error) {
	if !k.terminal.Interactive() && how&ReadPipes == 0 {
		return NoStop, task(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var taskErr error
	done := make(chan struct{})
	go func() {
		defer k.input.Wake()
		defer close(done)
		defer report.Recover(&taskErr)
		taskErr = task(ctx)
	}()
	stop, err := k.listen(how, done)
	if stop == NoStop && err == nil {
		<-done
		return NoStop, taskErr
	}
	cancel()
	<-done
	return stop, err
}

func (k *Keyboard) listen(how Watching, done <-chan struct{}) (Stop, error) {
	var kept []byte
	defer func() { k.input.Unread(kept) }()
	for len(kept) < maxTypeAhead {
		select {
		case <-done:
			return NoStop, nil
		default:
		}
		p, err := k.read(func(b byte) bool {
			_, _, stop := k.cutAtCancel(how, []byte{b})
			return stop != NoStop
		})
		switch {
		case errors.Is(err, io.EOF) && how&ReadPipes == 0:
			return NoStop, nil
		case errors.Is(err, io.EOF):
			return InputEnded, nil
		case err != nil && !errors.Is(err, term.ErrWoken):
			return NoStop, err
		}
		before, after, stop := k.cutAtCancel(how, p)
		switch {
		case k.passToAsk(before, done):
		case how&DropKeys == 0:
			kept = append(kept, before...)
		default:
			k.dropped.add(before)
		}
		if stop == Escape && how&TypeAhead != 0 && endsSoon(done) {
			kept = append(kept, p[len(before):]...)
			return NoStop, nil
		}
		if stop != NoStop {
			kept = bytes.Clone(after)
			return stop, nil
		}
	}
	return NoStop, nil
}

func endsSoon(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(typeAheadWait):
		return false
	}
}

func (k *Keyboard) cutAtCancel(how Watching, p []byte) (before, after []byte, stop Stop) {
	for i, b := range p {
		switch key := settings.Key(b); {
		case k.isInterrupt(b):
			return p[:i], p[i+1:], Interrupt
		case key == k.EscapeKey() && how&AllowEscape != 0:
			return p[:i], p[i+1:], Escape
		}
	}
	return p, nil, NoStop
}

// AwaitPacing waits until piped input has passed char-delay and line-delay. A person would
// wait for that before pressing the next special key, but a pipe cannot.
func (k *Keyboard) AwaitPacing(c *session.Connection) error {
	if k.terminal.Interactive() || c.Queued() == 0 {
		return nil
	}
	return c.Flush(context.Background())
}
