package commands

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/term"
)

// listedRule is a rule or a bound key, as the user sees it.
type listedRule struct {
	line   string
	remove func()
}

// listedRules returns the rules in the order of their making, and then the keys.
func (env ruleEnv) listedRules() (all []listedRule) {
	for _, rule := range env.Rules.List() {
		all = append(all, listedRule{rule.Line, func() { env.Rules.Remove(rule.Name) }})
	}
	bound := env.Keyboard.Bindings()
	for _, key := range slices.Sorted(maps.Keys(bound)) {
		all = append(all, listedRule{"on -k " + term.Caret(key) + " " + bound[key], func() { env.Keyboard.Unbind(key) }})
	}
	return all
}

func listRules(env *Env) error {
	all := env.forRules().listedRules()
	if len(all) == 0 {
		env.Print.Say("There are no rules; '? on' shows how to make one.")
		return nil
	}
	var b strings.Builder
	for i, rule := range all {
		fmt.Fprintf(&b, "%3d  %s\n", i+1, rule.line)
	}
	env.Print.Say("%s'off N' removes a rule, and 'off all' every one.", b.String())
	return nil
}

// parseOff takes numbers from the listing of rules. It removes none unless all are right.
func parseOff(c *Command, line words.Line) (Step, error) {
	every := line.Len() == 1 && strings.EqualFold(line.Word(0), "all")
	var numbers []int
	for _, word := range line.Texts() {
		if n, err := strconv.Atoi(word); err == nil {
			numbers = append(numbers, n)
		}
	}
	if !every && (line.Len() == 0 || len(numbers) < line.Len()) {
		return Step{}, report.Of(usage(c.Name, c.Args)).WithHint("'on' lists the rules with their numbers.")
	}
	return Step{run: func(env *Env) error {
		all := env.forRules().listedRules()
		for _, n := range numbers {
			if n < 1 || n > len(all) {
				return errors.New("there is no rule " + strconv.Itoa(n) + "; 'on' lists them")
			}
		}
		for i, rule := range all {
			if every || slices.Contains(numbers, i+1) {
				rule.remove()
				env.confirm("Removed: %s", rule.line)
			}
		}
		return nil
	}}, nil
}
