package sockopt

import (
	"errors"
	"syscall"

	"golang.org/x/sys/windows"
)

// From winsock2.h and ws2ipdef.h.
const (
	Debug            = 0x0001
	IPv6TrafficClass = 39
)

// Socket is a connection's socket.
type Socket struct{ raw syscall.RawConn }

// New returns the Socket behind raw.
func New(raw syscall.RawConn) *Socket { return &Socket{raw} }

// Write sends urgent data, and writes nothing unless it may wait. An overlapped socket has no
// write that returns when the buffer is full.
func (s *Socket) Write(p []byte, _, wait bool) (int, error) {
	if !wait {
		return 0, nil
	}
	var n uint32
	var err error
	closed := s.raw.Control(func(fd uintptr) {
		buf := windows.WSABuf{Len: uint32(len(p)), Buf: &p[0]}
		err = windows.WSASend(windows.Handle(fd), &buf, 1, &n, windows.MSG_OOB, nil, nil)
	})
	return int(n), errors.Join(closed, err)
}

// UrgentAhead is false because Windows does not report inline urgent data.
// A Synch then skips no output.
func (s *Socket) UrgentAhead() bool { return false }

// Set sets an integer option.
func Set(raw syscall.RawConn, level, name, value int) error {
	var err error
	closed := raw.Control(func(fd uintptr) { err = windows.SetsockoptInt(windows.Handle(fd), level, name, value) })
	return errors.Join(closed, err)
}

// unacknowledged is 0 because Windows does not tell.
func unacknowledged(uintptr) int64 { return 0 }
