// Package device logs in to a command line and runs commands on it.
//
// Three rules come before all else. No output is lost or invented. No key is sent without a reason, and
// Enter is an answer like any other. Doubt ends in a failure that shows the last text.
//
// A dialogue classifies the line at which the device waits (class.go), and looks that class and its own
// phase up in a table. The tables are at the top of login.go, command.go and paste.go (--paste-wait), and
// dialogue.go runs them. Every key goes through link.send.
//
// Package text says what a line means. Package shell has --shell and the copies.
package device

import (
	"context"
	"io"
	"regexp"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device/shell"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// Options is the connection, and what the user has said about the device.
type Options struct {
	Port   Port
	Layout func() term.Layout
	// ServerEchoes reports whether the server has offered to echo.
	ServerEchoes func() bool
	// MayBeShared reports whether the server has negotiated as a shared console does.
	MayBeShared func() bool
	// DoubleEnter is set if the far end may take the two bytes of Enter for two key presses.
	DoubleEnter bool
	// Charset converts the text that travels in the frames of --shell.
	Charset client.Converter

	User    string
	Timeout time.Duration // 0 is none.
	// TurnTimeout is how long a job waits for a shared console.
	TurnTimeout time.Duration
	// RebootTimeout stands for Timeout during a reboot.
	RebootTimeout time.Duration
	// ProbeLink, if not nil, sends something that is no key, so that a dead connection shows itself.
	ProbeLink func()
	// InputWaits is set if stdin has data, which no command of a shell gets.
	InputWaits bool
	// ToOwner reaches the owner of a shared console.
	ToOwner job.RemoteNarrator
	// Prompt overrules what is learnt, and Pager adds to the pagers that are recognised.
	Prompt, Pager *regexp.Regexp
	// Wake, if not nil, replaces the keys that wake a silent console.
	Wake *string
	// Answers are the user's replies to questions, each as TEXT=REPLY.
	Answers    []string
	Rejections text.Rejections
	// LoginFollows says that the next step logs in again.
	LoginFollows bool
	// Window returns the size that the device is told of. It is nil if its queries are for a real terminal.
	Window func() (width, height int)
	// Shell says that the far end is a POSIX shell.
	Shell bool
	// Warn is given each line for stderr, such as what a shell's console prints outside a command's output.
	Warn func(line string)
	// Stderr takes the text of a boot.
	Stderr io.Writer
	// Ask puts a question to the user. It is nil if there is no terminal.
	Ask func(ctx context.Context, question string, echo bool) (string, error)
	// Trace, if not nil, is given each thing that is read, decided and typed.
	Trace func(line string)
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
	return len(all) > 0 && text.IsBlank(line[all[len(all)-1][1]:])
}

// Command is a line to run.
type Command struct {
	Text string
	// Shown stands for Text in messages, because Text may hold a secret.
	Shown string
	Out   io.Writer
	// Source holds the lines of its file or flag as they are written, from this one on. It is nil for a
	// command that has been put together for a shell.
	Source []string
	// Last marks the final command. It waits longer at the prompt, because output that came
	// afterwards would be lost.
	Last bool
	// IsFromFile is set for a line of a run file or a script.
	IsFromFile bool
	// Final marks a command after which nothing is sent, so a reboot that it calls need not be waited for.
	Final bool
	// Reboots is set if the user has said that the command restarts the system.
	Reboots bool
	// Exact is set if the output is kept in a file, so that no byte of it may be lost.
	Exact bool

	// Unparsed marks shell code whose end is not certain, so the run must not go on if it fails.
	Unparsed bool

	rules *text.Rejections // If set, they replace the user's, for a command of our own.
}

// Device is the command line at the far end. One goroutine at a time may use it.
type Device struct {
	Output                   *expect.Buffer
	Filter                   *output.PasswordFilter
	Pauses                   *output.Pauses
	Password, EnablePassword Secret
	ShareCode                string
	Narrator                 job.Narrator

	o    *Options // those of the work under way
	busy atomic.Bool
	// owesLogout is set while a session that we have begun would outlast the connection.
	owesLogout atomic.Bool
	// secretAnswers are the replies by --answer that have been given to a request for a secret.
	secretAnswers []string
	shell         shell.Shell
	// reboot is set while one is under way. It outlasts the connection.
	reboot *reboot
	learnt
}

// learnt is all that has been found out about the device during one connection.
type learnt struct {
	link   link
	clock  clock
	screen screen
	prompt text.Prompt
	block  block
	mode   text.Mode
	enter  enterHabit
	// cancel is set while something that we have begun is unfinished.
	cancel func()

	ready bool // The device is waiting for a command.
	query cursorQuery
	// promptInDoubt is set while the prompt may be the second prompt of a shell, until a command has had a reply.
	promptInDoubt bool
	leftAt        string // the unfinished line after Leave
	// isConsole is set if the device has had to be woken, or has been seen to boot.
	isConsole   bool
	echoMayCome bool // A password has been sent since the last command.
	// isJob is set if the device is reached through a shared console.
	isJob  bool
	echoes bool
	// echoesOnce is set if the device is known not to show the prompt and the command a second time.
	echoesOnce   bool
	longestPause time.Duration
}

// Forget starts afresh, for a new connection.
func (d *Device) Forget() {
	d.link.abandon()
	d.setCancel(nil)
	d.shell.Forget()
	d.owesLogout.Store(false)
	d.learnt = learnt{}
}

// InvalidatePrompt tells the Device that something else has been sent.
func (d *Device) InvalidatePrompt() {
	d.Output.Used()
	d.ready, d.leftAt = false, ""
	d.screen = screen{}
	d.block = block{}
	d.shell.Forget()
	d.setCancel(nil)
}

// Line returns the unfinished line, which is usually the prompt.
func (d *Device) Line() string { return d.screen.unfinished() }

// Login returns the work of getting to the prompt. It can be run again after ctx has ended it.
func (d *Device) Login(o *Options) func(context.Context) error {
	return d.task(o, func() error { return d.reachPrompt(true) })
}

// Run returns the work of running a command. It can be run again after ctx has ended it.
func (d *Device) Run(o *Options, c Command) func(context.Context) error {
	return d.task(o, func() error {
		hasRun := d.ResumesReboot() && d.reboot.Command == c.Shown
		if err := d.finishReboot(); err != nil || hasRun {
			return err
		}
		if err := d.reachPrompt(false); err != nil {
			return err
		}
		d.link.tracef("run: %q", c.Text)
		if o.Shell {
			return d.runAtShell(c)
		}
		if err := d.shell.ReturnToPrompt(c.Shown); err != nil { // A copy may have come before.
			return err
		}
		return d.runWithBlanks(c)
	})
}

func (d *Device) task(o *Options, work func() error) func(context.Context) error {
	if d.link.port == nil && o.Trace != nil {
		o.Trace("== " + time.Now().Format(time.DateTime))
		d.link.lastTraced = time.Now()
	}
	d.o = o
	d.shell.Use(shellConsole{d}, shell.Options{
		Charset: o.Charset, Timeout: o.Timeout, Answers: o.Answers, InputWaits: o.InputWaits, Warn: o.Warn, Mask: d.withoutSecrets,
	})
	d.link.port, d.link.input, d.link.pauses, d.link.trace = o.Port, d.Output, d.Pauses, nil
	if o.Trace != nil {
		d.link.trace = func(line string) { o.Trace(d.mask(line, true)) }
	}
	return d.link.resumable(func() error {
		err := work()
		if err != nil {
			d.link.tracef("fails: %q", err)
		}
		return err
	})
}

// lastSeen quotes the end of the output, for an error.
func (d *Device) lastSeen(previous string) string {
	return text.LastSeen(d.withoutSecrets(previous + "\n" + d.screen.unfinished()))
}

func timedOut(format string, args ...any) *report.Error {
	return report.Errorf(report.TimedOut, "timed out: "+format, args...).WithHint(
		"If that is a prompt, see --prompt; a pager, --pager; a question, --answer.\n" +
			"For a slow device, raise --expect-timeout. --trace FILE records each decision.")
}
