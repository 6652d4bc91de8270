// Package shell runs commands and copies files at a POSIX shell, for --shell, --put and --get. Package
// worker has the protocol, and package device the console that it runs on.
package shell

import (
	"errors"
	"io"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// Quiet says how long the far end must be quiet. The Console knows how long that is on its link.
type Quiet uint8

// The values of Quiet.
const (
	AtOnce   Quiet = iota
	Briefly        // for a line that has the expected shape
	Long           // for output that could have paused
	VeryLong       // for a boot that could have paused
	Forever        // until the user's time limit
)

// ErrTimeUp says that the user's time limit has passed.
var ErrTimeUp = errors.New("the time is up")

// Console is the line to the shell.
type Console interface {
	// Type sends keys for a reason, and then Enter if asked.
	Type(keys string, enter bool, reason string) error
	// TypeAnswer sends the line that the user has given for a question.
	TypeAnswer(question string) error
	TypeEnablePassword() error
	// Await returns output, or none once the last key or the last call of Alive is long enough ago.
	// Its errors include io.EOF and ErrTimeUp.
	Await(Quiet) ([]byte, error)
	// Alive starts the waits and the time limit afresh.
	Alive()
	// Write passes output on.
	Write(to io.Writer, p []byte) error
	// Hide keeps the console's data from people, who get what is told instead. ShowBoot tells a line, and
	// writes it to stderr.
	Hide(on bool)
	Tell(plain []byte)
	ShowBoot(line string)
	// ExpectReboot says that a command is restarting the system, and starts the time for that afresh.
	// CancelReboot takes that back.
	ExpectReboot(Reboot)
	CancelReboot()
	// Restarted says that the shell has gone. line is the unfinished one, and sawBoot is set if a boot is certain.
	Restarted(line string, sawBoot bool)
	// TerminalReply returns what a terminal would answer to a query at the end of some output, or "".
	TerminalReply(output string) string
	// Prompt returns the prompt as it was last seen.
	Prompt() string
	// ReachPrompt waits for the shell's own prompt, and wakes it if need be. AwaitPrompt types nothing, and
	// reports whether it is there soon.
	ReachPrompt() error
	AwaitPrompt() bool
	// RunAtPrompt types a command there. If rules is not nil, it replaces the user's rules for rejections.
	RunAtPrompt(c Command, rules *text.Rejections) error
}

// Reboot is a restart that a command has begun.
type Reboot struct {
	Command string // as it is shown
	OldBoot string // the system's boot id before it, or ""
	// Declared is set if the user has said that the command restarts the system. Anything may then come up.
	Declared bool
}

// Options is what the user has said about the work.
type Options struct {
	Charset client.Converter
	Timeout time.Duration
	Answers []string
	// InputWaits is set if our own stdin has data. A command that reads its stdin must then fail.
	InputWaits bool
	// Warn is given each line for stderr. Mask hides the passwords in a text.
	Warn func(line string)
	Mask func(text string) string
}

// Command is shell code, which may have several lines.
type Command struct {
	Text string
	// Shown stands for Text in messages.
	Shown string
	Out   io.Writer
	// Reboots is set if the user has said that the command restarts the system.
	Reboots bool
	// Exact is set if no byte of the output may be lost.
	Exact bool
}
