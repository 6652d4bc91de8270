package app

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestAMarkedFailureChangesOnlyStatus0(t *testing.T) {
	for _, c := range []struct {
		outcome outcome
		marked  bool
		want    report.Status
	}{
		{outcome{}, false, 0}, {outcome{}, true, 1}, {outcome{status: 3}, true, 3},
		{outcome{err: report.Errorf(report.Usage, "bad")}, true, 64}, {outcome{err: errors.New("bad")}, false, 1},
	} {
		printer := &report.Printer{Stdout: io.Discard, Stderr: io.Discard}
		if c.marked {
			printer.MarkFailed()
		}
		rig.Equal(t, fmt.Sprint(c), c.outcome.exit(printer), c.want)
	}
}
