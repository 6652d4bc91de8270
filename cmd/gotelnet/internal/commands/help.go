package commands

import (
	"cmp"
	_ "embed" // for the texts
	"fmt"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/config"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// everyday begins the list of commands. The others follow by their kind, from the table.
//
//go:embed help/commands.txt
var everyday string

//go:embed help/location.txt
var locationHelp string

//go:embed help/config.txt
var configHelp string

// kind is the heading that a command is listed under, unless everyday names it.
type kind string

const (
	sessionKind kind = "Session"
	consoleKind kind = "Console"
	guestKind   kind = "Guests"
	fileKind    kind = "Files"
	scriptKind  kind = "Scripts"
)

func parseHelp(_ *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return says(listCommands()), nil
	}
	word := line.Word(0)
	c, err := find(word)
	isAbbreviation := err == nil && !strings.EqualFold(word, c.Name)
	if err == nil && (!isAbbreviation || settings.Meant(word) == nil) { // "log" is a setting, and short for logout.
		return says(c.describe()), nil
	}
	if text := describeTopic(word); text != "" {
		return says(text), nil
	}
	e := report.Of(err)
	e.Text = strings.Replace(e.Text, "command", "help command "+word, 1)
	if _, noSetting := findSetting("", word, nil); e.Hint == "" {
		e.Hint = report.Of(noSetting).Hint
	}
	return Step{}, e
}

func listCommands() string {
	text := everyday
	for _, k := range []kind{sessionKind, consoleKind, guestKind, fileKind, scriptKind} {
		text += fmt.Sprintf("\n%-8s", k+":")
		for _, c := range Table() {
			if c.kind == k {
				text += " " + c.Name
			}
		}
	}
	text += "\nTopics:  config\n        "
	for _, g := range settings.Groups() {
		text += " " + g.Topic()
	}
	return text
}

// describe returns the help for a command, which fits a screen.
func (c *Command) describe() string {
	text := c.synopsis()
	switch {
	case c.Name == "toggle": // These are what classic telnet lists.
		text += "\n" + describeGroup(settings.CRLF.Group) + "\nAny other switch will do too; '? set' lists the groups."
	case c.takesSettings():
		text += "\n\n" + listGroups()
	case c.Arguments != nil:
		text += c.argumentList()
	}
	if example, ok := commandExamples[c.Name]; ok {
		text += "\nExample: " + strings.ReplaceAll(example, "\n", "\n         ")
	}
	if ref, err := findSetting("", c.Name, nil); err == nil && ref.Name == c.Name {
		text += "\n\nThere is also a setting, " + describeSetting(ref.Setting)
	}
	return text
}

func (c *Command) synopsis() string {
	return location.Wrap("", strings.TrimSpace(c.Name+" "+c.Args)+": "+c.Help)
}

func (c *Command) takesSettings() bool { return c.Arguments != nil && c.Arguments[0].group != "" }

// listArguments answers "COMMAND ?". A pipe gets every setting, because no screen limits it.
func (c *Command) listArguments() Step {
	return Step{next: Next{Action: Stay}, run: func(env *Env) error {
		if c.takesSettings() && !env.Terminal.Displays() {
			env.Print.Say("%s", c.synopsis()+c.argumentList())
		} else {
			env.Print.Say("%s", c.describe())
		}
		return nil
	}}
}

func (c *Command) argumentList() string {
	var b strings.Builder
	group := ""
	for _, a := range c.Arguments {
		if a.group != group {
			group = a.group
			fmt.Fprintf(&b, "\n\n%s:", group)
		}
		fmt.Fprintf(&b, "\n  %-18s %s", a.Name+" "+a.Args, a.Help)
	}
	return b.String()
}

// listGroups returns a line for each group of settings, with the first few names.
func listGroups() string {
	const room = 56
	text := "The settings are in groups. '? NAME' explains one, and these list a group:"
	for _, g := range settings.Groups() {
		var names []string
		for _, s := range settings.All() {
			if s.Group != g {
				continue
			}
			if len(strings.Join(append(names, s.Name), ", ")) > room {
				names = append(names, "...")
				break
			}
			names = append(names, s.Name)
		}
		text += fmt.Sprintf("\n  ? %-12s %s", g.Topic(), strings.Join(names, ", "))
	}
	return text
}

// describeTopic returns the help for a group of settings or for one setting, or "" if word names neither.
func describeTopic(word string) string {
	ref, noSetting := findSetting("", word, nil)
	if ref.Setting == settings.Location.Setting {
		return strings.TrimSpace(locationHelp)
	}
	if slices.Contains([]string{"config", "bookmark", "bookmarks", "telnetrc"}, strings.ToLower(word)) {
		return strings.Replace(strings.TrimSpace(configHelp), "FILE", config.Path(""), 1)
	}
	for _, g := range settings.Groups() {
		if strings.EqualFold(word, g.Topic()) {
			return describeGroup(g)
		}
	}
	if noSetting == nil {
		return describeSetting(ref.Setting) + fmt.Sprintf("\nSee also '? %s'.", ref.Group.Topic())
	}
	return ""
}

func describeGroup(g settings.Group) string {
	text := g.String() + "; each is 'set NAME VALUE':"
	for _, s := range settings.All() {
		if s.Group == g {
			text += "\n" + location.Wrap(fmt.Sprintf("  %-17s ", s.Name), s.Help)
		}
	}
	return text
}

func describeSetting(s *settings.Setting) string {
	return fmt.Sprintf("set %s %s:\n%s\nExample: %s", s.Name, cmp.Or(s.Arg, "on|off"), location.Wrap("  ", s.Help), settingExample(s))
}

// settingExample returns a command that changes a setting.
func settingExample(s *settings.Setting) string {
	switch value, listed := settingExamples[s.Name]; {
	case listed:
		return "set " + s.Name + " " + value
	case isSwitch(s) && s.Initial() == "on":
		return "unset " + s.Name
	case isSwitch(s):
		return "set " + s.Name
	case s.Type == settings.Character:
		return "set " + s.Name + " ^X"
	}
	choices := s.Choices()
	return "set " + s.Name + " " + choices[min(1, len(choices)-1)]
}

// says returns the Step that prints help, and stays at the prompt.
func says(text string) Step {
	return Step{next: Next{Action: Stay}, run: func(env *Env) error {
		env.Print.Say("%s", text)
		return nil
	}}
}
