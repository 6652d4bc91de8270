// Package sockopt makes the socket calls that package net lacks: urgent data,
// writes that do not wait, and the count of unacknowledged bytes.
package sockopt

import (
	"runtime"
	"syscall"
	"time"
)

// Set sets an integer option of the socket.
func (s *Socket) Set(level, name, value int) error { return Set(s.raw, level, name, value) }

// Unacknowledged returns how many bytes the system still holds for the peer. It is 0
// for a closed socket, and wherever CountsUnacknowledged is false.
func (s *Socket) Unacknowledged() (n int64) {
	_ = s.raw.Control(func(fd uintptr) { n = unacknowledged(fd) })
	return n
}

// CountsUnacknowledged is false on systems that do not tell what the peer has acknowledged.
const CountsUnacknowledged = runtime.GOOS != "windows" && runtime.GOOS != "openbsd" && runtime.GOOS != "illumos"

// Unanswered returns how long the peer has sent no acknowledgement, if one is due for data or for a
// probe of its full window. It is 0 if none is due, and on systems other than Linux.
func (s *Socket) Unanswered() (silence time.Duration) {
	_ = s.raw.Control(func(fd uintptr) { silence = unanswered(fd) })
	return silence
}

// UnreadInPipe returns how many of the bytes written to a pipe are still in it. It is 0 on systems
// other than Linux.
func UnreadInPipe(pipe syscall.Conn) (n int64) {
	if raw, err := pipe.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { n = unreadInPipe(fd) })
	}
	return n
}
