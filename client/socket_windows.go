package client

import (
	"errors"
	"syscall"

	"golang.org/x/sys/windows"
)

// From winsock2.h and ws2ipdef.h.
const (
	soDebug     = 0x0001
	soOOBInline = 0x0100
	ipv6TClass  = 39
)

// socket makes the calls that package net lacks.
type socket struct{ raw syscall.RawConn }

func newSocket(raw syscall.RawConn) *socket { return &socket{raw} }

// write leaves all but a waiting, urgent write to the sender's goroutine: an
// overlapped socket has no write that returns when the buffer is full.
func (s *socket) write(p []byte, _, wait bool) (int, error) {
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

// urgentAhead is false because Windows does not report inline urgent data.
// A Synch then skips no output.
func (s *socket) urgentAhead() bool { return false }

func setOption(raw syscall.RawConn, level, name, value int) error {
	var err error
	closed := raw.Control(func(fd uintptr) { err = windows.SetsockoptInt(windows.Handle(fd), level, name, value) })
	return errors.Join(closed, err)
}

// unacknowledged is 0 because Windows does not tell.
func unacknowledged(uintptr) int64 { return 0 }
