package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/rules"
	"gotelnet/cmd/gotelnet/internal/words"
)

// ruleCommands are all that a rule may do. A server decides when one runs, so none may start a program.
var ruleCommands = []string{"write", "writeln", "send", "exit", "quit"}

func parseOn(c *Command, line words.Line, source Source) (Step, error) {
	var rule rules.Rule
	isRegexp := false
	for ; !line.Quoted() && slices.Contains([]string{"-r", "-1", "-r1", "-1r"}, line.Word(0)); line = line.From(1) {
		isRegexp = isRegexp || strings.Contains(line.Word(0), "r")
		rule.Once = rule.Once || strings.Contains(line.Word(0), "1")
	}
	if line.Len() < 2 {
		return Step{}, cmp.Or(line.Err, usage(c.Name, c.Args))
	}
	pattern, err := makePattern(words.Line{Words: line.Words[:1]}, isRegexp)
	if errors.Is(err, errUsage) || err == nil && pattern.MatchesNothing() {
		err = errors.New("the text of a rule must not match where there is none")
	}
	if err != nil {
		return Step{}, err
	}
	if command, _ := find(line.Word(1)); command == nil || !slices.Contains(ruleCommands, command.Name) {
		return Step{}, fmt.Errorf("a rule may only write, writeln, send or exit, not %q; put a text with spaces in quotes", line.Word(1))
	}
	action, err := Parse(line.From(1).Verbatim(), source)
	rule.Pattern, rule.Exits, rule.Status = pattern, action.next.Action == Quit, action.next.Status
	rule.MatchesOwnReply = pattern.In([]byte(action.text))
	return Step{role: addsRule, run: func(env *Env) error {
		rule, own := rule, *env
		own.Settings = env.Settings.Clone() // the rule runs on another goroutine
		rule.Name, rule.KeepOnReconnect = cmp.Or(env.place, "on "+line.Words[0].Raw), env.source == Script || env.source == Prompt
		rule.Do = func() {
			if err := action.runToEnd(own); err != nil {
				own.Print.FailIfUnattended("%s: %v", rule.Name, err)
			}
		}
		return env.Rules.Add(rule)
	}}, err
}

// runToEnd runs a rule's command to its end.
func (s Step) runToEnd(env Env) error {
	next, err := s.Run(env)
	if err == nil && next.Task != nil {
		return next.Task(context.Background())
	}
	if c := env.Sessions.Connection(); c != nil && next.Action == Quit {
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		if err := c.Flush(ctx); err != nil && (!errors.Is(err, client.ErrClosed) || c.Lost() > 0) {
			return errors.New("some input had not reached the server at exit")
		}
	}
	return err
}
