// Package report prints everything that is not the server's data.
//
// The policy: classic telnet's messages keep their words and their streams.
// Answers to commands go to stdout. Our own errors and warnings go to stderr,
// begin "gotelnet: ", and may be followed by a hint. With --quiet there are no
// banners and nothing here goes to stdout. Control characters are always
// escaped, whoever they came from.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
	"unicode/utf8"
)

// Printer is safe for concurrent use.
type Printer struct {
	Stdout, Stderr io.Writer

	quiet          atomic.Bool
	attended, lost atomic.Bool
	failed         atomic.Pointer[error]
}

// SetQuiet switches --quiet on or off.
func (p *Printer) SetQuiet(quiet bool) { p.quiet.Store(quiet) }

// Answers returns where Say writes.
func (p *Printer) Answers() io.Writer {
	if p.quiet.Load() {
		return p.Stderr
	}
	return p.Stdout
}

// Say prints the answer to a command.
func (p *Printer) Say(format string, args ...any) { p.line(p.Answers(), format, args...) }

// Result prints what the run was made for, on stdout even with --quiet.
func (p *Printer) Result(format string, args ...any) { p.line(p.Stdout, format, args...) }

// Banner prints a standard message on stdout.
func (p *Printer) Banner(format string, args ...any) {
	if !p.quiet.Load() {
		p.line(p.Stdout, format, args...)
	}
}

// Aside prints a standard message on stderr.
func (p *Printer) Aside(format string, args ...any) {
	if !p.quiet.Load() {
		p.line(p.Stderr, format, args...)
	}
}

// Warn prints something that the user should know, even with --quiet.
func (p *Printer) Warn(format string, args ...any) { p.line(p.Stderr, "gotelnet: "+format, args...) }

// Lose warns of something that was asked for and not done, and counts it against the exit status.
func (p *Printer) Lose(format string, args ...any) {
	p.Count(true)
	p.Warn(format, args...)
}

// Miss is Lose for what a person at the keyboard can see and put right, and so
// counts only in a script or a pipe.
func (p *Printer) Miss(format string, args ...any) {
	p.Count(false)
	p.Warn(format, args...)
}

// Count notes a failure that is reported in some other way.
func (p *Printer) Count(evenAttended bool) {
	if evenAttended || !p.attended.Load() {
		p.lost.Store(true)
	}
}

// SetAttended tells whether a person at the keyboard is in control.
func (p *Printer) SetAttended(on bool) { p.attended.Store(on) }

// Attended reports what SetAttended was last told.
func (p *Printer) Attended() bool { return p.attended.Load() }

// Lost reports whether anything has been counted.
func (p *Printer) Lost() bool { return p.lost.Load() }

// Report prints an error and its hint.
func (p *Printer) Report(err error) {
	e, to := Of(err), p.Stderr
	switch {
	case e.Text == "":
		return
	case e.Style == Prefixed:
		e.Text = "gotelnet: " + e.Text
	case e.Style == ClassicStdout:
		to = p.Answers()
	}
	p.line(to, "%s", strings.TrimSuffix(e.Text+"\n"+e.Hint, "\n"))
}

// Err returns the first failure to write to stdout.
func (p *Printer) Err() error {
	if err := p.failed.Load(); err != nil {
		return *err
	}
	return nil
}

func (p *Printer) line(to io.Writer, format string, args ...any) {
	_, err := io.WriteString(to, Printable(fmt.Sprintf(format, args...))+"\n")
	if err != nil && to == p.Stdout {
		p.failed.CompareAndSwap(nil, &err)
	}
}

// Briefly runs f but waits only a moment for it. It is for last words, whose
// reader may have stopped reading.
func Briefly(f func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	select {
	case <-done:
	case <-time.After(300 * time.Millisecond):
	}
}

// Printable escapes all that a terminal might act on, except LF and Tab.
func Printable(s string) string {
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			b.WriteString(s[:size])
		} else {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(s[:size]), `"`))
		}
		s = s[size:]
	}
	return b.String()
}

// OneLine keeps text that a server had a hand in from starting a line of its own.
func OneLine(s string) string { return strings.ReplaceAll(s, "\n", `\n`) }

// Foreign returns a writer to stderr for a child program, which may repeat what
// the server told it. Only CR joins LF and Tab unescaped, for progress lines.
func (p *Printer) Foreign() io.Writer { return foreign{p.Stderr} }

type foreign struct{ to io.Writer }

func (f foreign) Write(p []byte) (int, error) {
	pieces := strings.Split(string(p), "\r")
	for i, piece := range pieces {
		pieces[i] = Printable(piece)
	}
	_, _ = io.WriteString(f.to, strings.Join(pieces, "\r")) // the child must not fail for this
	return len(p), nil
}
