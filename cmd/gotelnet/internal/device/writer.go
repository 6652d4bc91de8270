package device

import (
	"context"
	"io"
)

// writer passes output on. At a terminal another goroutine writes it, so that the keyboard can
// stop a run whose reader is stuck.
type writer struct {
	to           io.Writer
	inBackground bool
	pending      chan error
	queued       []byte
}

func (w *writer) write(ctx context.Context, p []byte) error {
	if !w.inBackground {
		if len(p) == 0 {
			return nil
		}
		_, err := w.to.Write(p)
		return err
	}
	for w.queued = append(w.queued, p...); w.pending != nil || len(w.queued) > 0; {
		if w.pending == nil {
			text, done := w.queued, make(chan error, 1)
			w.queued, w.pending = nil, done
			go func() {
				_, err := w.to.Write(text)
				done <- err
			}()
		}
		select {
		case err := <-w.pending:
			if w.pending = nil; err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
