package commands

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"unicode"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/term/shell"
)

func settingArguments(switchesOnly bool) (all []Argument) {
	for _, s := range settings.All() {
		if !switchesOnly || s.Type == settings.Switch {
			all = append(all, Argument{Name: s.Name, Help: s.Help, group: s.Group.String()})
		}
	}
	return all
}

// findSetting looks among the settings that keep accepts, or all if it is nil.
func findSetting(command, word string, keep func(*settings.Setting) bool) (settings.Ref, error) {
	names := settingNames()
	if keep != nil {
		names = slices.DeleteFunc(slices.Clone(names), func(n words.Name[settings.Ref]) bool { return !keep(n.Entry.Setting) })
	}
	return match(command, word, names)
}

var settingNames = sync.OnceValue(func() (names []words.Name[settings.Ref]) {
	for _, s := range settings.All() {
		names = append(names, s.Names()...)
	}
	return names
})

func isSwitch(s *settings.Setting) bool { return s.Type == settings.Switch }

// classicSwitch returns the switch that word means in classic telnet, if any.
// "term" is one of our names, but has always been short for termdata.
func classicSwitch(word string) (settings.Ref, bool) {
	ref, err := findSetting("", word, func(s *settings.Setting) bool { return s.Classic })
	return ref, err == nil && isSwitch(ref.Setting)
}

// withoutEquals takes the sign out of "NAME = VALUE" and "NAME=VALUE".
func withoutEquals(line words.Line) words.Line {
	name, rest, _ := strings.Cut(line.Verbatim(), "=")
	alone := strings.TrimSpace(name) == line.Word(0) && line.Word(1) == "="
	if alone && rest != "" || strings.Contains(line.Word(0), "=") {
		return words.Split(name + " " + rest)
	}
	return line
}

// settingValue returns what follows a setting's name, less any comment and with ${NAME} expanded.
func settingValue(s *settings.Setting, line words.Line, source Source) (words.Word, error) {
	short := line.Uncommented(1)
	quoted := short.Len() == 1 && short.Quoted()
	partOfName := s.Type == settings.File && line.Word(short.Len()) != "#"
	if quoted || !s.FreeText && !partOfName {
		line = short
	}
	if source == Prompt || source == ConfigFile && s.Shell {
		return line.Value()
	}
	expanded, err := line.WithVariables()
	if err != nil && (source == Script || !s.FreeText) {
		return words.Word{}, err
	}
	value, err := expanded.Value()
	if s.Protects && value.Text == "" && line.Word(0) != "" {
		err = fmt.Errorf("%s: %s is empty", s.Name, line.Verbatim())
	}
	return value, err
}

func parseSet(c *Command, line words.Line, source Source) (Step, error) {
	line = withoutEquals(line)
	if line.Len() == 0 {
		return Step{}, report.Classic("Format is 'set Name Value'\n'set ?' for help.")
	}
	name := line.Word(0)
	if source == Script {
		name, _ = words.Expand(name, words.KeepEscapes, words.AsIs) // What fails is no setting's name.
	}
	ref, err := findSetting(c.Name, cmp.Or(name, line.Word(0)), nil)
	if err != nil {
		return Step{}, err
	}
	ref, text, err := textToSet(ref, line, source)
	if err != nil {
		return Step{}, err
	}
	if ref.Setting == settings.PasswordCommand.Setting && isPasswordItself(name, text) {
		return Step{}, report.Errorf(report.Failed, "%s is short for %s, and the value names no program", name, ref.Name).
			WithHint("A password itself goes in $" + shell.PasswordVariable + ".")
	}
	step := edits(assigns(ref.Setting, text))
	switch {
	case ref.Type == settings.File:
		step.edits = append(step.edits, warnsOfVariable(text, source))
	case ref.Setting == settings.Answer.Setting:
		step = edits(addsAnswer(text))
	}
	step.needsOpen = ref.Protects && ref.NextConnection && text != ref.Unset()
	return step, nil
}

// textToSet returns the checked value of a set command. With on, off or no value, the name may
// turn out to mean one of classic telnet's switches.
func textToSet(ref settings.Ref, line words.Line, source Source) (_ settings.Ref, text string, err error) {
	value, err := settingValue(ref.Setting, line.From(1), source)
	if err != nil {
		return ref, "", err
	}
	_, notSwitch := settings.ParseSwitch(value.Text)
	if classic, ok := classicSwitch(line.Word(0)); ok && (notSwitch == nil || line.Len() == 1) {
		ref = classic
	}
	switch {
	case line.Len() > 1:
	case isSwitch(ref.Setting) || ref.Negated:
		value.Text = "on"
	case ref.Bare != "":
		value.Text = ref.Bare
	default:
		return ref, "", usage("set", ref.Name, ref.Arg)
	}
	if text, err = ref.Text(value.Text); err != nil {
		failure := report.Errorf(report.Failed, "%s: %v", ref.Name, err)
		if meant := ref.MeantFor(value.Text); meant != nil {
			failure.Hint = fmt.Sprintf("%s is a switch. To give a value, use 'set %s'.", ref.Name, meant.Name)
		} else if meant := alsoBegunBy(line.Word(0), ref); meant != nil {
			failure.Hint = fmt.Sprintf("%s is short for %s. Did you mean 'set %s'?", line.Word(0), ref.Name, meant.Name)
		}
		return ref, "", failure
	}
	return ref, text, nil
}

