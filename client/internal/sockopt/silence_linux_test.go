package sockopt

import (
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestAPeerIsSilentOnlyIfItOwesAnAnswer(t *testing.T) {
	for name, c := range map[string]struct {
		info unix.TCPInfo
		want time.Duration
	}{
		"idle":                     {unix.TCPInfo{Last_ack_recv: 9000}, 0},
		"a window that has shrunk": {unix.TCPInfo{Unacked: 3, Last_data_sent: 9000, Last_ack_recv: 9000}, 0},
		"an unanswered retransmission": {
			unix.TCPInfo{Unacked: 3, Last_data_sent: 2000, Last_ack_recv: 9000},
			9 * time.Second,
		},
		"unanswered probes": {
			unix.TCPInfo{Probes: 2, Last_data_sent: 9500, Last_ack_recv: 9000},
			9 * time.Second,
		},
	} {
		if got := silenceIn(&c.info); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
