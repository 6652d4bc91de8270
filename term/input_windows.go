package term

import (
	"os"
	"sync/atomic"
	"time"
)

// source reads stdin so that it can be interrupted. A read of a pipe cannot be
// cancelled cleanly, so it runs on a goroutine, and a result that comes late
// goes to the next caller.
type source struct {
	// yields has no effect on a console.
	yields atomic.Bool
	keys   *consoleKeys // nil unless stdin is a console
	woken  chan struct{}
	result chan readResult // set while a read is under way
	buf    []byte
}

type readResult struct {
	data []byte
	err  error
}

func newSource() (s *source, err error) {
	s = &source{woken: make(chan struct{}, 1), buf: make([]byte, inputSize)}
	if isTerminal(os.Stdin) {
		s.keys, err = newConsoleKeys()
	}
	return s, err
}

func (s *source) wake() {
	if s.keys != nil {
		s.keys.wake()
		return
	}
	select {
	case s.woken <- struct{}{}:
	default:
	}
}

// ready reports whether a read would return within limit.
func (s *source) ready(limit time.Duration) bool {
	if s.keys != nil {
		return s.keys.ready(limit)
	}
	s.begin()
	select {
	case r := <-s.result:
		s.result <- r
		return true
	case <-time.After(max(limit, 20*time.Millisecond)):
		return false
	}
}

func (s *source) begin() {
	if s.result == nil {
		result := make(chan readResult, 1)
		s.result = result
		go func() {
			n, err := os.Stdin.Read(s.buf)
			result <- readResult{s.buf[:n], err}
		}()
	}
}

func (s *source) read(p []byte) (int, error) {
	if s.keys != nil {
		return s.keys.read(p)
	}
	s.begin()
	select {
	case <-s.woken:
		return 0, ErrWoken
	case r := <-s.result:
		s.result = nil
		return copy(p, r.data), r.err
	}
}
