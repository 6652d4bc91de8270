// Package record writes the files that outlast a session: the log, the
// asciicast recording and the trace. A write that fails is reported and never
// ends the connection.
package record

import (
	"errors"
	"io/fs"
	"os"
	"sync"

	"gotelnet/cmd/gotelnet/internal/privatefile"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// file is one record, which may be switched off. Its methods are safe for concurrent use.
type file struct {
	kind     string // for messages
	flags    int
	printer  *report.Printer
	failures *report.Failures

	mu      sync.Mutex
	path    string
	out     *os.File
	opened  fs.FileInfo
	failing bool
	// lost is set if the file has been moved, and could not be begun again.
	lost     bool
	warnings sync.WaitGroup
}

// switchTo closes the file in use and opens path, if that is another. On
// failure the old file stays in use. The caller holds the lock.
func (f *file) switchTo(path string) (opened bool, err error) {
	if path == f.path {
		return false, nil
	}
	var next *os.File
	if path != "" {
		next, err = privatefile.Append(path, f.flags)
		if errors.Is(err, fs.ErrExist) {
			return false, report.Errorf(report.Failed, "%s already exists, and a %s is never overwritten", path, f.kind).
				WithHint("Choose another name, or remove that file.")
		} else if err != nil {
			return false, report.FileError(report.Failed, "open the "+f.kind, path, err)
		}
	}
	if f.out != nil {
		f.check(f.out.Close())
	}
	f.path, f.out, f.failing = path, next, false
	f.opened, _ = next.Stat() // It is nil if there is no file.
	return next != nil, nil
}

// Path returns the name of the file, or "" if the record is off.
func (f *file) Path() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.path
}

// reopenIfMoved begins the file again if its name no longer leads to it, as after logrotate. If
// that fails, the old file stays in use. The caller holds the lock.
func (f *file) reopenIfMoved() (reopened bool) {
	if f.opened == nil || !f.opened.Mode().IsRegular() {
		return false
	}
	now, err := os.Stat(f.path)
	if err == nil && os.SameFile(now, f.opened) || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	next, err := privatefile.Append(f.path, 0)
	if err != nil {
		if !f.lost {
			f.check(err)
		}
		f.lost = true
		return false
	}
	f.check(f.out.Close())
	f.out, f.lost = next, false
	f.opened, _ = next.Stat() // Without it, later moves go unseen.
	return true
}

// write is unbuffered, so that no way out of the program can lose anything.
func (f *file) write(p []byte) {
	if len(p) > 0 {
		_, err := f.out.Write(p)
		f.check(err)
	}
}

// check warns once per run of failures, on another goroutine because the
// recording is written while the screen is locked.
func (f *file) check(err error) {
	if err != nil && !f.failing {
		text := report.FileError(report.Failed, "write the "+f.kind, f.path, err).Text
		f.failures.AddIfUnattended(report.ErrShown)
		f.warnings.Go(func() { f.printer.Warn("%s; the connection goes on", text) })
	}
	f.failing = err != nil
}

func (f *file) close() {
	f.mu.Lock()
	_, _ = f.switchTo("") // only opening can fail
	f.mu.Unlock()
	f.warnings.Wait()
}

// Files is the records together.
type Files struct {
	Log   Log
	Cast  Cast
	Trace Trace
	// These are the Replacements for one command's output, and for the whole run's.
	command, run *Replacement
}

// NewFiles returns Files with none open. layout tells a plain log how the server's lines wrap.
func NewFiles(printer *report.Printer, failures *report.Failures, layout func() term.Layout) *Files {
	return &Files{
		Log:   Log{file: file{kind: "log", printer: printer, failures: failures}, layout: layout},
		Cast:  Cast{file: file{kind: "recording", flags: os.O_EXCL, printer: printer, failures: failures}},
		Trace: Trace{file: file{kind: "trace file", printer: printer, failures: failures}},
	}
}

// Close closes them all.
func (f *Files) Close() {
	f.command.Discard()
	f.run.Discard()
	f.Cast.removeIfUnused()
	f.Log.End()
	f.Log.close()
	f.Cast.close()
	f.Trace.close()
}

// Replace starts a Replacement for one command's output. The next Replace, or Close, discards it
// unless it has been committed.
func (f *Files) Replace(path string) (_ *Replacement, err error) {
	f.command.Discard()
	f.command, err = replace(path)
	return f.command, err
}

// ReplaceForRun starts the Replacement for the whole run's output. Only Close discards it.
func (f *Files) ReplaceForRun(path string) (_ *Replacement, err error) {
	f.run, err = replace(path)
	return f.run, err
}
