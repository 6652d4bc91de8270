package timelimit

import (
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestTheEarlierLimitEndsTheRun(t *testing.T) {
	for name, c := range map[string]struct {
		total, idle, lastData, want time.Duration
		flag                        string
	}{
		"the whole run": {total: time.Minute, want: time.Minute, flag: "--timeout"},
		"idle":          {total: time.Hour, idle: time.Minute, want: time.Minute, flag: "--idle-timeout"},
		"data puts off the idle": {
			idle:     time.Minute,
			lastData: 50 * time.Second,
			want:     110 * time.Second,
			flag:     "--idle-timeout",
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				start, limits := time.Now(), Start()
				limits.Set(c.total, c.idle, func() time.Duration {
					if elapsed := time.Since(start); elapsed >= c.lastData {
						return elapsed - c.lastData
					}
					return 0
				})
				err := <-limits.Expired()
				rig.Equal(t, "time", time.Since(start), c.want)
				rig.Contains(t, err.Error(), c.flag)
			})
		})
	}
}

func TestTimeSpentStoppedLeavesAMomentToRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, limits := time.Now(), Start()
		limits.idle = time.Minute
		limits.idleTime = func() time.Duration { return time.Hour }
		limits.check(true)
		rig.Contains(t, (<-limits.Expired()).Error(), "--idle-timeout")
		rig.Equal(t, "time", time.Since(start), resumeGrace)
		for range 2 { // A second expiry must not wait for a reader.
			limits.check(false)
		}
	})
}

// The process may be stopped after the connection opens, and before its limit is set.
func TestALimitThatIsSetLateLeavesAMomentToRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, limits := time.Now(), Start()
		const readAfter = time.Millisecond
		limits.Set(0, time.Minute, func() time.Duration {
			if elapsed := time.Since(start); elapsed >= readAfter {
				return elapsed - readAfter
			}
			return time.Hour
		})
		rig.Contains(t, (<-limits.Expired()).Error(), "--idle-timeout")
		rig.Equal(t, "time", time.Since(start), readAfter+time.Minute)
	})
}
