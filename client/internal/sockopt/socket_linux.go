package sockopt

import (
	"time"

	"golang.org/x/sys/unix"
)

func unacknowledged(fd uintptr) int64 {
	n, _ := unix.IoctlGetUint32(int(fd), unix.SIOCOUTQ) // 0 on failure
	return int64(n)
}

func unanswered(fd uintptr) time.Duration {
	info, err := unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO)
	if err != nil || info.Unacked == 0 && info.Probes < 2 { // A live peer may leave one probe unanswered.
		return 0
	}
	return time.Duration(info.Last_ack_recv) * time.Millisecond
}

func unreadInPipe(fd uintptr) int64 {
	n, _ := unix.IoctlGetUint32(int(fd), unix.TIOCINQ) // 0 on failure
	return int64(n)
}
