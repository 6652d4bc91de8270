package sockopt

import "golang.org/x/sys/unix"

func unacknowledged(fd uintptr) int64 {
	n, _ := unix.GetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_NWRITE) // 0 on failure
	return int64(n)
}
