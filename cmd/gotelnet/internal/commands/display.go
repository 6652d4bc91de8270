package commands

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

func parseDisplay(c *Command, line words.Line) (Step, error) {
	switch {
	case line.Len() == 0:
		return Step{run: func(env *Env) error { return env.forSettings().displayUsual() }}, nil
	case line.Len() == 1 && strings.EqualFold(line.Word(0), "all"):
		return Step{run: func(env *Env) error { return env.forSettings().displayAll() }}, nil
	}
	var chosen []*settings.Setting
	for _, word := range line.Texts() {
		ref, err := findSetting(c.Name, word, nil)
		if err != nil {
			return Step{}, report.Classic("?Unknown argument '" + word + "'.").WithHint(report.Of(err).Hint)
		}
		chosen = append(chosen, ref.Setting)
	}
	return Step{run: func(env *Env) error {
		env.forSettings().display(chosen)
		return nil
	}}, nil
}

// displayUsual shows what fits a screen: classic telnet's settings, and the others that have been changed.
// A pipe gets everything.
func (env settingEnv) displayUsual() error {
	if !env.Terminal.Displays() {
		return env.displayAll()
	}
	var sentences, short, changed []string
	for _, s := range settings.All() {
		switch line := env.displayLine(s); {
		case s == settings.TraceFile.Setting: // Its name may be too long for a column.
			changed = slices.Insert(changed, 0, line)
		case s.Classic && s.Will != "":
			sentences = append(sentences, line)
		case s.Classic:
			short = append(short, line)
		case s.Changed(env.Settings) && s.Layer(env.Settings) != settings.FromSystem:
			changed = append(changed, line)
		}
	}
	const perRow, width = 3, 26
	for row := range slices.Chunk(short, perRow) {
		text := ""
		for _, line := range row {
			text += fmt.Sprintf("%-*s ", width-1, line)
		}
		sentences = append(sentences, strings.TrimSpace(text))
	}
	env.Print.Say("%s\nThe rest have their defaults; 'display all' shows them.", strings.Join(append(sentences, changed...), "\n"))
	return nil
}

func (env settingEnv) displayAll() error {
	everyday := settings.Everyday()
	env.Print.Say("Everyday settings:")
	env.display(everyday)
	for _, g := range settings.Groups() {
		env.Print.Say("\n%v:", g)
		env.display(slices.DeleteFunc(settings.All(),
			func(s *settings.Setting) bool { return s.Group != g || slices.Contains(everyday, s) }))
	}
	return nil
}

func (env settingEnv) display(chosen []*settings.Setting) {
	for _, s := range chosen {
		env.Print.Say("%s", env.displayLine(s))
	}
}

func (env settingEnv) displayLine(s *settings.Setting) string {
	if isSwitch(s) {
		return s.Line(settings.OnOff(s.On(env.Settings, env.live())))
	}
	shown := s.Show(env.Settings)
	if shown == "" {
		if value := env.derivedValue(s); value != "" {
			return s.Line(value) + " (worked out)"
		}
	}
	return s.Line(shown)
}

// derivedValue returns the value that is used for a setting which is not set, or "".
func (env settingEnv) derivedValue(s *settings.Setting) string {
	c := env.Sessions.Connection()
	switch {
	case s == settings.TTYLocLine.Setting:
		_, line, _ := strings.Cut(env.Location().Number.String(), " line ")
		return line
	case s == settings.Term.Setting:
		return cmp.Or(env.Terminal.Type(), "UNKNOWN")
	case s == settings.Size.Setting:
		width, height := env.Sessions.Size()
		return fmt.Sprintf("%dx%d", width, height)
	case s == settings.User.Setting && settings.AutoLogin.In(env.Settings):
		user, _ := env.Location().Lookup("USER")
		return user.Value
	case s == settings.TTYLocHost.Setting && c == nil:
		return "the local address, once connected"
	case c == nil:
		return ""
	case s == settings.TTYLocHost.Setting:
		return netip.AddrFrom4(env.Location().Number.Host).String()
	case s == settings.Location.Setting:
		return env.Location().Listed.Text
	case s == settings.Host.Setting:
		return c.Target.Host
	case s == settings.Port.Setting:
		return fmt.Sprint(c.Target.Port)
	case s == settings.Encoding.Setting:
		return c.Encoding()
	}
	return ""
}
