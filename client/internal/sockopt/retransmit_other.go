//go:build !darwin

package sockopt

import "time"

// LimitRetransmission does nothing. Linux has Unanswered, Windows gives up soon by itself, and the
// other systems have no such limit for one socket.
func (*Socket) LimitRetransmission(time.Duration) {}
