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
	if j.kind == scriptJob && a.redialFor(err) {
		j.resumed = commands.Next{}
		return modeDue, nil
	}
	stop, err = a.tidyAfter(j, stop, err)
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

// redialFor drops the connection, and reports true, if a script's step has failed in a way that a new connection
// cures. The step is then taken again.
func (a *app) redialFor(failure error) bool {
	d := a.wanted
	switch {
	case errors.Is(failure, device.ErrRedial): // A reboot has closed it, which needs no notice.
		a.detach()
		d.pause, d.dialer.Trying, d.dialer.Failed = 0, nil, nil
		if time.Since(d.connectedAt) < longestPause {
			d.backOff()
		}
	case a.dialsAgain(failure):
		cause := endCause(a.sessions.Connection().Failure())
		a.detach()
		if d.cause == "" {
			a.announceWait(cause)
		}
		d.backOff()
	default:
		return false
	}
	return true
}

// tidyAfter leaves the device as the next step or the user expects it, once a job's first step has ended. It
// returns how the step has ended, which a failure to tidy can change.
func (a *app) tidyAfter(j *job, stop keyboard.Stop, err error) (keyboard.Stop, error) {
	step := j.steps[0]
	if j.kind == scriptJob && step.SendsData() && !step.AddsRule() && a.wanted != nil {
		a.wanted.isInUse = true
	}
	switch {
	case err != nil || stop != keyboard.NoStop:
		a.device.GiveUpReboot()
		if step.UsesDevice() {
			a.leaveDevice()
		}
	case j.kind == onConnectJob && len(j.steps) == 1:
		stop, err = a.releaseShell()
	}
	if sendsOwnKeys(step) {
		a.device.InvalidatePrompt()
	}
	return stop, err
}

// logsInNext reports whether the steps log in before they type anything.
func logsInNext(steps []commands.Step) bool {
	first := slices.IndexFunc(steps, commands.Step.UsesDevice)
	return first >= 0 && steps[first].LogsIn() && !slices.ContainsFunc(steps[:first], sendsOwnKeys)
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
		families := a.families()
		families.Device.LoginFollows = step.LogsIn() && logsInNext(j.steps[1:])
		next, err = step.Run(a.env(), families)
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
