package rules

import (
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

func TestAnIdleRuleFiresEachTimeNothingHasBeenSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewSet(new(expect.Buffer), new(report.Failures), func() term.Layout { return term.Layout{} })
		s.actions = make(chan Rule, maxWaiting) // Nothing takes from it, so it counts the firings.
		start := time.Now()
		sinceInput := func() time.Duration { // There is input after 4 minutes.
			if since := time.Since(start); since < 4*time.Minute {
				return since
			}
			return time.Since(start) - 4*time.Minute
		}
		if err := s.Add(Rule{Idle: 5 * time.Minute, SinceInput: sinceInput}); err != nil {
			t.Fatal(err)
		}
		s.Arm()
		for want, wait := range []time.Duration{8 * time.Minute, 2 * time.Minute, 5 * time.Minute} {
			if time.Sleep(wait); len(s.actions) != want {
				t.Errorf("after %v it has fired %d times", time.Since(start), len(s.actions))
			}
		}
		s.Forget()
		if time.Sleep(time.Hour); len(s.actions) != 2 {
			t.Error("it has outlived its connection")
		}
	})
}
