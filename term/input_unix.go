//go:build unix

package term

import (
	"errors"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

// source reads stdin so that it can be interrupted. Deadlines and Close do not
// interrupt a read of stdin, O_NONBLOCK would leak to the shell, and on macOS
// only select works on a terminal. So it selects on stdin and a wake pipe.
type source struct {
	wakeRead, wakeWrite *os.File
	wakeFD              int
	terminal            bool
	yields              atomic.Bool
	woken               chan struct{} // holds a token while a byte is in the pipe
}

func newSource() (*source, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	return &source{
		wakeRead: r, wakeWrite: w, wakeFD: descriptor(r), terminal: isTerminal(os.Stdin),
		woken: make(chan struct{}, 1),
	}, nil
}

func (s *source) wake() {
	select {
	case s.woken <- struct{}{}:
		_, _ = s.wakeWrite.Write([]byte{0}) // one byte always fits
	default:
	}
}

func (s *source) read(p []byte) (int, error) {
	for {
		var n int
		woken, err := s.wait()
		if err == nil && woken {
			_, _ = unix.Read(s.wakeFD, p[:1])
			<-s.woken
			return 0, ErrWoken
		}
		if err == nil && s.terminal && (background() || s.yields.Load() && !readsLines()) {
			// The keys are another program's. In the background, reading them would also stop this job.
			time.Sleep(foregroundPoll)
			continue
		}
		if err == nil {
			n, err = unix.Read(unix.Stdin, p)
		}
		switch {
		case err == nil && n > 0:
			return n, nil
		case err == nil, errors.Is(err, unix.EIO): // a terminal that has hung up
			return 0, io.EOF
		case !errors.Is(err, unix.EINTR) && !errors.Is(err, unix.EAGAIN):
			return 0, &os.PathError{Op: "read", Path: "stdin", Err: err}
		}
	}
}

// wait returns once stdin or the wake pipe can be read.
func (s *source) wait() (woken bool, err error) {
	const setSize = 1024
	if s.wakeFD >= setSize { // select cannot take such a descriptor.
		fds := [...]unix.PollFd{
			{Fd: int32(unix.Stdin), Events: unix.POLLIN},
			{Fd: int32(s.wakeFD), Events: unix.POLLIN},
		}
		_, err = unix.Poll(fds[:], -1)
		return fds[1].Revents != 0, err
	}
	var ready unix.FdSet
	ready.Set(unix.Stdin)
	ready.Set(s.wakeFD)
	_, err = unix.Select(s.wakeFD+1, &ready, nil, nil, nil)
	return ready.IsSet(s.wakeFD), err
}

// ready reports whether a read would return within limit.
func (s *source) ready(limit time.Duration) bool {
	var ready unix.FdSet
	ready.Set(unix.Stdin)
	timeout := unix.NsecToTimeval(limit.Nanoseconds())
	n, err := unix.Select(unix.Stdin+1, &ready, nil, nil, &timeout)
	return err == nil && n > 0
}
