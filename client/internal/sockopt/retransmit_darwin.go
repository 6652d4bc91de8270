package sockopt

import (
	"time"

	"golang.org/x/sys/unix"
)

// LimitRetransmission makes the system drop the connection when it has resent data for so long.
func (s *Socket) LimitRetransmission(limit time.Duration) {
	_ = s.Set(unix.IPPROTO_TCP, unix.TCP_RXT_CONNDROPTIME, int(limit.Seconds())) // The system's own limit remains.
}
