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
	if err != nil {
		return 0
	}
	return silenceIn(info)
}

// silenceIn returns how long the peer has been silent, if it owes an answer. A peer that has shrunk
// its window answers each retransmission, though it takes no data. It may leave one probe unanswered.
func silenceIn(info *unix.TCPInfo) time.Duration {
	owesAck := info.Unacked > 0 && info.Last_data_sent < info.Last_ack_recv
	if !owesAck && info.Probes < 2 {
		return 0
	}
	return time.Duration(info.Last_ack_recv) * time.Millisecond
}

func unreadInPipe(fd uintptr) int64 {
	n, _ := unix.IoctlGetUint32(int(fd), unix.TIOCINQ) // 0 on failure
	return int64(n)
}
