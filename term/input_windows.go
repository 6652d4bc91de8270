package term

import (
	"os"
	"time"
	"unicode/utf16"

	"golang.org/x/sys/windows"
)

// source reads stdin so that it can be interrupted. A console read cannot be
// cancelled cleanly, so it runs on a goroutine, and a result that comes late
// goes to the next caller.
type source struct {
	console bool
	woken   chan struct{}
	result  chan readResult // set while a read is under way
	buf     []byte
	high    []uint16 // the first half of a surrogate pair
}

type readResult struct {
	data []byte
	err  error
}

func newSource() (*source, error) {
	return &source{console: isTerminal(os.Stdin), woken: make(chan struct{}, 1), buf: make([]byte, inputSize)}, nil
}

func (s *source) wake() {
	select {
	case s.woken <- struct{}{}:
	default:
	}
}

// ready reports whether a read would return within limit.
func (s *source) ready(limit time.Duration) bool {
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
		go func() { result <- s.readOnce() }()
	}
}

func (s *source) read(p []byte) (int, error) {
	s.begin()
	select {
	case <-s.woken:
		return 0, ErrWoken
	case r := <-s.result:
		s.result = nil
		return copy(p, r.data), r.err
	}
}

func (s *source) readOnce() readResult {
	if !s.console {
		n, err := os.Stdin.Read(s.buf)
		return readResult{s.buf[:n], err}
	}
	// os.Stdin would turn Ctrl-Z into the end of input.
	var units [1024]uint16
	var n uint32
	if err := windows.ReadConsole(windows.Handle(descriptor(os.Stdin)), &units[0], uint32(len(units)), &n, nil); err != nil {
		return readResult{err: err}
	}
	text := append(s.high, units[:n]...)
	s.high = nil
	if last := len(text) - 1; last >= 0 && text[last]&0xFC00 == 0xD800 {
		text, s.high = text[:last], text[last:]
	}
	return readResult{data: []byte(string(utf16.Decode(text)))}
}
