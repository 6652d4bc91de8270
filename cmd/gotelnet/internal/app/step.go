package app

import (
	"context"
	"errors"
	"slices"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
)

// takeStep runs the next line of the current job.
func (a *app) takeStep() (mode, error) {
	j := a.scripts.current()
	step := j.steps[0]
	next, stop, err := a.runStep(j)
	if stop == keyboard.Escape && next.Action == commands.Wait {
		j.resumed = next
		return a.escape(), nil
	}
	if errors.Is(err, device.ErrRedial) && j.kind == scriptJob {
		j.resumed = commands.Next{}
		a.detach()
		a.wanted.pause, a.wanted.dialer.Trying, a.wanted.dialer.Failed = 0, nil, nil
		if time.Since(a.wanted.connectedAt) < longestPause {
			a.wanted.backOff()
		}
		return modeDue, nil
	}
	if j.kind == scriptJob && a.dialsAgain(err) {
		cause := endCause(a.sessions.Connection().Failure())
		j.resumed = commands.Next{}
		a.detach()
		if a.wanted.cause == "" {
			a.announceWait(cause)
		}
		a.wanted.backOff()
		return modeDue, nil
	}
	if j.kind == scriptJob && step.SendsData() && !step.AddsRule() && a.wanted != nil {
		a.wanted.isInUse = true
	}
	if err != nil || stop != keyboard.NoStop {
		a.device.GiveUpReboot()
	}
	if step.UsesDevice() && (err != nil || stop != keyboard.NoStop) {
		a.leaveDevice()
	}
	if j.kind == onConnectJob && len(j.steps) == 1 && err == nil && stop == keyboard.NoStop {
		stop, err = a.releaseShell()
	}
	if sendsOwnKeys(step) {
		a.device.InvalidatePrompt()
	}
	a.scripts.finishStep(err == nil && stop != keyboard.Interrupt)
	if next.Action == commands.Quit {
		a.scripts.dropJobs() // The lines after it were not meant to run.
	}
	then := modeDue
	if err == nil {
		then, err = a.follow(next, byFile, step.Position)
	}
	switch {
	case a.stages.rules.Exiting():
		return modeFinished, nil
	case stop == keyboard.Interrupt && a.driver() == script:
		return modeFinished, errInterrupted
	case stop == keyboard.Escape: // It has cancelled a transfer.
		return a.escape(), nil
	case err != nil:
		return a.stepFailed(j.kind, step.Position, err)
	}
	return then, nil
}

// sendsOwnKeys reports whether a step types directly, as write does. run, login and rules do not.
func sendsOwnKeys(step commands.Step) bool {
	return step.SendsData() && !step.AddsRule() && !step.UsesDevice()
}

// releaseShell brings the prompt back after commands of --shell, so that others can type.
func (a *app) releaseShell() (keyboard.Stop, error) {
	if !a.device.HoldsShell() {
		return keyboard.NoStop, nil
	}
	stop, err := a.keyboard.Watch(a.ctx, keyboard.KeepKeys, a.device.ReleaseShell())
	if err != nil || stop != keyboard.NoStop {
		a.leaveDevice()
	}
	return stop, err
}

// leaveDevice cancels what a run has begun and will not finish.
func (a *app) leaveDevice() {
	if c := a.sessions.Connection(); c != nil && a.device.Busy() {
		c.Hold(false)
		c.Resume()
		a.device.Leave()
		// The last key may only be queued, as it is under TLS, and a close would drop it.
		ctx, cancel := context.WithTimeout(context.Background(), quitWait)
		defer cancel()
		_ = c.Flush(ctx) // The failure that led here is the one to report.
	}
}

// runStep starts or resumes the first step of a job, and waits for it.
func (a *app) runStep(j *job) (next commands.Next, stop keyboard.Stop, err error) {
	step := j.steps[0]
	if sendsOwnKeys(step) || step.HandsOver() {
		stop, err = a.releaseShell()
		if err != nil || stop != keyboard.NoStop {
			return next, stop, err
		}
	}
	next = j.resumed
	if next.Task == nil {
		if step.LogsIn() {
			if err := a.choosePassword(step.Position); err != nil {
				return next, keyboard.NoStop, err
			}
		}
		env := a.env()
		if later := slices.IndexFunc(j.steps[1:], commands.Step.UsesDevice); later >= 0 && step.LogsIn() {
			env.LoginFollows = j.steps[1+later].LogsIn() && !slices.ContainsFunc(j.steps[1:1+later], sendsOwnKeys)
		}
		next, err = step.Run(env)
	}
	if err != nil || next.Task == nil {
		return next, keyboard.NoStop, err
	}
	how := keyboard.TypeAhead
	if j.kind == scriptJob {
		how = keyboard.KeepKeys
	}
	stop, err = a.await(next, how)
	return next, stop, err
}

func (a *app) stepFailed(kind jobKind, position string, err error) (mode, error) {
	switch {
	case kind == configJob:
		a.print.Report(report.At(position, err))
	case kind == onConnectJob && a.survives(err):
		a.failures.AddIfUnattended(report.At(position, err))
	default:
		return modeFinished, a.scriptFailure(position, err)
	}
	return modeDue, nil
}

// scriptFailure returns the error for a step that ends the run. If the connection broke, it also says why.
func (a *app) scriptFailure(position string, err error) error {
	var broken error
	if c := a.sessions.Connection(); c != nil {
		broken = c.Failure()
	}
	var output *client.OutputError
	if errors.As(err, &output) || errors.As(broken, &output) {
		a.stdoutClosed = true
		return outputFailure(output.Err)
	}
	if broken != nil {
		a.print.Warn("connection lost: %s", report.Cause(broken))
	}
	return report.At(position, err)
}
