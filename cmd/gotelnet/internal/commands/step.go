package commands

import (
	"context"
	"io"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/features/rules"
	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// Source is where a line comes from.
type Source uint8

// The values of Source.
const (
	Prompt Source = iota
	ConfigFile
	Script
	OnConnect // a script that belongs to one connection
)

// Env holds the parts of the program that commands act on.
type Env struct {
	Settings *settings.Store
	Sessions *session.Manager
	Files    *record.Files
	Sharing  *share.Service
	Keyboard *keyboard.Keyboard
	Terminal *term.Terminal
	Print    *report.Printer
	Failures *report.Failures
	Expect   *expect.Buffer
	Device   *device.Device
	Rules    *rules.Set
	// Output takes data as if the server had sent it. Muted is set if it does not reach the screen.
	Output output.Sink
	Muted  bool
	// CommandOutput receives what run prints.
	CommandOutput io.Writer
	// Relay is the X relay. If it was asked for and is nil, RelayObstacle says why.
	Relay         *xrelay.Relay
	RelayObstacle string
	// HideCookie masks the relay's cookie in the server's output.
	HideCookie func(label, secret string)
	// Apply puts changed settings into effect. OpenFiles also opens the files and ports that they name.
	Apply     func()
	OpenFiles func() error
	// Location returns what the server may be told now.
	Location func() *location.Result
	// Ask puts a question to the user at the terminal.
	Ask func(ctx context.Context, question string, echo bool) (string, error)
	// Hold has the output that came while the prompt was up.
	Hold *output.Hold
	// Pauses has the time that the reader of stdout has taken.
	Pauses *output.Pauses
	// Transferring reports whether a transfer has the connection. Any goroutine may call it.
	Transferring func() bool
	// Waiting describes the connection that is being waited for, or is "".
	Waiting string

	// LoginFollows is set for a login whose script logs in again before it types anything.
	LoginFollows bool

	source Source

	last       bool
	position   string
	prints     bool
	outputFile *record.Replacement
	connection *session.Connection // as it was when the step began
}

// Action is where the flow goes after a command.
type Action uint8

// The values of Action.
const (
	Return   Action = iota // to the connection, or the next line of a file
	Stay                   // at the prompt
	Open                   // Next.Invocation, or if that is nil what the user then types
	Close                  // the connection, or the wait for one
	Logout                 // the server is asked to close; do not reconnect
	Quit                   // with Next.Status
	Interact               // a script hands over to the keyboard
	Wait                   // for Next.Task, which goes on where it was if it is run again
	Transfer               // by Next.Task, which can be cancelled but not resumed
)

// Task is work that takes time. It runs while the keyboard is watched.
type Task func(context.Context) error

// Next is what is to happen after a command.
type Next struct {
	Action     Action
	Invocation *cli.Invocation
	Status     report.Status
	Task       Task
}

// Step is a command that has been checked and can be run.
type Step struct {
	// Position is the file and line that it comes from, if any.
	Position string

	edits []edit // changes to settings, made first
	run   func(*Env) error
	task  func(*Env) Task
	next  Next

	connected bool
	sendsData bool
	text      string // what a write, writeln or run sends
	needsOpen bool   // it protects only a connection that is opened after it
	last      bool   // nothing after it sends data
	source    Source
	fetches   []filePair // each way to read the names of a get

	startsProgram bool
	addsRule      bool
	usesDevice    bool // It is a login, a run or a copy.
	logsIn        bool
	mutes         bool // The session is kept off stdout, which is for the output of commands.
}

// edit changes the settings and nothing else. c is nil if there is no connection.
type edit func(s *settings.Store, origin settings.Origin, c settings.Connection) (changed *settings.Setting, note string, err error)

func nothing(*Env) error { return nil }

func edits(all ...edit) Step { return Step{edits: all, run: nothing} }

func leadsTo(next Next) Step { return Step{run: nothing, next: next} }

func waits(task func(*Env) Task) Step {
	return Step{run: nothing, task: task, next: Next{Action: Wait}}
}

// OnlySettings reports whether the step only changes settings, and so can come before connecting.
func (s Step) OnlySettings() bool { return s.edits != nil }

// ProtectsNextConnection reports whether the step asks for a protection that cannot be added to an open connection.
func (s Step) ProtectsNextConnection() bool { return s.needsOpen }

// Edit makes an OnlySettings step's changes in store, and returns notes for the user.
func (s Step) Edit(store *settings.Store) (notes []string, err error) {
	for _, edit := range s.edits {
		_, note, err := edit(store, s.source.origin(), nil)
		if err != nil {
			return notes, err
		}
		if note != "" {
			notes = append(notes, note)
		}
	}
	return notes, nil
}

// Run does the step's work.
func (s Step) Run(env Env) (Next, error) {
	env.source, env.last, env.position, env.prints = s.source, s.last, s.Position, s.mutes
	env.connection = env.Sessions.Connection()
	endsWait := s.next.Action == Close && env.Waiting != ""
	if s.connected && env.connection == nil && !endsWait {
		return Next{}, report.Classic("?Need to be connected first.")
	}
	if s.text != "" {
		if err := s.CheckEncoding(env.connection.Encoding()); err != nil {
			return Next{}, err
		}
	}
	for _, edit := range s.edits {
		if err := env.change(edit); err != nil {
			return Next{}, err
		}
	}
	if err := s.run(&env); err != nil {
		return Next{}, err
	}
	if s.task != nil {
		s.next.Task = s.task(&env)
	}
	return s.next, nil
}

// live returns the open connection as an interface, which is nil if there is none.
func (env *Env) live() settings.Connection {
	if c := env.Sessions.Connection(); c != nil {
		return c
	}
	return nil
}

func (s Source) origin() settings.Origin {
	switch s {
	case ConfigFile:
		return settings.FromFile
	case OnConnect: // What it sets for one host must not reach the next.
		return settings.FromOpen
	}
	return settings.FromPrompt
}

// confirm tells a person at the prompt what a command did. Files run silently.
func (env *Env) confirm(format string, args ...any) {
	if env.source == Prompt {
		env.Print.Say(format, args...)
	}
}

// HandsOver reports whether the step is an interact command.
func (s Step) HandsOver() bool { return s.next.Action == Interact }
