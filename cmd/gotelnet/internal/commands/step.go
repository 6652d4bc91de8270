package commands

import (
	"context"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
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
	// needsOpen is set for a protection that counts only for a connection opened after it.
	needsOpen bool
	last      bool // nothing after it sends data
	source    Source
	fetches   []filePair // each way to read the names of a get

	startsProgram bool
	addsRule      bool
	// usesDevice is set for a login, a run or a copy.
	usesDevice bool
	logsIn     bool
	mutes      bool // The session is kept off stdout, which is for the output of commands.
}

// edit changes the settings and nothing else. c is nil if there is no connection.
type edit func(s *settings.Store, layer settings.Layer, c settings.Connection) (changed *settings.Setting, note string, err error)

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
		_, note, err := edit(store, s.source.layer(), nil)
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
func (s Step) Run(env Env, families *Families) (Next, error) {
	env.families, env.source, env.position, env.isLast, env.prints = families, s.source, s.Position, s.last, s.mutes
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
		if err := env.forSettings().change(edit); err != nil {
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

func (s Source) layer() settings.Layer {
	switch s {
	case ConfigFile:
		return settings.FromFile
	case OnConnect: // What it sets for one host must not reach the next.
		return settings.FromOpen
	}
	return settings.FromPrompt
}

// HandsOver reports whether the step is an interact command.
func (s Step) HandsOver() bool { return s.next.Action == Interact }
