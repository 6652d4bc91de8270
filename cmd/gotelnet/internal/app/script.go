package app

import (
	"errors"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/expect"
	"gotelnet/cmd/gotelnet/internal/report"
)

// runScript checks the whole file, then runs it. Settings at its top apply
// before the connection is made. Its end is like the end of stdin.
func (a *app) runScript(path string) error {
	steps, err := a.loadScript(path)
	if err != nil {
		return err
	}
	a.scripted = true
	a.Expect.Store(new(expect.Buffer))
	early := 0
	for early < len(steps) && steps[early].Early {
		early++
	}
	if err := a.runSteps(steps[:early]); err != nil {
		return err
	}
	if err := a.openFromCommandLine(); err != nil {
		return err
	}
	if err := a.runSteps(steps[early:]); err != nil || a.Connection() == nil {
		return err
	}
	return a.linger(a.Connection())
}

// loadScript reports every bad line, not just the first.
func (a *app) loadScript(path string) (steps []fileStep, err error) {
	lines, err := config.ReadLines(path)
	if err != nil {
		return nil, report.FileError(report.Usage, "read the script", path, err)
	}
	for _, line := range lines {
		step, bad := commands.Parse(line.Text, commands.Script)
		if steps = append(steps, fileStep{step, line.Place}); bad != nil {
			a.Print.Report(report.At(line.Place, bad))
			err = &report.Error{Status: report.Usage}
		}
	}
	return steps, err
}

func (a *app) runSteps(steps []fileStep) error {
	for _, step := range steps {
		before := a.Connection()
		err := step.Run(a.Env)
		switch {
		case err == nil, errors.Is(err, commands.ErrStay):
			if before != nil && a.Connection() == nil {
				a.Expect.Store(new(expect.Buffer)) // the next host starts clean
			}
		case errors.Is(err, commands.ErrQuit), !a.scripted:
			return err
		default:
			return a.scriptFailure(step.place, err)
		}
	}
	return nil
}

// scriptFailure adds the reason, where a step failed because the connection had.
func (a *app) scriptFailure(place string, err error) error {
	if c := a.Connection(); c != nil {
		select {
		case <-c.Done():
			var output *client.OutputError
			if cause := c.Wait(); errors.As(cause, &output) {
				return outputFailure(output.Err)
			} else if cause != nil {
				a.Print.Warn("connection lost: %s", report.Cause(cause))
			}
		default:
		}
	}
	return report.At(place, err)
}
