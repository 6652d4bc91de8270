package commands

import (
	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

var modeArguments = []Argument{
	{Name: "character", Help: "send each key at once", parse: alone(editing(client.EditingCharacter))},
	{
		Name: "line", Help: "edit lines here, under LINEMODE if the server has it",
		parse: alone(editing(client.EditingLine)),
	},
	lineFlag("isig", negotiation.LineTrapSig, "turn interrupt keys into commands"),
	lineFlag("-isig", negotiation.LineTrapSig, "send them as they are"),
	lineFlag("edit", negotiation.LineEdit, "edit lines here"),
	lineFlag("-edit", negotiation.LineEdit, "leave editing to the server"),
	lineFlag("softtabs", negotiation.LineSoftTab, "turn tabs into spaces"),
	lineFlag("-softtabs", negotiation.LineSoftTab, "leave tabs alone"),
	lineFlag("litecho", negotiation.LineLitEcho, "echo control characters as they are"),
	lineFlag("-litecho", negotiation.LineLitEcho, "echo them as ^X"),
}

var slcArguments = []Argument{
	{Name: "export", Help: "use your special characters", parse: alone(useKeys(negotiation.LocalKeys))},
	{Name: "import", Help: "use the server's defaults", parse: alone(useKeys(negotiation.RemoteDefaultKeys))},
	{Name: "check", Help: "use those that the server has now", parse: alone(useKeys(negotiation.RemoteKeys))},
}

func useKeys(source negotiation.KeySource) func(*Env) error {
	return func(env *Env) error {
		err := underLinemode(func(e *negotiation.Engine) { e.UseKeys(source) })(env)
		if err == nil {
			env.confirm("%s", describeKeySource(source))
		}
		return err
	}
}

func describeKeySource(source negotiation.KeySource) string {
	return "Special characters are " + [...]string{
		negotiation.LocalKeys: "local", negotiation.RemoteKeys: "remote",
		negotiation.RemoteDefaultKeys: "remote default",
	}[source] + " values"
}

func editing(to client.Editing) func(*Env) error {
	return func(env *Env) error {
		// The mode setting would overrule what is about to be negotiated.
		if settings.Editing.In(env.Settings) != client.EditingAuto {
			if _, err := env.Settings.Set(settings.Editing.Setting, "auto", env.source.layer()); err != nil {
				return err
			}
			env.forSettings().Apply()
		}
		env.connection.RequestEditing(to)
		return nil
	}
}

func lineFlag(name string, flag negotiation.LineFlags, help string) Argument {
	return Argument{Name: name, Help: "LINEMODE: " + help, parse: alone(underLinemode(func(e *negotiation.Engine) {
		flags := e.LineFlags() | flag
		if name[0] == '-' {
			flags &^= flag
		}
		e.SetLineFlags(flags)
	}))}
}

func underLinemode(f func(*negotiation.Engine)) func(*Env) error {
	return func(env *Env) error {
		return env.negotiate(func(e *negotiation.Engine) error {
			if e.State(negotiation.Local, negotiation.Linemode) != negotiation.Agreed {
				return report.Classic("?Need to have LINEMODE option enabled first.").
					WithHint("'mode line' asks for it.")
			}
			f(e)
			return nil
		})
	}
}
