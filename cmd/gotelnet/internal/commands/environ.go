package commands

import (
	"fmt"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

var environArguments = []Argument{
	{Name: "define", Args: "NAME VALUE", Help: "set a variable and export it", parse: parseDefine},
	{Name: "undefine", Args: "NAME", Help: "remove a variable", parse: changesVariable(func(env *Env, name string) error {
		if name == "DISPLAY" {
			return env.assign(settings.Named("display"), "")
		}
		env.Environ.Undefine(name, env.origin())
		return nil
	})},
	{Name: "export", Args: "NAME", Help: "let the server read a variable", parse: changesVariable(func(env *Env, name string) error {
		env.Environ.Export(name, true, env.origin())
		return nil
	})},
	{Name: "unexport", Args: "NAME", Help: "keep a variable from the server", parse: changesVariable(func(env *Env, name string) error {
		env.Environ.Export(name, false, env.origin())
		return nil
	})},
	{Name: "send", Args: "NAME", Help: "send a variable now, exported or not", parse: parseSendVariable},
	{Name: "list", Help: "list the variables; * marks those exported", parse: alone(listVariables)},
}

func changesVariable(change func(env *Env, name string) error) func(words.Line) (Step, error) {
	return func(line words.Line) (Step, error) {
		if line.Len() != 1 || line.Word(0) == "" {
			return Step{}, errUsage
		}
		return Step{Early: true, run: sequence([]func(*Env) error{
			func(env *Env) error { return change(env, line.Word(0)) },
			(*Env).applySettings,
		})}, nil
	}
}

func parseDefine(line words.Line) (Step, error) {
	value, err := line.From(1).Value()
	if err != nil {
		return Step{}, err
	} else if line.Len() < 2 {
		return Step{}, errUsage
	}
	line.Words = line.Words[:1]
	return changesVariable(func(env *Env, name string) error {
		if name == "DISPLAY" { // one value serves XDISPLOC and NEW-ENVIRON
			return env.assign(settings.Named("display"), value.Text)
		}
		env.Environ.Define(name, value.Text, env.origin())
		return nil
	})(line)
}

func parseSendVariable(line words.Line) (Step, error) {
	if line.Len() != 1 {
		return Step{}, errUsage
	}
	name := line.Word(0)
	return Step{connected: true, run: func(env *Env) error {
		entry, defined := env.Environ.Lookup(name, &env.Settings.Values, env.Place().Display)
		return env.negotiate(func(e *negotiation.Engine) error {
			why := "variable not defined"
			if defined && e.SendVariable(entry.Variable) {
				return nil
			} else if defined {
				why = "Telnet ENVIRON option not enabled"
			}
			return &report.Error{Text: fmt.Sprintf("Cannot send '%s': %s", name, why), Style: report.ClassicStderr, Status: report.Failed}
		})
	}}, nil
}

func listVariables(env *Env) error {
	for _, e := range env.Environ.All(&env.Settings.Values, env.Place().Display) {
		mark := ' '
		if e.Exported {
			mark = '*'
		}
		env.Print.Say("%c %-20s %s", mark, e.Name, e.Value)
	}
	return nil
}
