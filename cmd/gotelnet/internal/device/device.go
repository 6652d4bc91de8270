// Package device logs in to a command line and runs commands on it.
//
// Three rules come before all else. No output is lost or invented. No question is answered, and
// Enter is an answer, unless the user has allowed it or it is known to be harmless. Doubt ends in
// a failure that shows the last text.
//
// The decisions are three dialogues: login.go, command.go and shell.go. They recognise lines by
// the general rules in shapes.go. What is known of particular makers is the table in makers.go.
package device

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/expect"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// Port is the connection to the device.
type Port interface {
	// Send sends text, and then Enter if asked.
	Send(text []byte, enter bool) error
	// AwaitPacing waits for input that is held back by a delay, and reports whether there was any.
	AwaitPacing(context.Context) (waited bool, err error)
	// Done is closed when the connection has ended.
	Done() <-chan struct{}
}

// Options is the connection, and what the user has said about the device.
type Options struct {
	Port   Port
	Layout func() term.Layout
	// ServerEchoes reports whether the server has offered to echo.
	ServerEchoes func() bool
	// DoubleEnter is set if the far end may take the two bytes of Enter for two key presses.
	DoubleEnter bool
	// Converted is set if text is converted to another character set on its way.
	Converted bool

	User    string
	Timeout time.Duration // 0 is none.
	// Prompt overrules what is learnt, and Pager adds to the pagers that are recognised.
	Prompt, Pager *regexp.Regexp
	// With OwnFailOn set, only lines that match FailOn are failures. A nil FailOn matches none.
	FailOn    *regexp.Regexp
	OwnFailOn bool
	Answers   []Answer
	// KeepGoing makes a rejected command wait for the prompt, so that another can follow.
	KeepGoing bool
	// Shell says that the far end is a POSIX shell.
	Shell bool
	// Ask puts a question to the user. It is nil if there is no terminal.
	Ask func(ctx context.Context, question string, echo bool) (string, error)
}

func (o *Options) layout() term.Layout {
	layout := o.Layout()
	layout.OutputOnly = true
	return layout
}

// matchesPrompt reports whether --prompt matches up to the end of line.
func (o *Options) matchesPrompt(line string) bool {
	if o.Prompt == nil || line == "" {
		return false
	}
	all := o.Prompt.FindAllStringIndex(line, -1)
	return len(all) > 0 && isBlank(line[all[len(all)-1][1]:])
}

// Secret is a password, which may be empty. The user is asked for one that is not Known.
type Secret struct {
	Text  string
	Known bool
}

// Command is a line to run.
type Command struct {
	Text  string
	Shown string // It stands for Text in messages, because Text may hold a secret.
	Out   io.Writer
	// Last marks the final command. It waits longer at the prompt, because output that came
	// afterwards would be lost.
	Last bool
}

// Device is the command line at the far end. One goroutine at a time may use it.
type Device struct {
	Output                   *expect.Buffer
	Filter                   *output.PasswordFilter
	Password, EnablePassword Secret

	screen       screen
	prompt       prompt
	ready        readiness
	echoes       bool
	echoesOnce   bool   // It is known not to show the prompt and the command a second time.
	continuation string // the prompt with which a shell is asking for the rest of a command
	longestPause time.Duration
	kernel       kernelClock
}

// readiness says what the device is known to be ready for.
type readiness uint8

const (
	unknown     readiness = iota
	atPrompt              // any command
	afterMarker           // another command by --shell; the prompt may not have come yet
)

// Forget starts afresh, for a new connection.
func (d *Device) Forget() {
	*d = Device{Output: d.Output, Filter: d.Filter, Password: d.Password, EnablePassword: d.EnablePassword}
}

// InvalidatePrompt tells the Device that something else has been sent.
func (d *Device) InvalidatePrompt() {
	d.Output.Used()
	d.ready, d.screen = unknown, screen{}
}

// Line returns the unfinished line, which is usually the prompt.
func (d *Device) Line() string { return d.screen.unfinished() }

// Login returns the work of getting to the prompt. It can be run again after ctx has ended it.
func (d *Device) Login(o *Options) func(context.Context) error { return d.reachPrompt(o, true) }

func (d *Device) reachPrompt(o *Options, mayLogIn bool) func(context.Context) error {
	talk := &login{d: d, o: o, mayLogIn: mayLogIn}
	if used := d.Output.Used(); used != nil { // A script's expect may have used up the prompt.
		d.InvalidatePrompt()
		talk.read(used)
	}
	return func(ctx context.Context) error {
		if d.ready == atPrompt || d.ready == afterMarker && o.Shell {
			return nil
		}
		return d.converse(ctx, o, talk, new(writer))
	}
}

// Run returns the work of running a command. It can be run again after ctx has ended it.
func (d *Device) Run(o *Options, c Command) func(context.Context) error {
	reach, out := d.reachPrompt(o, false), &writer{to: c.Out, inBackground: o.Ask != nil}
	var talk dialogue
	var result error
	finished := false
	return func(ctx context.Context) error {
		if talk == nil {
			if err := reach(ctx); err != nil {
				return err
			}
			var first move
			talk, first = d.start(o, c)
			if err := d.send(ctx, o, first); err != nil {
				return err
			}
		}
		if !finished {
			if result = d.converse(ctx, o, talk, out); ctx.Err() != nil {
				return ctx.Err()
			}
			finished = true
		}
		return cmp.Or(result, out.write(ctx, talk.output(true)))
	}
}

func (d *Device) start(o *Options, c Command) (dialogue, move) {
	d.ready, d.screen.lines = unknown, d.screen.lines[:0]
	if o.Shell && !logoutCommand.in(c.Text) { // After exit there is no shell to print a marker.
		return startShellCommand(d, o, c)
	}
	return newCommand(d, o, c), typeLine(c.Text)
}

// send types the keys of a move.
func (d *Device) send(ctx context.Context, o *Options, m move) (err error) {
	switch m.tell {
	case userName:
		m.keys, err = o.userName(ctx)
	case password:
		m.keys, err = d.secret(ctx, o, &d.Password, "Password", "$GOTELNET_PASSWORD or password-command")
	case enablePassword:
		m.keys, err = d.secret(ctx, o, &d.EnablePassword, "Enable password", "$GOTELNET_ENABLE_PASSWORD")
	}
	if err != nil || m == (move{}) {
		return err
	}
	if err := o.Port.Send([]byte(m.keys), m.enter || m.tell != 0); !errors.Is(err, client.ErrClosed) {
		return err
	}
	return nil // The close is reported after the device's last output has been read.
}

// lastSeen quotes the end of the output, for an error.
func (d *Device) lastSeen(previous, unfinished string) string {
	text := strings.Trim(previous+"\n"+unfinished, "\n")
	for _, secret := range []string{d.Password.Text, d.EnablePassword.Text} {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "...")
		}
	}
	return fmt.Sprintf("last text seen: %q", text[max(len(text)-160, 0):])
}

func timedOut(format string, args ...any) error {
	return report.Errorf(report.TimedOut, "timed out: "+format, args...).WithHint(
		"If that is a prompt, see --prompt; a pager, --pager; a question, --answer.\nFor a slow device, raise --expect-timeout.")
}
