package commands

import (
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
)

func parseHelp(_ *Command, line words.Line) (Step, error) {
	if line.Len() == 0 {
		return helps(listCommands), nil
	}
	c, err := find(line.Word(0))
	if err != nil {
		e := report.Of(err)
		e.Text = strings.Replace(e.Text, "command", "help command "+line.Word(0), 1)
		return Step{}, e
	}
	return helps(c.describe), nil
}

func listCommands(env *Env) error {
	var b strings.Builder
	for _, c := range Table() {
		fmt.Fprintf(&b, "\n%-10s %s", c.Name, c.Help)
	}
	env.Print.Say("Commands may be abbreviated. An empty line returns to the connection.\n%s", b.String())
	return nil
}

func (c *Command) describe(env *Env) error {
	var b strings.Builder
	group := ""
	for _, a := range c.Arguments {
		if a.group != group {
			group = a.group
			fmt.Fprintf(&b, "\n\n%s:", group)
		}
		fmt.Fprintf(&b, "\n  %-18s %s", a.Name+" "+a.Args, a.Help)
	}
	env.Print.Say("%s: %s%s", strings.TrimSpace(c.Name+" "+c.Args), c.Help, b.String())
	return nil
}

func helps(run func(*Env) error) Step { return Step{run: run, next: Next{Action: Stay}} }
