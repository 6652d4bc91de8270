package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// runs returns the step for a command. path, if not "", is the file that takes its output.
func runs(command device.Command, path string) Step {
	var file *record.Replacement
	step := waits(func(env *Env) Task { return env.forDevice().run(command, path != "", file) })
	step.text = command.Text
	step.usesDevice, step.mutes = true, path == ""
	if path != "" {
		step.run = func(env *Env) (err error) {
			file, err = env.forDevice().beginFile(path)
			return err
		}
	}
	return step
}

// beginFile starts the file for a command's output. It returns nil if the command is a reboot that goes on over
// a new connection, because the file has then been written.
func (env deviceEnv) beginFile(path string) (*record.Replacement, error) {
	if env.Device.ResumesReboot() {
		return nil, nil
	}
	if note := variableNote(path, Script); note != "" {
		env.Print.Warn("%s", note)
	}
	return env.Files.Replace(path)
}

// run returns the Task that runs a command. file, if not nil, takes the output, and is kept if the command succeeds.
func (env deviceEnv) run(command device.Command, namesFile bool, file *record.Replacement) Task {
	command.Last, command.Final, command.IsFromFile = env.isLast || namesFile, env.isLast, env.position != ""
	switch {
	case file != nil:
		command.Out = file
	case env.prints:
		command.Out = env.CommandOutput
	default:
		command.Out = io.Discard
	}
	var lost tail
	if _, command.Exact = command.Out.(*record.Replacement); command.Exact {
		command.Out = io.MultiWriter(command.Out, &lost)
	}
	o := env.deviceOptions()
	o.Shell = o.Shell || command.Reboots
	o.InputWaits = o.Shell && term.StdinMayHaveData()
	run := env.Device.Run(o, command)
	return func(ctx context.Context) error {
		err := run(ctx)
		hasRun := err == nil || errors.Is(err, device.ErrRedial)
		if hasRun && file != nil {
			return cmp.Or(CommitOutput(file, env.Settings), err)
		}
		if hasRun || ctx.Err() != nil {
			return err
		}
		return env.runFailed(err, lost)
	}
}

// runFailed returns the error that ends the run, or nil if it goes on. lost is the end of the
// command's output, if that went to a file which will not be kept.
func (env deviceEnv) runFailed(err error, lost tail) error {
	if closed := new(client.OutputError); errors.As(err, &closed) && !env.isLast {
		return fmt.Errorf("cannot write to standard output (%s), so the commands after this one were not run",
			report.Cause(closed.Err))
	}
	if errors.As(err, new(text.Doubted)) {
		env.Failures.Add(report.At(env.position, err))
		return nil
	}
	if len(lost) > 0 {
		env.Print.Warn("the command's output ended with:")
		for line := range strings.Lines(string(lost)) {
			env.Print.Warn("  %s", strings.TrimSuffix(line, "\n"))
		}
	}
	if !settings.KeepGoing.In(env.Settings) || !errors.As(err, new(text.Rejected)) {
		return err
	}
	env.Failures.Add(report.At(env.position, err))
	env.Device.Recover()
	return nil
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const most = 4 << 10
	*t = append(*t, p[max(len(p)-most, 0):]...)
	*t = (*t)[max(len(*t)-most, 0):]
	return len(p), nil
}
