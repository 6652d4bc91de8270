package device

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"
)

// The device prints each part between two | after a pause. A hang shows as a deadlock, or as a run of many hours.
func FuzzWhatADevicePrints(f *testing.F) {
	f.Add("login: |Password: |\r\nr1#|\r\nr1#|show a?\r\n--More--|\b\b  \r% Invalid\r\n[ 1.0] x\r\nr1(c)#", false)
	f.Add(job.CodeQuestion+"|"+job.Waits+"\n|"+job.Starts+"\n$ |\n$ |\x1b[2J\x1b[6n> ", true)
	f.Fuzz(func(t *testing.T, script string, shell bool) {
		synctest.Test(t, func(t *testing.T) {
			start, parts := time.Now(), strings.Split(script, "|")
			options := Options{
				Shell:       shell,
				TurnTimeout: time.Minute,
				Answers:     []string{"sure=y"},
				Warn:        func(string) {},
			}
			_, _ = visit(t, options, func(_ io.Reader, screen io.Writer) {
				for _, part := range parts {
					_, _ = io.WriteString(screen, part)
					time.Sleep(400 * time.Millisecond)
				}
				time.Sleep(time.Minute)
			}, "show a?", "banner motd ^", "enable")
			if took := time.Since(start); took > time.Duration(len(parts))*time.Second+2*time.Minute {
				t.Errorf("the run took %v", took)
			}
		})
	})
}
