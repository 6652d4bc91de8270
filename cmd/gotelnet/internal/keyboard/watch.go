package keyboard

import (
	"bytes"
	"context"
	"errors"
	"io"

	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// maxTypeAhead is how much a Watch keeps before it leaves keys to the terminal.
const maxTypeAhead = 1 << 20

// Watching says what a Watch does with keys other than the interrupt key.
type Watching uint8

// The bits of Watching.
const (
	KeepKeys    Watching = 0
	DropKeys    Watching = 1 << iota // they were not meant for what comes next
	AllowEscape                      // the escape key cancels too
	ReadPipes                        // stdin counts as the keyboard even if it is no terminal
)

// Watch runs task while it listens to the keyboard. If the interrupt key or
// the escape key comes first, it cancels task, waits for it, and returns
// ErrInterrupt or ErrEscape. With ReadPipes it may return ErrInputEnded.
func (k *Keyboard) Watch(ctx context.Context, how Watching, task func(context.Context) error) error {
	if !k.link.Terminal.Interactive() && how&ReadPipes == 0 {
		return task(ctx)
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
	keyErr := k.listen(how, done)
	if keyErr != nil {
		cancel()
	}
	if <-done; keyErr != nil {
		return keyErr
	}
	return taskErr
}

func (k *Keyboard) listen(how Watching, done <-chan struct{}) error {
	var kept []byte
	defer func() { k.input.Unread(kept) }()
	for len(kept) < maxTypeAhead {
		select {
		case <-done:
			return nil
		default:
		}
		p, err := k.input.Read()
		switch {
		case errors.Is(err, io.EOF) && how&ReadPipes == 0:
			return nil
		case errors.Is(err, io.EOF):
			return ErrInputEnded
		case err != nil && !errors.Is(err, term.ErrWoken):
			return err
		}
		before, after, err := k.cutAtCancel(how, p)
		if how&DropKeys == 0 {
			kept = append(kept, before...)
		}
		if err != nil {
			kept = bytes.Clone(after)
			return err
		}
	}
	return nil
}

func (k *Keyboard) cutAtCancel(how Watching, p []byte) (before, after []byte, err error) {
	for i, b := range p {
		switch key := settings.Key(b); {
		case key == k.link.Settings.Keys[negotiation.KeyInterrupt] && k.link.Terminal.Interactive():
			return p[:i], p[i+1:], ErrInterrupt
		case key == k.EscapeKey() && how&AllowEscape != 0:
			return p[:i], p[i+1:], ErrEscape
		}
	}
	return p, nil, nil
}

// AwaitPacing lets paced input from a pipe go first, because a pipe cannot wait
// for it as a person would.
func (k *Keyboard) AwaitPacing(c *link.Connection) error {
	if k.link.Terminal.Interactive() || c.Queued() == 0 {
		return nil
	}
	return c.Flush(context.Background())
}
