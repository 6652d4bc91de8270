package commands

import (
	"errors"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
)

// This file guesses what a line was meant to do, even if it cannot be parsed.

// Valid reports whether text is a command that a config file may hold.
func Valid(text string) bool {
	_, err := Parse(text, ConfigFile)
	return err == nil
}

// Private reports whether a line must be kept out of the history because it may hold a
// password. Any line that cannot be parsed may.
func Private(text string) bool {
	if _, err := Parse(text, Prompt); err != nil {
		return true
	}
	line := words.Split(text)
	c, _ := find(line.Word(0))
	if c != nil && c.Name == "environ" {
		if action, _ := c.argument(line.Word(1)); action != nil && action.Name == "define" {
			return true // A variable is how a token is given.
		}
	}
	sendsText := c != nil && c.sendsData && c.verbatim && c.Name != "pipe"
	return sendsText || slices.ContainsFunc(strings.Fields(text), holdsSecret)
}

// holdsSecret reports whether a word names a secret setting, or is an address with a password.
func holdsSecret(word string) bool {
	name, _, _ := strings.Cut(strings.Trim(word, `-"'`), "=")
	if ref, err := findSetting("", name, nil); err == nil && ref.Secret {
		return true
	}
	if _, rest, found := strings.Cut(word, "://"); found {
		word = rest
	}
	user, _, found := strings.Cut(word, "@")
	return found && strings.Contains(user, ":")
}

// meantCommands returns the command that word names. If there is none, it returns those that
// word may be a typo for.
func meantCommands(word string) (meant []*Command, sure bool) {
	if c, err := find(word); err == nil {
		return []*Command{c}, true
	}
	for _, c := range Table() {
		if words.Resembles(word, c.Name) {
			meant = append(meant, c)
		}
	}
	return meant, false
}

// AffectsLaterData reports whether the data that later lines send may depend on this one. A typo
// is not taken for put or get, which are too much like set.
func AffectsLaterData(text string) bool {
	meant, exact := meantCommands(words.Split(text).Word(0))
	return slices.ContainsFunc(meant, func(c *Command) bool {
		return (c.sendsData || c.waitsForServer) && (exact || !c.copiesFile)
	})
}

// SendsData reports whether the step sends data to the server.
func (s Step) SendsData() bool { return s.sendsData }

// Review marks the last step of a script that sends data. It also reports each protection that
// is set after the connection is made. connected tells whether the command line names a host.
func Review(steps []Step, connected bool) (late []error) {
	opensLater, sendsLater := false, false
	first := slices.IndexFunc(steps, func(s Step) bool { return !s.OnlySettings() })
	opened := slices.IndexFunc(steps, func(s Step) bool { return s.next.Action == Open })
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		s.last = s.sendsData && !sendsLater
		tooLate := connected && first >= 0 && i > first || opened >= 0 && i > opened
		if s.needsOpen && tooLate && !opensLater {
			err := errors.New("this setting comes after the connection is made, so it would not apply; move it up")
			late = append(late, report.At(s.Position, err))
		}
		opensLater = opensLater || s.next.Action == Open
		sendsLater = sendsLater || s.sendsData
	}
	return late
}
