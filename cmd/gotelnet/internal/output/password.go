package output

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
)

// maxAside is the longest line that may come between a question and the echo of its answer.
const maxAside = 1 << 10

// stampStart matches a kernel's time stamp, or the start of one. Its group is set if the stamp is whole.
var stampStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\[ *(?:\d+(?:\.(?:\d+(\])?)?)?)?$`) })

// PasswordFilter is a Sink that removes the echo of a password, for devices that echo it.
type PasswordFilter struct {
	To Sink
	// IsLog, if not nil, reports whether a line is one that a console may print at any moment.
	IsLog func(line string) bool

	echo atomic.Pointer[echoWatch]
}

// Hide is called just before a password is sent. If the next data repeats it, that is left out. Log lines may
// come before the echo, and a kernel's may break into it.
func (f *PasswordFilter) Hide(secret string) {
	f.echo.Store(&echoWatch{due: secret, isLog: f.IsLog, isOver: secret == ""})
}

func (f *PasswordFilter) Write(p []byte) (int, error) {
	echo := f.echo.Load()
	if echo == nil {
		return f.To.Write(p)
	}
	rest := p
	for ; len(rest) > 0 && !echo.isOver; rest = rest[1:] {
		echo.read(rest[0])
	}
	shown := append(echo.shown, rest...)
	if echo.shown = nil; echo.isOver {
		f.echo.CompareAndSwap(echo, nil)
	}
	if len(shown) == 0 {
		return len(p), nil
	}
	_, err := f.To.Write(shown)
	return len(p), err
}

// End drops an echo that the end of the connection has cut short.
func (f *PasswordFilter) End() {
	f.echo.Store(nil)
	f.To.End()
}

// echoWatch looks for the echo of one password.
type echoWatch struct {
	due   string // what has not been echoed yet
	isLog func(line string) bool

	// shown is to be passed on.
	shown []byte
	// held is like the password so far.
	held []byte
	// stamp has followed held, and is like a kernel's stamp so far.
	stamp []byte
	aside []byte // the line that is being passed on, if it may be a log line

	// followsLine is set once a line has ended. The password's letters may then also begin a prompt, so they
	// count as the echo only if a line end follows them.
	followsLine bool
	// followsBlank is set after a bare line end. A device that does not echo sends that, and so do some log lines.
	followsBlank bool
	isOver       bool
}

func (e *echoWatch) read(b byte) {
	switch echoed := e.echoed(); {
	case len(e.aside) > 0, e.followsBlank:
		e.readAside(b)
	case len(e.stamp) > 0:
		e.readStamp(b)
	case echoed == e.due && (b == '\r' || b == '\n'):
		e.shown, e.isOver = append(e.shown, b), true
	case strings.HasPrefix(e.due, echoed+string([]byte{b})), b == ' ' && len(e.held) == 0: // The question's end may be late.
		e.held = append(e.held, b)
		e.isOver = e.echoed() == e.due && !e.followsLine
	case echoed == "":
		e.shown, e.held = append(e.shown, e.held...), nil
		e.readAside(b)
	case b == '[':
		e.stamp = []byte{b}
	default:
		e.shown, e.isOver = append(append(e.shown, e.held...), b), true
	}
}

// echoed returns the part of the password that is being held.
func (e *echoWatch) echoed() string {
	if strings.HasPrefix(e.due, string(e.held)) {
		return string(e.held)
	}
	return string(bytes.TrimPrefix(e.held, []byte{' '}))
}

func (e *echoWatch) readStamp(b byte) {
	e.stamp = append(e.stamp, b)
	switch found := stampStart().FindSubmatch(e.stamp); {
	case found == nil, len(e.stamp) > maxAside:
		e.shown, e.isOver = append(append(e.shown, e.held...), e.stamp...), true
	case len(found[1]) > 0:
		e.due = e.due[len(e.echoed()):]
		e.shown, e.aside = append(e.shown, e.stamp...), e.stamp
		e.held, e.stamp = nil, nil
	}
}

func (e *echoWatch) readAside(b byte) {
	e.shown, e.aside = append(e.shown, b), append(e.aside, b)
	if b != '\n' {
		e.isOver = len(e.aside) > maxAside
		return
	}
	line := strings.TrimSpace(string(e.aside))
	e.aside, e.followsLine, e.followsBlank = nil, true, line == ""
	e.isOver = e.isLog == nil || !e.isLog(line)
}
