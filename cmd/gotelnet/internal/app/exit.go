package app

import (
	"errors"
	"runtime"
	"syscall"

	"gotelnet/cmd/gotelnet/internal/report"
)

// outcome is how the run ended.
type outcome struct {
	status    report.Status // what the user asked for
	err       error         // what ended the run
	failure   error         // the first failure that the run went on from; it has been shown
	interrupt interrupter
}

// interrupter says how Ctrl-C reached the run.
type interrupter uint8

const (
	byNobody interrupter = iota
	bySignal
	// byRawKey is a Ctrl-C that was read at a question, so the terminal has sent no signal.
	byRawKey
)

// errInterrupted ends the run as Ctrl-C would, and prints nothing.
var errInterrupted = &report.Error{Status: report.Interrupted}

// exitStatus is the one place that decides the exit status.
func (o outcome) exitStatus() report.Status {
	switch {
	case o.err != nil:
		return report.Of(o.err).Status
	case o.status == report.OK && o.failure != nil:
		return report.Failed
	}
	return o.status
}

// exit prints the final error, if any, and returns the exit status.
func (o outcome) exit(printer *report.Printer) report.Status {
	if unwritten := printer.Err(); unwritten != nil && o.err == nil {
		o.err = outputFailure(unwritten)
	}
	status := o.exitStatus()
	switch {
	case o.err == nil:
	case status == report.TimedOut: // The limit holds even if stderr is blocked.
		report.RunWithTimeout(func() { printer.Report(o.err) })
	default:
		printer.Report(o.err)
	}
	return status
}

// outputFailure describes a failed write to stdout. A closed pipe, as in "| head -1", is no
// failure.
func outputFailure(err error) error {
	const windowsPipeBroken, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	closedOnWindows := errors.Is(err, windowsPipeBroken) || errors.Is(err, windowsPipeClosing)
	if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && closedOnWindows {
		return nil
	}
	return report.FileError(report.Failed, "write to", "standard output", err)
}
