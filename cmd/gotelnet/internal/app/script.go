package app

import (
	"context"
	"slices"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// startScript checks the whole file, and applies the settings at its top before
// the connection is made.
func (a *app) startScript(path string) error {
	steps, err := a.loadScript(path, nil)
	if err != nil {
		return err
	}
	for ; len(steps) > 0 && steps[0].OnlySettings(); steps = steps[1:] {
		if _, err := steps[0].Run(a.env(), a.families()); err != nil {
			return report.At(steps[0].Position, err)
		}
	}
	return a.startScripted(steps)
}

// startScripted puts a script in control. If the script prints the output of commands, nothing
// else goes to stdout.
func (a *app) startScripted(steps []commands.Step) error {
	a.sessions.SetWide(slices.ContainsFunc(steps, commands.Step.Runs))
	a.scripts.start(steps)
	if slices.ContainsFunc(steps, commands.Step.Prints) {
		a.stages.mute.Set(true)
		_, _ = a.settings.Set(settings.Quiet.Setting, "on", settings.FromFlag) // The value is valid.
	}
	return a.openOutput(steps)
}

// interact hands over to the keyboard, with the prompt on the screen.
func (a *app) interact() {
	if a.stages.mute.On() {
		a.pause()
		a.stages.unmute(a.device.Line())
	}
	a.device.InvalidatePrompt() // What is unfinished is now the user's.
	a.device.StayLoggedIn()
	a.scripts.handOver()
	a.sessions.SetWide(false)
	a.stages.expect.Keep(false)
	a.failures.SetAttended(a.driver() == person)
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
			a.print.Report(report.At(line.Position, bad))
			err = &report.Error{Status: report.Usage}
		}
		step.Position = line.Position
		steps = append(steps, step)
	}
	for _, bad := range commands.Review(steps, connected) {
		a.print.Report(bad)
		err = &report.Error{Status: report.Usage}
	}
	return steps, err
}
