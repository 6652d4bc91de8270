// Package app is the program's flow: it starts up, connects, alternates between
// the bridge and the prompt or runs a script, and ends in an exit status.
package app

import (
	"os"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/plan"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// Run is the whole program.
func Run(args []string) report.Status {
	printer := &report.Printer{Stdout: os.Stdout, Stderr: os.Stderr}
	inv, err := cli.Parse(args)
	if err != nil || printInformation(inv, printer) {
		return outcome{err: err}.exit(printer)
	}
	result := superviseProcess(inv, printer)
	status := result.exit(printer)
	if status == report.Interrupted && result.interrupt != byNobody {
		term.Interrupt(result.interrupt == byRawKey)
	}
	return status
}

// printInformation serves the flags that only print, and reports whether one was given.
func printInformation(inv *cli.Invocation, printer *report.Printer) bool {
	var text string
	switch {
	case inv.Help:
		text = cli.Help(inv.AllHelp)
	case inv.Usage:
		text = cli.Usage
	case inv.Version:
		text = cli.Version() + "\n"
	case inv.Completion == cli.Bookmarks:
		for _, name := range bookmarks(inv) {
			printer.Result("%s", name)
		}
		return true
	case inv.Completion != "":
		text = cli.Completion(inv.Completion, os.Args[0])
	default:
		return false
	}
	printer.Result("%s", text[:len(text)-1])
	return true
}

func bookmarks(inv *cli.Invocation) []string {
	return config.Load(inv.Config, commands.Valid).Blocks.Bookmarks()
}

// work does what the command line asks for: a check, a script, --run or an interactive
// session.
func (a *app) work() error {
	if err := a.applyPlan(plan.Base(a.invocation, os.Getenv, a.terminal.Keys())); err != nil {
		return err
	}
	switch inv := a.invocation; {
	case inv.ShowLocation:
		return a.showLocation()
	case inv.Check:
		return a.check()
	case inv.Script != "":
		if err := a.startScript(inv.Script); err != nil {
			return err
		}
	case inv.Run != nil && !a.hasTarget():
		return report.Errorf(report.Usage, "--run needs a host")
	case inv.Run != nil:
		if err := a.startRun(inv.Run); err != nil {
			return err
		}
	}
	if err := a.openFromCommandLine(); err != nil {
		return err
	}
	err := a.mainLoop()
	a.logOut() // Nothing more is shown.
	if a.stages.rules.Exiting() {
		return a.awaitRule()
	}
	if err != nil || a.stdoutClosed {
		return err
	}
	if err := a.scripts.unfinished(); err != nil {
		a.failures.Add(err)
	}
	return a.commitOutput()
}
