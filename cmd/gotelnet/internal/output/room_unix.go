//go:build unix

package output

import "golang.org/x/sys/unix"

// StdoutHasRoom reports whether a write of n bytes to stdout is sure to return at once.
func StdoutHasRoom(n int) bool {
	const pipeBuf = 512 // POSIX promises that a pipe which is ready takes this much.
	stdout := []unix.PollFd{{Fd: int32(unix.Stdout), Events: unix.POLLOUT}}
	_, err := unix.Poll(stdout, 0)
	return err == nil && n <= pipeBuf && stdout[0].Revents == unix.POLLOUT
}
