package app

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// job is a file of commands that is under way.
type job struct {
	steps []commands.Step // those that are not yet done
	// strict is set for a script, which ends the run at a failure. In a config
	// file a failure is reported, and the rest goes on.
	strict bool
	// onConnect is set for an on-connect file, whose rest is dropped at a failure.
	onConnect bool
	// resumed is set if the escape key has interrupted the first step, which then continues.
	resumed commands.Next
}

func (a *app) push(j *job) {
	if len(j.steps) > 0 {
		a.jobs = append(a.jobs, j)
	}
}

// startScript checks the whole file, and applies the settings at its top before
// the connection is made.
func (a *app) startScript(path string) error {
	steps, err := a.loadScript(path, nil)
	if err != nil {
		return err
	}
	for ; len(steps) > 0 && steps[0].OnlySettings(); steps = steps[1:] {
		if _, err := steps[0].Run(a.env()); err != nil {
			return report.At(steps[0].Place, err)
		}
	}
	return a.startScripted(steps)
}

// startScripted puts a script in control. If the script prints the output of commands, nothing
// else goes to stdout.
func (a *app) startScripted(steps []commands.Step) error {
	a.sessions.SetWide(slices.ContainsFunc(steps, commands.Step.Runs))
	a.scripted, a.handsOver = true, slices.ContainsFunc(steps, commands.Step.HandsOver)
	a.push(&job{steps: steps, strict: true})
	if slices.ContainsFunc(steps, commands.Step.Prints) {
		a.mute.Set(true)
		_, _ = a.settings.Set(settings.Quiet.Setting, "on", settings.FromFlag) // The value is valid.
	}
	return a.openOutput(steps)
}

// interact hands over to the keyboard, with the prompt on the screen.
func (a *app) interact() {
	if a.mute.On() {
		a.pause()
		_, _ = io.WriteString(a.stamps, a.device.Line()+a.expect.Last(math.MaxInt)) // the session meets any failure too
		a.mute.Set(false)
	}
	a.scripted, a.jobs = false, nil
	a.sessions.SetWide(false)
	a.expect.Keep(false)
	a.print.SetAttended(a.terminal.Interactive())
}

// awaitRule waits for the supervisor to end the run, as a rule has decided.
func (a *app) awaitRule() error {
	_, _ = a.keyboard.Watch(a.ctx, keyboard.AllowEscape, func(ctx context.Context) error {
		<-ctx.Done()
		return nil
	})
	return errInterrupted
}

// loadScript parses a script and appends its steps to those given. It reports every bad line,
// not just the first.
func (a *app) loadScript(path string, steps []commands.Step) (_ []commands.Step, err error) {
	connected := a.hasTarget() || len(steps) > 0
	lines, err := config.ReadLines(path)
	if err != nil {
		return nil, report.FileError(report.Usage, "read the script", path, err)
	}
	for _, line := range lines {
		step, bad := commands.Parse(line.Text, commands.Script)
		if bad != nil {
			a.print.Report(report.At(line.Place, bad))
			err = &report.Error{Status: report.Usage}
		}
		step.Place = line.Place
		steps = append(steps, step)
	}
	for _, bad := range commands.Review(steps, connected) {
		a.print.Report(bad)
		err = &report.Error{Status: report.Usage}
	}
	return steps, err
}

// takeStep runs the next line of the current job.
func (a *app) takeStep() (phase, error) {
	j := a.jobs[len(a.jobs)-1]
	step := j.steps[0]
	next, stop, then := j.resumed, keyboard.NoStop, keepGoing
	var err error
	if next.Task == nil {
		next, err = step.Run(a.env())
	}
	if err == nil && next.Task != nil {
		how := keyboard.TypeAhead
		if j.strict {
			how = keyboard.KeepKeys
		}
		stop, err = a.await(next, how)
	}
	if stop == keyboard.Escape && next.Action == commands.Wait {
		j.resumed = next
		return a.escape(), nil
	}
	if step.SendsData() && !step.AddsRule() && !step.UsesDevice() {
		a.device.InvalidatePrompt()
	}
	j.resumed = commands.Next{}
	j.steps = j.steps[1:]
	if len(j.steps) == 0 || j.onConnect && (err != nil || stop == keyboard.Interrupt) {
		a.jobs = a.jobs[:len(a.jobs)-1]
	}
	if next.Action == commands.Quit {
		a.jobs = nil // the lines after it were not meant to run
	}
	if err == nil {
		then, err = a.follow(next, byFile, step.Place)
	}
	switch {
	case a.rules.Exiting():
		return finished, nil
	case (j.strict || a.scripted) && stop == keyboard.Interrupt:
		return finished, errInterrupted
	case stop == keyboard.Escape: // it has cancelled a transfer
		return a.escape(), nil
	case err == nil:
		return then, nil
	case j.strict, j.onConnect && !a.survives(err):
		return finished, a.scriptFailure(step.Place, err)
	case j.onConnect:
		a.print.MarkFailedIfUnattended()
	}
	a.print.Report(report.At(step.Place, err))
	return keepGoing, nil
}

// reportUnfinished fails the run if the user has quit in the middle of a script.
func (a *app) reportUnfinished() {
	for _, j := range a.jobs {
		if j.strict {
			a.print.Fail("%s: the script was left unfinished here", j.steps[0].Place)
		}
	}
}

// scriptFailure returns the error for a failed step. If the connection broke, it also says
// why.
func (a *app) scriptFailure(place string, err error) error {
	var output *client.OutputError
	if errors.As(err, &output) {
		a.stdoutClosed = true
		return outputFailure(output.Err)
	}
	if c := a.sessions.Connection(); c != nil {
		select {
		case <-c.Done():
			if cause := c.Wait(); errors.As(cause, &output) {
				a.stdoutClosed = true
				return outputFailure(output.Err)
			} else if cause != nil {
				a.print.Warn("connection lost: %s", report.Cause(cause))
			}
		default:
		}
	}
	return report.At(place, err)
}
