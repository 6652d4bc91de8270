package commands

import (
	"fmt"

	"gotelnet/cmd/gotelnet/internal/privacy"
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

func changesVariable(name string, change func(*settings.VariableChange)) edit {
	return func(s *settings.Store, origin settings.Origin, _ settings.Connection) (*settings.Setting, string, error) {
		c := s.Variables()[name]
		change(&c)
		s.ChangeVariable(name, c, origin)
		return nil, "", nil
	}
}

func exports(on bool) func(string) edit {
	return func(name string) edit {
		return changesVariable(name, func(c *settings.VariableChange) { c.Exported = on })
	}
}

// replaces returns the edit that gives a variable a new value. For DISPLAY it changes the
// display setting, so that XDISPLOC and NEW-ENVIRON send the same value.
func replaces(name, text string, with settings.VariableChange) edit {
	if name == settings.Display.Variable {
		return assigns(settings.Display.Setting, text)
	}
	return changesVariable(name, func(c *settings.VariableChange) { *c = with })
}

func undefine(name string) edit { return replaces(name, "", settings.VariableChange{Removed: true}) }

// parseDefine exports the variable too, as classic telnet does.
func parseDefine(line words.Line) (Step, error) {
	value, err := line.From(1).Value()
	if err != nil {
		return Step{}, err
	}
	if line.Len() < 2 || line.Word(0) == "" {
		return Step{}, errUsage
	}
	return edits(replaces(line.Word(0), value.Text, settings.VariableChange{Value: &value.Text, Exported: true})), nil
}

func parseSendVariable(line words.Line) (Step, error) {
	if line.Len() != 1 {
		return Step{}, errUsage
	}
	name := line.Word(0)
	return Step{connected: true, run: func(env *Env) error {
		entry, defined := privacy.Lookup(name, env.Settings, env.location().Display)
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
	for _, e := range privacy.All(env.Settings, env.location().Display) {
		mark := ' '
		if e.Exported {
			mark = '*'
		}
		env.Print.Say("%c %-20s %s", mark, e.Name, e.Value)
	}
	return nil
}
