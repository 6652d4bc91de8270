package commands

import (
	"cmp"
	_ "embed" // for the texts
	"fmt"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/config"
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
	if err == nil {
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

func (c *Command) describe() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s", strings.TrimSpace(c.Name+" "+c.Args), c.Help)
	if ref, err := findSetting("", c.Name, nil); err == nil && ref.Name == c.Name {
		b.WriteString("\n\nThere is also a setting, " + describeSetting(ref.Setting))
	}
	if c.Name == "display" { // Its arguments are all the settings, which would push that off the screen.
		return b.String() + "\n\n'? set' lists the names of the settings."
	}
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
			text += fmt.Sprintf("\n  %-17s %s", s.Name, s.Help)
		}
	}
	return text
}

func describeSetting(s *settings.Setting) string {
	return fmt.Sprintf("set %s %s:\n  %s", s.Name, cmp.Or(s.Arg, "on|off"), s.Help)
}

// says returns the Step that prints help, and stays at the prompt.
func says(text string) Step {
	return Step{next: Next{Action: Stay}, run: func(env *Env) error {
		env.Print.Say("%s", text)
		return nil
	}}
}
