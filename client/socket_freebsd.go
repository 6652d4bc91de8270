package client

import "golang.org/x/sys/unix"

func unacknowledged(fd uintptr) int64 {
	const fionwrite = 0x40046677                 // sys/filio.h
	n, _ := unix.IoctlGetInt(int(fd), fionwrite) // 0 on failure
	return int64(n)
}
