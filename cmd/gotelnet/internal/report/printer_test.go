package report

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestMessagesGoToTheirStreams(t *testing.T) {
	for quiet, want := range map[bool][2]string{
		false: {"banner\nanswer\nresult\n", "notice\ngotelnet: \\x1b[2J\n"},
		true:  {"result\n", "answer\ngotelnet: \\x1b[2J\n"},
	} {
		var stdout, stderr strings.Builder
		p := &Printer{Stdout: &stdout, Stderr: &stderr}
		p.SetQuiet(quiet)
		p.Banner("banner")
		p.Say("answer")
		p.Result("result")
		p.BannerOnStderr("notice")
		p.Warn("\x1b[2J")
		rig.Equal(t, "streams", [2]string{stdout.String(), stderr.String()}, want)
	}
}

func TestSomeFailuresCountOnlyWhenNobodyIsThere(t *testing.T) {
	for _, attended := range []bool{false, true} {
		var shown error
		failures, failure := Failures{Show: func(err error) { shown = err }}, errors.New("x")
		failures.SetAttended(attended)
		failures.AddIfUnattended(failure)
		rig.Equal(t, "shown", shown, failure)
		rig.Equal(t, "recorded", failures.First() != nil, !attended)
	}
}

func TestRunWithTimeoutGivesUpOnABlockedCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, blocked := time.Now(), make(chan struct{})
		RunWithTimeout(func() { <-blocked })
		rig.Equal(t, "wait", time.Since(start), 300*time.Millisecond)
		close(blocked)
	})
}
