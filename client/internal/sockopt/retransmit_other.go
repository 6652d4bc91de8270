//go:build !darwin

package sockopt

import "time"

// LimitRetransmission does nothing. On Linux the caller polls Unanswered. On the other systems, only
// the system's own limit applies.
func (*Socket) LimitRetransmission(time.Duration) {}
