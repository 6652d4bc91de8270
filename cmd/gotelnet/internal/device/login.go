package device

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

const maxNudges, maxProbes = 3, 8

// ErrRefused is the failure of a login that must not be tried again.
var ErrRefused = errors.New("the login was refused")

// login is the way to the prompt.
type login struct {
	d *Device
	o *Options
	// trusted is set if it may give the user's name and password.
	trusted bool

	names, nudges, probes int
	gavePassword          bool
	awaitsVerdict         bool     // no text has followed the password yet
	candidate             string   // a line that Enter is to bring back, if it is the prompt
	since                 []string // the lines after that Enter
}

// Login returns the work of getting to the prompt. It can be run again after ctx has ended it.
func (d *Device) Login(o *Options) func(context.Context) error { return d.reachPrompt(o, true) }

func (d *Device) reachPrompt(o *Options, trusted bool) func(context.Context) error {
	if used := d.Output.Used(); used != nil {
		d.Disturb()
		d.screen.Write(used, func([]byte) {})
	}
	l, there := &login{d: d, o: o, trusted: trusted}, d.atPrompt
	return func(ctx context.Context) (err error) {
		if !there {
			err = d.converse(ctx, o, l, "while waiting for the prompt")
			there = err == nil
		}
		return err
	}
}

func (l *login) take(_ context.Context, output []byte) (err error) {
	l.d.screen.Write(output, func(line []byte) {
		if len(l.since) < 4 {
			l.since = append(l.since, string(line))
		}
		if text := bytes.TrimSpace(line); len(text) > 0 && err == nil {
			l.d.previous = string(text)
			// A later line is the message of the day, whatever it says.
			if l.awaitsVerdict && refusals().In(text) {
				err = l.refused()
			}
			l.awaitsVerdict = l.awaitsVerdict && len(bytes.Trim(text, "*")) == 0
		}
	})
	return err
}

func (l *login) refused() error { return fmt.Errorf("%w; %s", ErrRefused, l.d.lastSeen()) }

func (l *login) closed() error {
	if l.awaitsVerdict {
		return fmt.Errorf("%w: the connection closed after the password", ErrRefused)
	}
	return errors.New("the connection closed before the prompt; " + l.d.lastSeen())
}

func (l *login) react(line string) reaction {
	d, blank := l.d, strings.TrimSpace(line) == ""
	soon := func(do func(context.Context) error) reaction { return reaction{after: d.quiet(atLogin), do: do} }
	switch {
	case len(line) > maxPrompt:
		return reaction{}
	case asksPassword().MatchString(line):
		return soon(l.givePassword)
	case asksName().MatchString(line) && !lastLogin().MatchString(line):
		return soon(l.giveName)
	case asksKey().MatchString(line):
		return soon(l.enter)
	case l.o.isPager(line):
		key, enter := pagerKey(line)
		return soon(func(context.Context) error { return d.send(l.o, key, enter) })
	case l.o.Prompt != nil && l.o.namedPrompt(line), l.candidate != "" && (line == l.candidate || kin(l.candidate, line, "")):
		return reaction{after: d.quiet(0), do: l.arrive(line), ends: true}
	case l.o.Prompt == nil && promptShape().MatchString(line) && l.probes < maxProbes:
		return soon(l.probe(line))
	case !blank, l.nudges == maxNudges, l.names > 0 && !l.gavePassword && d.previous == "":
		return reaction{} // Enter might be taken for an answer
	case l.candidate != "" && d.previous == "": // it ignores an empty line
		return reaction{after: suspicion, do: l.arrive(l.candidate), ends: true}
	case asksKey().MatchString(d.previous):
		return reaction{after: unknown, do: l.nudge}
	case l.names > 0 || l.gavePassword:
		return reaction{after: time.Duration(l.nudges+3) * silence, do: l.nudge}
	}
	return reaction{after: time.Duration(l.nudges+1) * silence, do: l.nudge}
}

func (l *login) enter(context.Context) error { return l.d.send(l.o, "", true) }

// nudge wakes a console that is silent until Enter.
func (l *login) nudge(ctx context.Context) error {
	l.nudges++
	return l.enter(ctx)
}

var bootLoader = anyOf(`=> $|boot`)

func (l *login) probe(line string) func(context.Context) error {
	return func(context.Context) error {
		l.candidate, l.since, l.awaitsVerdict = line, nil, false
		l.probes++
		if bootLoader().MatchString(line) {
			return l.d.send(l.o, " ", true) // to U-Boot an empty line repeats the last command
		}
		return l.d.send(l.o, "", true)
	}
}

func (l *login) arrive(line string) func(context.Context) error {
	return func(context.Context) error {
		d := l.d
		if l.candidate != "" && len(l.since) > 0 {
			d.prompt.above = l.since[1:] // the first is the echo of Enter
		}
		d.prompt.learn(line)
		d.atPrompt, d.echoes = true, l.o.Session.Mode().Hidden
		return nil
	}
}

var errNoLogin = errors.New("the device asks for a login; put the 'login' command first")

func (l *login) giveName(ctx context.Context) error {
	switch {
	case !l.trusted:
		return errNoLogin
	case l.gavePassword, l.names > min(l.nudges+l.probes, 1): // an Enter of ours may have made it ask twice
		return l.refused()
	}
	err := l.d.sendName(ctx, l.o)
	if err == nil {
		l.names, l.candidate = l.names+1, ""
	}
	return err
}

func (l *login) givePassword(ctx context.Context) error {
	switch {
	case !l.trusted:
		return errNoLogin
	case l.gavePassword:
		return l.refused()
	}
	err := l.d.sendSecret(ctx, l.o, &l.d.Password, "Password", "$GOTELNET_PASSWORD or password-command")
	l.gavePassword, l.awaitsVerdict, l.candidate = err == nil, err == nil, ""
	return err
}
