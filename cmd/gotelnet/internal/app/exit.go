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
	err       error
	interrupt interrupter
}

// interrupter says how Ctrl-C reached the run.
type interrupter uint8

const (
	byNobody interrupter = iota
	bySignal
	byRawKey // It was read at a question, so the terminal has sent no signal.
)

// errInterrupted ends the run as Ctrl-C would, and prints nothing.
var errInterrupted = &report.Error{Status: report.Interrupted}

// exit prints the final error, if any, and returns the exit status. No other code decides it.
func (o outcome) exit(printer *report.Printer) report.Status {
	if failed := printer.Err(); failed != nil && o.err == nil {
		o.err = outputFailure(failed)
	}
	if o.err == nil && o.status == report.OK && printer.Failed() {
		return report.Failed
	}
	if o.err == nil {
		return o.status
	}
	status := report.Of(o.err).Status
	if status == report.TimedOut { // the limit holds even if stderr is blocked
		report.RunWithTimeout(func() { printer.Report(o.err) })
	} else {
		printer.Report(o.err)
	}
	return status
}

// outputFailure describes a failed write to stdout. A closed pipe, as in "| head -1", is no
// failure.
func outputFailure(err error) error {
	const windowsPipeBroken, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, windowsPipeBroken) || errors.Is(err, windowsPipeClosing)) {
		return nil
	}
	return report.FileError(report.Failed, "write to", "standard output", err)
}
