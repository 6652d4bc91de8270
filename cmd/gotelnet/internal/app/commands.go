package app

import (
	"errors"
	"io"
	"os"
	"slices"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/output"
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

// HasRoom reports whether a write of n bytes will return at once.
func (s stdout) HasRoom(n int) bool { return s.to == os.Stdout && output.StdoutHasRoom(n) }

// startRun reads the commands of --run and --run-file, and puts them in control.
func (a *app) startRun(sources []cli.Run) error {
	var steps []commands.Step
	forShell := settings.Shell.In(a.plan(a.commandLine()).Settings) // The host's block may say so.
	for _, source := range sources {
		more, err := stepsFor(source, forShell)
		if err != nil {
			return err
		}
		steps = append(steps, more...)
	}
	return a.startScripted(commands.ForRun(steps))
}

func stepsFor(source cli.Run, forShell bool) ([]commands.Step, error) {
	switch {
	case source.Put != "":
		return []commands.Step{commands.Puts(source.Put)}, nil
	case source.Get != "":
		return []commands.Step{commands.Gets(source.Get)}, nil
	case source.Reboot != "":
		return []commands.Step{commands.Reboots(source.Reboot)}, nil
	case source.File == "":
		return commands.RunsText(source.Command, forShell), nil
	}
	lines, err := config.ReadCommands(source.File)
	steps := commands.RunsFile(source.File, lines, forShell)
	if err == nil && len(steps) == 0 {
		err = errors.New("it holds no command")
	}
	if err != nil {
		return nil, report.FileError(report.Usage, "read --run-file", source.File, err)
	}
	return steps, nil
}

// openOutput starts the file of --output, if there is one.
func (a *app) openOutput(steps []commands.Step) (err error) {
	path := a.invocation.Output
	switch {
	case path == "":
		return nil
	case !slices.ContainsFunc(steps, commands.Step.Prints):
		return report.Errorf(report.Usage, "--output needs a script with a run command that prints")
	case len(a.invocation.Run) > 0 && !slices.ContainsFunc(steps, commands.Step.RunsCommand):
		return report.Errorf(report.Usage, "--output needs a command to run; --get names its own file")
	case slices.ContainsFunc(steps, func(s commands.Step) bool { return s.MayFetchInto(path) }):
		return report.Errorf(report.Usage, "--get and --output both name %s", path)
	}
	a.outputFile, err = a.stages.files.ReplaceForRun(path)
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
	if a.outputFile == nil || a.status != report.OK || a.failures.First() != nil || a.ctx.Err() != nil {
		return nil
	}
	return commands.CommitOutput(a.outputFile, a.settings)
}
