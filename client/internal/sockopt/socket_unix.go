//go:build unix

package sockopt

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// Options whose numbers differ between systems.
const (
	Debug            = unix.SO_DEBUG
	IPv6TrafficClass = unix.IPV6_TCLASS
)

// Socket is a connection's socket. One goroutine at a time may write, and one may poll.
// Arguments and results pass through its fields, because a closure for each call would
// allocate.
type Socket struct {
	raw syscall.RawConn

	data         []byte
	urgent, wait bool
	n            int
	err          error
	doWrite      func(fd uintptr) bool

	ahead  bool
	doPoll func(fd uintptr)
}

// New returns the Socket behind raw.
func New(raw syscall.RawConn) *Socket {
	s := &Socket{raw: raw}
	s.doWrite = func(fd uintptr) bool {
		if s.urgent {
			s.n, s.err = unix.SendmsgN(int(fd), s.data, nil, nil, unix.MSG_OOB)
		} else {
			s.n, s.err = unix.Write(int(fd), s.data)
		}
		if s.err != nil && (errors.Is(s.err, unix.EAGAIN) || errors.Is(s.err, unix.EINTR)) {
			s.n, s.err = 0, nil
			return !s.wait
		}
		return true
	}
	s.doPoll = func(fd uintptr) { s.ahead = hasUrgent(int(fd)) }
	return s
}

// Write writes p, as urgent data if asked. Without wait it writes only what the socket takes
// at once.
func (s *Socket) Write(p []byte, urgent, wait bool) (int, error) {
	s.data, s.urgent, s.wait = p, urgent, wait
	if err := s.raw.Write(s.doWrite); err != nil {
		return 0, err
	}
	return max(s.n, 0), os.NewSyscallError("write", s.err)
}

// UrgentAhead reports whether urgent data has arrived and is not yet read.
func (s *Socket) UrgentAhead() bool { return s.raw.Control(s.doPoll) == nil && s.ahead }

// hasUrgent prefers select, because on macOS poll does not report urgent data.
// A failure reads as nothing urgent.
func hasUrgent(fd int) bool {
	const setSize = 1024
	if fd >= setSize {
		fds := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLPRI}}
		_, _ = unix.Poll(fds, 0)
		return fds[0].Revents == unix.POLLPRI
	}
	var exceptional unix.FdSet
	exceptional.Set(fd)
	n, err := unix.Select(fd+1, nil, nil, &exceptional, new(unix.Timeval))
	return err == nil && n > 0
}

// Set sets an integer option.
func Set(raw syscall.RawConn, level, name, value int) error {
	var err error
	closed := raw.Control(func(fd uintptr) { err = unix.SetsockoptInt(int(fd), level, name, value) })
	return errors.Join(closed, err)
}
