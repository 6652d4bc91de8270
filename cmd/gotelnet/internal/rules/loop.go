package rules

import (
	"hash/crc32"
	"time"
)

// loop tells a rule that feeds itself from one that turns pages. Both fire again
// and again with no pause, but a page is long, and new each time.
type loop struct {
	counted bool // in this read: to feed itself a rule needs a round trip
	last    time.Time
	sum     uint32
	weight  int
}

// endless is true after 100 short rounds that are all alike, 1,000 long ones, or 10,000 short ones that differ.
func (l *loop) endless() bool { return l.weight >= 10000 }

// count takes the output of one round.
func (l *loop) count(text []byte) {
	if l.counted {
		return
	}
	now, sum := time.Now(), crc32.ChecksumIEEE(text)
	switch short, alike := len(text) <= 200, sum == l.sum; {
	case now.Sub(l.last) > time.Second, !short && !alike:
		l.weight = 0
	case short && alike:
		l.weight += 100
	case alike:
		l.weight += 10
	default:
		l.weight++
	}
	l.counted, l.last, l.sum = true, now, sum
}
