// Package report prints everything that is not the server's data.
//
// The policy: classic telnet's messages keep their words and their streams.
// Answers to commands go to stdout. Our own errors and warnings go to stderr,
// begin "gotelnet: ", and may be followed by a hint. With --quiet there are no
// banners and nothing here goes to stdout. Control characters are always
// escaped, whoever they came from.
package report

import (
	"cmp"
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
	// News, if set, takes the place of Stderr for Announce.
	News io.Writer
	// Remarks, if set, takes what Remark is given.
	Remarks io.Writer

	subject  atomic.Pointer[string]
	quiet    atomic.Bool
	writeErr atomic.Pointer[error]
}

// SetQuiet switches --quiet on or off.
func (p *Printer) SetQuiet(quiet bool) { p.quiet.Store(quiet) }

// Answers returns where answers to commands go: stdout, or stderr with --quiet.
func (p *Printer) Answers() io.Writer {
	if p.quiet.Load() {
		return p.Stderr
	}
	return p.Stdout
}

// Say prints the answer to a command.
func (p *Printer) Say(format string, args ...any) { p.line(p.Answers(), format, args...) }

// Result prints the result that the run was started for. It goes to stdout even with --quiet.
func (p *Printer) Result(format string, args ...any) { p.line(p.Stdout, format, args...) }

// Banner prints a standard message on stdout.
func (p *Printer) Banner(format string, args ...any) {
	if !p.quiet.Load() {
		p.line(p.Stdout, format, args...)
	}
}

// BannerOnStderr is Banner for the messages that classic telnet puts on stderr.
func (p *Printer) BannerOnStderr(format string, args ...any) {
	if !p.quiet.Load() {
		p.line(p.Stderr, format, args...)
	}
}

// Warn prints something that the user should know, even with --quiet.
func (p *Printer) Warn(format string, args ...any) {
	p.line(p.Stderr, "gotelnet: %s%s", p.subjectPrefix(), fmt.Sprintf(format, args...))
}

// Announce is Warn for news that can come at any moment, such as a guest's arrival.
func (p *Printer) Announce(text string) {
	p.line(cmp.Or(p.News, p.Stderr), "gotelnet: %s%s", p.subjectPrefix(), text)
}

// Remark prints something that only a person at the terminal would want to know. --quiet drops it.
func (p *Printer) Remark(text string) {
	if p.Remarks != nil && !p.quiet.Load() {
		p.line(p.Remarks, "gotelnet: %s", text)
	}
}

// Report prints an error and its hint.
func (p *Printer) Report(err error) {
	e, to := Of(err), p.Stderr
	switch {
	case e.Text == "":
		return
	case e.Style == Prefixed:
		e.Text = "gotelnet: " + p.subjectPrefix() + e.Text
	case e.Style == ClassicStdout:
		to = p.Answers()
		fallthrough
	default:
		e.Text = p.subjectPrefix() + e.Text
	}
	p.line(to, "%s", strings.TrimSuffix(e.Text+"\n"+e.Hint, "\n"))
}

// Err returns the first failure to write to stdout.
func (p *Printer) Err() error {
	if err := p.writeErr.Load(); err != nil {
		return *err
	}
	return nil
}

func (p *Printer) line(to io.Writer, format string, args ...any) {
	_, err := io.WriteString(to, Printable(fmt.Sprintf(format, args...))+"\n")
	if err != nil && to == p.Stdout {
		p.writeErr.CompareAndSwap(nil, &err)
	}
}

// RunWithTimeout runs f, and gives up waiting for it after 300 ms. It is for final messages,
// which would block for ever if nobody reads them.
func RunWithTimeout(f func()) {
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

// OneLine escapes line feeds, so that text from a server cannot fake a line of our own.
func OneLine(s string) string { return strings.ReplaceAll(s, "\n", `\n`) }

// ChildStderr returns a writer for a child program's stderr. The child may repeat the server's
// text, so control characters are escaped. CR is allowed, for progress lines.
func (p *Printer) ChildStderr() io.Writer { return childStderr{p.Stderr} }

type childStderr struct{ to io.Writer }

func (f childStderr) Write(p []byte) (int, error) {
	pieces := strings.Split(string(p), "\r")
	for i, piece := range pieces {
		pieces[i] = Printable(piece)
	}
	_, _ = io.WriteString(f.to, strings.Join(pieces, "\r")) // the child must not fail for this
	return len(p), nil
}

// SetSubject puts a name, such as the host's, before every later warning and error.
func (p *Printer) SetSubject(name string) { p.subject.Store(new(name + ": ")) }

func (p *Printer) subjectPrefix() string {
	if prefix := p.subject.Load(); prefix != nil {
		return *prefix
	}
	return ""
}
