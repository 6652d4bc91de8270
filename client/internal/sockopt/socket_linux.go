package sockopt

import "golang.org/x/sys/unix"

func unacknowledged(fd uintptr) int64 {
	n, _ := unix.IoctlGetUint32(int(fd), unix.SIOCOUTQ) // 0 on failure
	return int64(n)
}
