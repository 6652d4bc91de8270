package commands

import (
	"cmp"
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

func settingArguments(switchesOnly bool) (all []Argument) {
	for _, s := range settings.All() {
		if !switchesOnly || s.Type == settings.Switch {
			all = append(all, Argument{Name: s.Name, Help: s.Help})
		}
	}
	return all
}

// findSetting looks among the settings that keep accepts, or all if it is nil.
func findSetting(command, word string, keep func(*settings.Setting) bool) (settings.Ref, error) {
	var names []words.Name[settings.Ref]
	for _, s := range settings.All() {
		if keep == nil || keep(s) {
			names = append(names, s.Names()...)
		}
	}
	return match(command, word, names)
}

func isSwitch(s *settings.Setting) bool { return s.Type == settings.Switch }

// classicSwitch returns the switch that word means in classic telnet, if any.
// "term" is one of our names, but has always been short for termdata.
func classicSwitch(word string) (settings.Ref, bool) {
	ref, err := findSetting("", word, func(s *settings.Setting) bool { return s.Classic })
	return ref, err == nil && isSwitch(ref.Setting)
}

func parseSet(c *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return Step{}, report.Classic("Format is 'set Name Value'\n'set ?' for help.")
	}
	ref, err := findSetting(c.Name, line.Word(0), nil)
	value, badQuote := line.From(1).Value()
	if err = cmp.Or(err, badQuote); err != nil {
		return Step{}, err
	}
	if _, err := settings.ParseSwitch(value.Text); err == nil || line.Len() == 1 {
		if classic, ok := classicSwitch(line.Word(0)); ok {
			ref = classic
		}
	}
	switch {
	case line.Len() > 1:
	case isSwitch(ref.Setting) || ref.Negated:
		value.Text = "on"
	case ref.Bare != "":
		value.Text = ref.Bare
	default:
		return Step{}, usage("set", ref.Name, ref.Arg)
	}
	text, err := ref.Text(value.Text)
	if err != nil {
		return Step{}, fmt.Errorf("%s: %w", ref.Name, err)
	}
	return Step{Early: true, run: func(env *Env) error { return env.assign(ref.Setting, text) }}, nil
}

func parseUnset(c *Command, line words.Line) (Step, error) {
	return eachSetting(c, line, nil, func(env *Env, word string, ref settings.Ref) error {
		if classic, ok := classicSwitch(word); ok && env.Settings.Show(ref.Setting) == "" {
			ref = classic
		}
		if ref.Negated {
			return env.assign(ref.Setting, cmp.Or(ref.Default, "on"))
		}
		return env.assign(ref.Setting, ref.Unset())
	})
}

func parseToggle(c *Command, line words.Line) (Step, error) {
	return eachSetting(c, line, isSwitch, func(env *Env, _ string, ref settings.Ref) error {
		return env.assign(ref.Setting, settings.OnOff(!env.Switched(ref.Setting)))
	})
}

func eachSetting(c *Command, line words.Line, keep func(*settings.Setting) bool,
	run func(*Env, string, settings.Ref) error,
) (Step, error) {
	var runs []func(*Env) error
	for i := range max(line.Len(), 1) {
		ref, err := findSetting(c.Name, line.Word(i), keep)
		if err != nil {
			return Step{}, err
		}
		runs = append(runs, func(env *Env) error { return run(env, line.Word(i), ref) })
	}
	return Step{Early: true, run: sequence(runs)}, nil
}

// assign changes a setting and puts it into effect, or else changes nothing.
func (env *Env) assign(s *settings.Setting, text string) error {
	undo := env.Settings.Checkpoint()
	note, err := env.Settings.Set(s, text, env.origin())
	if err == nil {
		err = env.applySettings()
	}
	if err != nil {
		undo()
		return err
	}
	if note != "" {
		env.Print.Warn("%s", note)
	}
	confirmation := env.confirmation(s)
	if s.Later && env.Connection() != nil {
		confirmation += " That counts from the next connection."
	}
	env.confirm("%s", confirmation)
	env.Push(s)
	return nil
}

// applySettings leaves files for later while a config file is being read,
// because a later line may name others.
func (env *Env) applySettings() error {
	return env.Apply(env.source == Prompt || env.Connection() != nil)
}

// confirmation keeps classic telnet's wording for its own settings.
func (env *Env) confirmation(s *settings.Setting) string {
	shown := env.Settings.Show(s)
	either := func(on, off string) string { return map[string]string{"on": on, "off": off}[shown] }
	switch {
	case s.Will != "":
		return either("Will ", "Won't ") + s.Will + "."
	case s.Name == "crlf":
		return "Will send carriage returns as telnet " + either("<CR><LF>.", "<CR><NUL>.")
	case strings.HasSuffix(s.Name, "binary"):
		return "Negotiating " + either("binary", "network ascii") + " mode " +
			map[string]string{"binary": "with remote host.", "inbinary": "on input.", "outbinary": "on output."}[s.Name]
	case s.Name == "tracefile":
		return fmt.Sprintf("tracefile set to %q.", cmp.Or(shown, "(standard output)"))
	case s.Type == settings.Character:
		return fmt.Sprintf("%s character is '%s'.", s.Name, shown)
	case shown == "":
		return s.Name + " is not set."
	case isSwitch(s):
		return s.Name + " is " + shown + "."
	}
	return fmt.Sprintf("%s is %q.", s.Name, shown)
}

func parseDisplay(c *Command, line words.Line) (Step, error) {
	chosen := settings.All()
	if line.Len() > 0 {
		chosen = nil
	}
	for _, word := range line.Texts() {
		ref, err := findSetting(c.Name, word, nil)
		if err != nil {
			return Step{}, report.Classic("?Unknown argument '" + word + "'.").WithHint(report.Of(err).Hint)
		}
		chosen = append(chosen, ref.Setting)
	}
	return Step{run: func(env *Env) error {
		for _, s := range chosen {
			env.Print.Say("%s", env.displayLine(s))
		}
		return nil
	}}, nil
}

func (env *Env) displayLine(s *settings.Setting) string {
	shown := env.Settings.Show(s)
	if isSwitch(s) {
		shown = settings.OnOff(env.Switched(s))
	}
	switch {
	case s.Will != "" && shown == "on":
		return "will " + s.Will + "."
	case s.Will != "":
		return "won't " + s.Will + "."
	case s.Name == "tracefile":
		return fmt.Sprintf("%-15s %q", s.Name, cmp.Or(shown, "(standard output)"))
	}
	return fmt.Sprintf("%-15s [%s]", s.Name, shown)
}
