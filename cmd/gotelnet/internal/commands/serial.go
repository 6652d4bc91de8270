package commands

import (
	"cmp"
	"context"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

const (
	serialOn, serialOff = 1, 2
	defaultBreak        = "250ms"
)

var serialArguments = []Argument{
	{Name: "speed", Args: "N", Help: "bits per second", parse: portSetting(negotiation.SerialSpeed)},
	{
		Name: "framing", Args: "8n1", Help: "data bits, parity (n, o, e, m, s) and stop bits",
		parse: portSetting(negotiation.SerialDataBits),
	},
	{Name: "flow", Args: "none|xonxoff|rtscts", Help: "flow control", parse: portSetting(negotiation.SerialFlow)},
	{Name: "dtr", Args: "on|off", Help: "the DTR line", parse: portLine(negotiation.SerialDTR)},
	{Name: "rts", Args: "on|off", Help: "the RTS line", parse: portLine(negotiation.SerialRTS)},
	{
		Name: "break", Args: "[DURATION|on|off]", Help: "hold a break, for " + defaultBreak + " unless told",
		parse: parseBreak,
	},
}

// parseSerial also takes what --serial does, as in "serial 9600,8n1".
func parseSerial(c *Command, line words.Line) (Step, error) {
	switch first := line.Word(0); {
	case first == "":
		return Step{run: func(env *Env) error {
			return env.negotiate(func(e *negotiation.Engine) error {
				env.Print.Say("%s", cmp.Or(serialStatus(e), "Serial port: left as it is"))
				return nil
			})
		}}, nil
	case first[0] >= '0' && first[0] <= '9':
		_, err := settings.ParseSerial(line.Verbatim())
		return Step{run: changePort(line.Verbatim())}, err
	}
	return parseArgument(c, line)
}

func portSetting(property negotiation.SerialProperty) func(words.Line) (Step, error) {
	return func(line words.Line) (Step, error) {
		port, err := settings.ParseSerial(line.Word(0))
		if err == nil && (line.Len() != 1 || len(port) == 0 || port[0].Property != property) {
			err = errUsage
		}
		return Step{run: changePort(line.Word(0))}, err
	}
}

// changePort sends only what is asked, and adds it to the setting for --reconnect.
func changePort(text string) func(*Env) error {
	return func(env *Env) error {
		port, _ := settings.ParseSerial(text) // it has been checked
		_, err := env.Settings.Set(settings.Serial.Setting, settings.Serial.Show(env.Settings)+","+text,
			settings.FromOpen)
		if err != nil {
			return err
		}
		return env.setSerial(port...)
	}
}

func (env *Env) setSerial(port ...negotiation.SerialSetting) error {
	err := env.needTelnet()
	if err == nil {
		env.Sessions.Connection().SetSerial(port)
	}
	return err
}

func portLine(property negotiation.SerialProperty) func(words.Line) (Step, error) {
	return func(line words.Line) (Step, error) {
		on, err := settings.ParseSwitch(line.Word(0))
		if err != nil || line.Len() != 1 {
			return Step{}, errUsage
		}
		setting := negotiation.SerialSetting{Property: property, Value: serialOff}
		if on {
			setting.Value = serialOn
		}
		return Step{run: func(env *Env) error { return env.setSerial(setting) }}, nil
	}
}

func parseBreak(line words.Line) (Step, error) {
	length, err := settings.ParseDuration(cmp.Or(line.Word(0), defaultBreak))
	if err != nil || line.Len() > 1 {
		return portLine(negotiation.SerialBreak)(line)
	}
	step := waits(func(env *Env) Task {
		c := env.Sessions.Connection()
		return func(ctx context.Context) error {
			defer c.SetSerial([]negotiation.SerialSetting{{Property: negotiation.SerialBreak, Value: serialOff}})
			if err := c.AwaitSerial(ctx); err != nil {
				return err
			}
			return pause(length)(ctx)
		}
	})
	step.run = func(env *Env) error {
		return env.setSerial(negotiation.SerialSetting{Property: negotiation.SerialBreak, Value: serialOn})
	}
	return step, nil
}

// serialStatus is "" while the port has been left alone.
func serialStatus(e *negotiation.Engine) string {
	list := func(port []negotiation.SerialSetting) string {
		var names []string
		for _, s := range port {
			names = append(names, s.String())
		}
		return strings.Join(names, ", ")
	}
	confirmed, unanswered := e.Serial()
	state := e.State(negotiation.Local, negotiation.ComPort)
	if state == negotiation.Off {
		return ""
	}
	text := "Serial port: " + describeState(state)
	if confirmed != nil {
		text += "; confirmed " + list(confirmed)
	}
	if unanswered != nil {
		text += "; no answer to " + list(unanswered)
	}
	return text
}
