package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/features/rules"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// ruleCommands are all that a rule may do. A server decides when one runs, so none may start a program.
var ruleCommands = []string{"write", "writeln", "send", "exit", "quit"}

func parseOn(c *Command, line words.Line, source Source) (Step, error) {
	if line.Len() == 0 && source == Prompt {
		return Step{run: listRules, next: Next{Action: Stay}}, nil
	}
	rule := rules.Rule{Line: "on " + line.Verbatim()}
	isRegexp := false
	for ; !line.Quoted() && slices.Contains([]string{"-r", "-1", "-r1", "-1r"}, line.Word(0)); line = line.From(1) {
		isRegexp = isRegexp || strings.Contains(line.Word(0), "r")
		rule.Once = rule.Once || strings.Contains(line.Word(0), "1")
	}
	if line.Len() < 2 {
		return Step{}, cmp.Or(line.Err, usage(c.Name, c.Args))
	}
	// Before a rule's command, -k and -i are texts like any other.
	flag, name := "", "on "+line.Words[0].Raw
	if !isRegexp && !isRuleCommand(line.Word(1)) {
		flag = line.Words[0].Raw
	}
	var err error
	switch {
	case (flag == "-k" || flag == "-i") && line.Len() < 3, flag == "-k" && rule.Once:
		err = usage(c.Name, c.Args)
	case flag == "-k":
		return parseOnKey(line.From(1))
	case flag == "-i":
		line = line.From(1)
		name += " " + line.Word(0)
		rule.Idle, err = parseIdleTime(line.Word(0))
	default:
		rule.Pattern, err = parseTrigger(line.Words[0], isRegexp)
	}
	if err != nil {
		return Step{}, err
	}
	if !isRuleCommand(line.Word(1)) {
		return Step{}, fmt.Errorf("a rule may only write, writeln, send or exit, not %q; put a text with spaces in quotes", line.Word(1))
	}
	action, err := Parse(line.From(1).Verbatim(), source)
	rule.Name = name
	rule.Exits = action.next.Action == Quit
	rule.Status = action.next.Status
	rule.Reply = action.text
	return Step{addsRule: true, run: func(env *Env) error { return env.forRules().addRule(rule, action) }}, err
}

func parseIdleTime(text string) (time.Duration, error) {
	idle, err := settings.ParseDuration(text)
	if err == nil && idle == 0 {
		err = errors.New("the idle time must be more than 0")
	}
	return idle, err
}

func parseTrigger(word words.Word, isRegexp bool) (expect.Pattern, error) {
	pattern, err := makePattern(words.Line{Words: []words.Word{word}}, isRegexp)
	if errors.Is(err, errUsage) || err == nil && pattern.MatchesNothing() {
		err = errors.New("the text of a rule must not match where there is none")
	}
	return pattern, err
}

func isRuleCommand(word string) bool {
	command, _ := find(word)
	return command != nil && slices.Contains(ruleCommands, command.Name)
}

// outlivesConnection is false for what a file has set up for one host.
func (s Source) outlivesConnection() bool { return s == Script || s == Prompt }

func (env ruleEnv) addRule(rule rules.Rule, action Step) error {
	own := *env.Env
	own.Settings = env.Settings.Clone() // The rule runs on another goroutine.
	rule.Name, rule.KeepOnReconnect = cmp.Or(env.position, rule.Name), env.source.outlivesConnection()
	isUp := func() bool {
		c := own.Sessions.Connection()
		return c != nil && !c.Ended()
	}
	rule.Do = func() {
		err := action.runToEnd(own)
		// An idle rule rests while the link is down, even if it fired just before.
		if err != nil && (rule.Idle == 0 || isUp()) {
			own.Failures.AddIfUnattended(report.Errorf(report.Failed, "%s: %v", rule.Name, err))
		}
	}
	rule.SinceInput = func() time.Duration {
		if c := own.Sessions.Connection(); c != nil && !c.Ended() && !env.Transferring() {
			return c.SinceInput()
		}
		return 0
	}
	return env.Rules.Add(rule)
}

// parseOnKey takes a key and any prompt command.
func parseOnKey(line words.Line) (Step, error) {
	const escape = 0x1B
	key, _ := settings.ParseKey(line.Word(0)) // A failure gives NoKey, which is no control.
	isTaken := key == escape || key == '\r' || key == '\n'
	if isTaken || !unicode.IsControl(rune(key)) {
		// A server can make the terminal send any other key, as part of an answer.
		return Step{}, fmt.Errorf("%q is not a control key such as ^P; Esc and Enter will not do either", line.Word(0))
	}
	command := line.From(1).Verbatim()
	step, err := Parse(command, Prompt)
	if step.next.Action == Open {
		err = errors.New("a key works only on an open connection, so it cannot open one")
	}
	return Step{addsRule: true, run: func(common *Env) error {
		env := common.forRules()
		switch {
		case key == env.Keyboard.EscapeKey():
			return fmt.Errorf("%v is the escape key", key)
		case !env.Terminal.Interactive() && env.source.outlivesConnection():
			env.Print.Warn("on -k has no effect, because stdin is no terminal")
		}
		env.Keyboard.Bind(byte(key), command, env.source.outlivesConnection())
		return nil
	}}, err
}

// runToEnd runs a rule's command to its end.
func (s Step) runToEnd(env Env) error {
	next, err := s.Run(env, env.families)
	if next.Task != nil {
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
