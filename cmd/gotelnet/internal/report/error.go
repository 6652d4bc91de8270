package report

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime/debug"
	"strings"
	"syscall"
	"unicode"
	"unicode/utf8"
)

// Status is the process's exit status.
type Status int

// The exit statuses. A signal gives 128 plus its number.
const (
	OK          Status = 0
	Failed      Status = 1
	Usage       Status = 64
	TimedOut    Status = 124
	Interrupted Status = 130
)

// Style says where an Error is printed, and whether "gotelnet: " goes before it.
type Style uint8

// The values of Style. The classic ones are printed as they stand.
const (
	Prefixed      Style = iota // "gotelnet: text" on stderr
	ClassicStdout              // on stdout
	ClassicStderr              // on stderr
)

// Error is an error that says how to print it and how to exit.
// One with no Text prints nothing.
type Error struct {
	Text   string
	Hint   string // the likely fix, on a line of its own
	Style  Style
	Status Status
}

func (e *Error) Error() string { return e.Text }

// Errorf returns an Error in the Prefixed style.
func Errorf(status Status, format string, args ...any) *Error {
	return &Error{Text: fmt.Sprintf(format, args...), Status: status}
}

// Classic returns one of classic telnet's complaints on stdout.
func Classic(text string) *Error { return &Error{Text: text, Style: ClassicStdout, Status: Failed} }

// WithHint sets the hint.
func (e *Error) WithHint(hint string) *Error {
	e.Hint = hint
	return e
}

// Of returns a copy of err as an Error, with the status Failed if it has none.
func Of(err error) *Error {
	var e *Error
	if errors.As(err, &e) {
		clone := *e
		return &clone
	}
	return Errorf(Failed, "%v", err)
}

// At returns err with the position in a file that it comes from.
func At(position string, err error) *Error {
	e := Of(err)
	if e.Text != "" && position != "" {
		e.Text, e.Style = position+": "+e.Text, Prefixed
	}
	return e
}

// Cause returns the system's words for err, capitalised as C programs print them. It leaves
// out Go's description of the call that failed.
func Cause(err error) string {
	var errno syscall.Errno
	var path *fs.PathError
	switch {
	case errors.As(err, &errno):
		r, size := utf8.DecodeRuneInString(errno.Error())
		return string(unicode.ToUpper(r)) + strings.TrimSuffix(errno.Error()[size:], ".") // Windows writes sentences
	case errors.As(err, &path):
		return path.Err.Error()
	}
	return err.Error()
}

// FileError returns an error such as "cannot read notes.txt: Permission denied".
func FileError(status Status, doing, path string, err error) *Error {
	return Errorf(status, "cannot %s %s: %s", doing, path, Cause(err))
}

// Recover turns a panic into an error, so that the terminal is restored. It must be deferred.
func Recover(err *error) {
	if v := recover(); v != nil {
		*err = internalError(fmt.Sprint(v))
	}
}

// OnPanic stops a panic and passes it to handle as an error. It must be deferred.
func OnPanic(handle func(error)) {
	if v := recover(); v != nil {
		handle(internalError(fmt.Sprint(v)))
	}
}

func internalError(text string) error {
	return fmt.Errorf("internal error: %s\n%s", text, debug.Stack())
}
