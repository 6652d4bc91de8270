package app

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestARecordedFailureChangesOnlyStatus0(t *testing.T) {
	failure := report.Errorf(7, "rejected")
	for _, c := range []struct {
		outcome outcome
		want    report.Status
	}{
		{outcome{}, 0},
		{outcome{failure: failure}, 1},
		{outcome{status: 3, failure: failure}, 3},
		{outcome{err: report.Errorf(report.Usage, "bad"), failure: failure}, 64},
		{outcome{err: errors.New("bad")}, 1},
	} {
		rig.Equal(t, fmt.Sprint(c.outcome), c.outcome.exitStatus(), c.want)
	}
}

func TestAFailureToPrintDoesNotHideTheFirstError(t *testing.T) {
	var messages strings.Builder
	_, closed := rig.Pipe(t)
	rig.Check(t, closed.Close())
	printer := &report.Printer{Stdout: closed, Stderr: &messages}
	printer.Result("lost")
	rig.Equal(t, "the status", outcome{err: report.Errorf(report.Usage, "bad")}.exit(printer), report.Usage)
}

func TestOnlyWindowsClosesAPipeWithItsOwnNumbers(t *testing.T) {
	rig.Equal(t, "it is quiet", outputFailure(syscall.Errno(109)) == nil, runtime.GOOS == "windows")
}

// stuck never finishes a write until it is closed.
type stuck chan struct{}

func (s stuck) Write(p []byte) (int, error) {
	<-s
	return len(p), nil
}

func TestATimeLimitHoldsEvenIfStderrIsBlocked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stderr := make(stuck)
		defer close(stderr)
		late := outcome{err: report.Errorf(report.TimedOut, "late")}
		rig.Equal(t, "the status", late.exit(&report.Printer{Stderr: stderr}), report.TimedOut)
	})
}
