package app

import (
	"errors"
	"io"
	"slices"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// stdout turns a failed write into a client.OutputError, so that it is handled like a failure to show
// the server's data.
type stdout struct{ to io.Writer }

func (s stdout) Write(p []byte) (int, error) {
	n, err := s.to.Write(p)
	if err != nil {
		err = &client.OutputError{Err: err}
	}
	return n, err
}

// startRun reads the commands of --run and --run-file, and puts them in control.
func (a *app) startRun(sources []cli.Run) error {
	var lines []config.Line
	for _, source := range sources {
		if source.File == "" {
			lines = append(lines, config.Line{Text: source.Command})
			continue
		}
		more, err := config.ReadCommands(source.File)
		if err == nil && len(more) == 0 {
			err = errors.New("it holds no command")
		}
		if err != nil {
			return report.FileError(report.Usage, "read --run-file", source.File, err)
		}
		lines = append(lines, more...)
	}
	return a.startScripted(commands.ForRun(lines))
}

// openOutput starts the file of --output, if there is one.
func (a *app) openOutput(steps []commands.Step) (err error) {
	path := a.invocation.Output
	switch {
	case path == "":
		return nil
	case !slices.ContainsFunc(steps, commands.Step.Prints):
		return report.Errorf(report.Usage, "--output needs a script with a run command that prints")
	}
	a.outputFile, err = a.files.ReplaceForRun(path)
	return err
}

func (a *app) commandOutput() io.Writer {
	if a.outputFile != nil {
		return a.outputFile
	}
	return stdout{a.print.Stdout}
}

// commitOutput replaces the file of --output, if the whole run has succeeded.
func (a *app) commitOutput() error {
	if a.outputFile == nil || a.status != report.OK || a.print.Failed() || a.ctx.Err() != nil {
		return nil
	}
	return a.outputFile.Commit()
}

// checkEncoding refuses a script that could not be sent as it is written, before connecting.
func (a *app) checkEncoding() error {
	for _, j := range a.jobs {
		for _, step := range j.steps {
			if step.OnlySettings() {
				return nil // It may change the encoding. Later steps are checked as they run.
			}
			if err := step.CheckEncoding(settings.Encoding.In(a.settings)); err != nil {
				return report.At(step.Place, err)
			}
		}
	}
	return nil
}
