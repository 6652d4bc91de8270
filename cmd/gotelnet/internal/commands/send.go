package commands

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

var sendArguments = []Argument{
	sends("ao", negotiation.AO, "Abort Output"),
	sends("ayt", negotiation.AYT, "Are You There"),
	sends("brk", negotiation.BRK, "Break"),
	sends("break", negotiation.BRK, "the same as brk"),
	sends("ec", negotiation.EC, "Erase Character"),
	sends("el", negotiation.EL, "Erase Line"),
	sends("ga", negotiation.GA, "Go Ahead"),
	sends("ip", negotiation.IP, "Interrupt Process"),
	sends("nop", negotiation.NOP, "No Operation"),
	sends("eor", negotiation.EOR, "End of Record"),
	sends("abort", negotiation.ABORT, "Abort Process"),
	sends("susp", negotiation.SUSP, "Suspend Process"),
	sends("eof", negotiation.EOF, "End of File"),
	{Name: "escape", Help: "the escape character, as data", parse: alone(sendEscape)},
	{Name: "synch", Help: "a Synch: the server skips input that it has not read", parse: alone(sendSynch)},
	{Name: "getstatus", Help: "a request for the server's view of the options", parse: alone(sendGetStatus)},
	requests("do", negotiation.Remote, true),
	requests("dont", negotiation.Remote, false),
	requests("will", negotiation.Local, true),
	requests("wont", negotiation.Local, false),
}

// sendAliases are spellings that classic telnet takes but does not list.
var sendAliases = map[string]string{"b": "brk", "br": "brk", "intp": "ip", "intr": "ip", "interrupt": "ip"}

// parseSend checks every word first, so that nothing is sent if one has a typo.
func parseSend(c *Command, line words.Line) (Step, error) {
	var runs []func(*Env) error
	for i := 0; i < max(line.Len(), 1); i++ {
		word := line.Word(i)
		if alias, ok := sendAliases[strings.ToLower(word)]; ok {
			word = alias
		}
		a, err := c.argument(word)
		if err != nil {
			return Step{}, err
		}
		var operand words.Line
		if a.Args != "" && i+1 < line.Len() {
			i++
			operand.Words = line.Words[i : i+1]
		}
		step, err := a.parse(operand)
		if err != nil {
			return Step{}, err
		}
		runs = append(runs, step.run)
	}
	return Step{run: sequence(runs)}, nil
}

func sends(name string, c negotiation.Command, help string) Argument {
	return Argument{Name: name, Help: help, parse: alone(func(env *Env) error { return env.sendCommand(c) })}
}

func (env *Env) sendCommand(c negotiation.Command) error {
	return env.negotiate(func(e *negotiation.Engine) error {
		e.Send(c)
		return nil
	})
}

func sendEscape(env *Env) error {
	key := settings.Escape.In(env.Settings)
	if key == settings.NoKey {
		return errors.New("there is no escape character to send")
	}
	return env.connection.Type([]byte{byte(key)})
}

func sendSynch(env *Env) error {
	env.connection.Synch()
	return env.needTelnet()
}

func sendGetStatus(env *Env) error {
	return env.negotiate(func(e *negotiation.Engine) error {
		if !e.RequestStatus() {
			return report.Classic("Remote side does not support STATUS option")
		}
		return nil
	})
}

func optionNames() []string { return slices.Sorted(maps.Keys(negotiation.OptionNames())) }

func requests(verb string, side negotiation.Side, on bool) Argument {
	return Argument{
		Name: verb, Args: "OPTION", Help: strings.ToUpper(verb) + " for an option, by name or number",
		parse: func(line words.Line) (Step, error) {
			if line.Word(0) == "?" {
				return Step{}, report.Classic("An option is a number from 0 to 255, or one of: " + strings.Join(optionNames(), " "))
			}
			option, err := parseOption("send "+verb, line.Word(0))
			return Step{run: func(env *Env) error {
				return env.negotiate(func(e *negotiation.Engine) error {
					e.Request(side, option, on)
					return nil
				})
			}}, err
		},
	}
}

func parseOption(command, word string) (negotiation.Option, error) {
	if n, err := strconv.ParseUint(word, 10, 8); err == nil {
		return negotiation.Option(n), nil
	}
	var names []words.Name[negotiation.Option]
	options := negotiation.OptionNames()
	for _, name := range optionNames() {
		// Classic telnet knows no short forms, and nothing after NEW-ENVIRON.
		o := options[name]
		classic := o <= negotiation.NewEnviron && len(name) == len(o.String())
		names = append(names, words.Name[negotiation.Option]{Text: name, Entry: o, Classic: classic})
	}
	return match(command, strings.ReplaceAll(word, " ", "-"), names)
}
