package rules

import (
	"hash/crc32"
	"time"
)

// loop detects a rule whose reply makes the server send the text that fires it again. Turning
// pages also fires a rule with no pause, but each page is long and new.
type loop struct {
	read   int // the read in which the rule last fired
	last   time.Time
	sum    uint32
	rounds int
}

func (l *loop) endless() bool { return l.rounds >= maxRounds }

// count takes the output since the rule last fired. Matches in one read are one round, because a
// reply cannot have caused them.
func (l *loop) count(read int, text []byte, mayBeEcho bool) {
	if read == l.read {
		return
	}
	now, sum := time.Now(), crc32.ChecksumIEEE(text)
	switch {
	case now.Sub(l.last) > loopPause, len(text) > pageSize && sum != l.sum:
		l.rounds = 0
	case mayBeEcho:
		l.rounds += maxRounds / maxEchoRounds
	default:
		l.rounds++
	}
	l.read, l.last, l.sum = read, now, sum
}
