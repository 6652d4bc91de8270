package commands

import (
	"errors"
	"fmt"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

var environArguments = []Argument{
	{Name: "define", Args: "NAME VALUE", Help: "set a variable and export it", parse: parseDefine},
	{Name: "undefine", Args: "NAME", Help: "remove a variable", parse: forVariable(undefine)},
	{Name: "export", Args: "NAME", Help: "let the server read a variable", parse: forVariable(exports(true))},
	{Name: "unexport", Args: "NAME", Help: "keep a variable from the server", parse: forVariable(exports(false))},
	{Name: "send", Args: "NAME", Help: "send a variable now, exported or not", parse: parseSendVariable},
	{Name: "list", Help: "list the variables; * marks those exported", parse: alone(listVariables)},
}

func forVariable(change func(name string) edit) func(words.Line) (Step, error) {
	return func(line words.Line) (Step, error) {
		if line.Len() != 1 || line.Word(0) == "" {
			return Step{}, errUsage
		}
		return edits(change(line.Word(0))), nil
	}
}

func changesVariable(change func(*settings.Store, settings.Layer)) edit {
	return func(s *settings.Store, layer settings.Layer, _ settings.Connection) (*settings.Setting, string, error) {
		change(s, layer)
		return nil, "", nil
	}
}

func exports(on bool) func(string) edit {
	return func(name string) edit {
		return changesVariable(func(s *settings.Store, layer settings.Layer) { s.Export(name, on, layer) })
	}
}

// define gives a variable a value. For DISPLAY it changes the display setting, so that XDISPLOC and
// NEW-ENVIRON send the same value.
func define(name, value string) edit {
	if name == settings.Display.Variable {
		return assigns(settings.Display.Setting, value)
	}
	return changesVariable(func(s *settings.Store, layer settings.Layer) { s.Define(name, value, layer) })
}

func undefine(name string) edit {
	if name == settings.Display.Variable {
		return assigns(settings.Display.Setting, "")
	}
	return changesVariable(func(s *settings.Store, layer settings.Layer) { s.Undefine(name, layer) })
}

// parseDefine exports the variable too, as classic telnet does.
func parseDefine(line words.Line) (Step, error) {
	value, err := line.From(1).Value()
	if err != nil {
		return Step{}, err
	}
	if line.Len() < 2 || line.Word(0) == "" {
		return Step{}, errUsage
	}
	return edits(define(line.Word(0), value.Text)), nil
}

func parseSendVariable(line words.Line) (Step, error) {
	if line.Len() != 1 {
		return Step{}, errUsage
	}
	name := line.Word(0)
	return Step{connected: true, run: func(env *Env) error {
		told := env.forSettings().Location()
		entry, defined := told.Lookup(name)
		if display := told.Options[2]; name == settings.Display.Variable && !defined && display.Cure != "" {
			return errors.New("DISPLAY is not sent: " + display.WhyNot())
		}
		return env.negotiate(func(e *negotiation.Engine) error {
			why := "variable not defined"
			if defined && e.SendVariable(entry.Variable) {
				return nil
			} else if defined {
				why = "Telnet ENVIRON option not enabled"
			}
			return &report.Error{
				Text:  fmt.Sprintf("Cannot send '%s': %s", name, why),
				Style: report.ClassicStderr, Status: report.Failed,
			}
		})
	}}, nil
}

func listVariables(env *Env) error {
	for _, e := range env.forSettings().Location().Environment() {
		mark := ' '
		if e.Exported {
			mark = '*'
		}
		env.Print.Say("%c %-20s %s", mark, e.Name, e.Value)
	}
	return nil
}