// alsoBegunBy returns a setting with a value for which the abbreviation of a switch could also stand, or nil.
func alsoBegunBy(word string, taken settings.Ref) *settings.Setting {
	for _, s := range settings.All() {
		if isSwitch(taken.Setting) && !isSwitch(s) && strings.HasPrefix(s.Name, strings.ToLower(word)) && word != taken.Name {
			return s
		}
	}
	return nil
}

// isPasswordItself catches "set password hunter2", which would run the password as a command.
func isPasswordItself(name, text string) bool {
	return !strings.EqualFold(name, settings.PasswordCommand.Name) && text != "off" && !namesProgram(text)
}

func assigns(setting *settings.Setting, text string) edit {
	return func(s *settings.Store, layer settings.Layer, _ settings.Connection) (*settings.Setting, string, error) {
		note, err := s.Set(setting, text, layer)
		return setting, note, err
	}
}

func parseUnset(c *Command, line words.Line) (Step, error) {
	return eachSetting(c, line, nil, func(s *settings.Store, _ settings.Connection, word string, ref settings.Ref) edit {
		if classic, ok := classicSwitch(word); ok && ref.Show(s) == "" {
			ref = classic
		}
		if ref.Negated {
			return assigns(ref.Setting, cmp.Or(ref.Default, "on"))
		}
		return assigns(ref.Setting, ref.Unset())
	})
}

// parseRevert drops the values that the command's own source has given.
func parseRevert(c *Command, line words.Line) (Step, error) {
	return eachSetting(c, line, nil, func(_ *settings.Store, _ settings.Connection, _ string, ref settings.Ref) edit {
		return func(s *settings.Store, layer settings.Layer, _ settings.Connection) (*settings.Setting, string, error) {
			s.Revert(ref.Setting, layer)
			return ref.Setting, "", nil
		}
	})
}

func parseToggle(c *Command, line words.Line) (Step, error) {
	return eachSetting(c, line, isSwitch, func(s *settings.Store, conn settings.Connection, _ string, ref settings.Ref) edit {
		return assigns(ref.Setting, settings.OnOff(!ref.On(s, conn)))
	})
}

// eachSetting parses a list of setting names. choose is called as each edit runs, because the
// edit depends on the value at that time.
func eachSetting(c *Command, line words.Line, keep func(*settings.Setting) bool,
	choose func(*settings.Store, settings.Connection, string, settings.Ref) edit,
) (Step, error) {
	var all []edit
	for i := range max(line.Len(), 1) {
		ref, err := findSetting(c.Name, line.Word(i), keep)
		if err != nil {
			return Step{}, notASwitch(line.Word(i), err)
		}
		all = append(all, func(s *settings.Store, layer settings.Layer, conn settings.Connection) (*settings.Setting, string, error) {
			return choose(s, conn, line.Word(i), ref)(s, layer, conn)
		})
	}
	return edits(all...), nil
}

// notASwitch adds a hint to err if word names a setting that toggle cannot take.
func notASwitch(word string, err error) error {
	ref, unknown := findSetting("", word, nil)
	if unknown != nil || isSwitch(ref.Setting) {
		return err
	}
	hint := fmt.Sprintf("%s is no switch; use 'set %[1]s %s'", ref.Name, ref.Arg)
	for _, s := range settings.All() {
		if slices.Contains(s.Values, ref.Setting) {
			hint += fmt.Sprintf(", or 'toggle %s'", s.Name)
		}
	}
	return report.Of(err).WithHint(hint + ".")
}

// addsAnswer keeps the earlier answers, so that a file can set several.
func addsAnswer(text string) edit {
	return func(s *settings.Store, layer settings.Layer, _ settings.Connection) (*settings.Setting, string, error) {
		return settings.Answer.Setting, "", s.Add(settings.Answer.Setting, text, layer)
	}
}

// namesProgram reports whether a shell command begins with a program, a variable or a path that exists.
func namesProgram(command string) bool {
	first, _ := settings.ExpandHome(words.Split(command).Word(0))
	_, err := exec.LookPath(os.ExpandEnv(first))
	return err == nil || first == "" || strings.Contains(command, " ") && strings.ContainsAny(first, "=({")
}

// warnsOfVariable notes a file name in which the user probably expects a variable to be expanded.
func warnsOfVariable(path string, source Source) edit {
	return func(*settings.Store, settings.Layer, settings.Connection) (_ *settings.Setting, note string, _ error) {
		return nil, variableNote(path, source), nil
	}
}

func variableNote(path string, source Source) string {
	var name string
	os.Expand(path, func(found string) string {
		name = found
		return ""
	})
	switch {
	case name == "" || !unicode.IsLetter(rune(name[0])):
		return ""
	case source == Prompt:
		return fmt.Sprintf("the file is named %s: variables are not expanded at the prompt", path)
	}
	return fmt.Sprintf("the file is named %s: for the variable's value, write ${%s}", path, name)
}
