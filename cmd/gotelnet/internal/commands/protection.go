package commands

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// Protects reports whether a line may have asked for a protection: where to connect, how securely,
// or what to keep private. It is for lines that have failed, so it allows for typos and for other
// programs' words. Settings in also count as protections.
func Protects(text string, also ...*settings.Setting) bool {
	line := words.Split(strings.NewReplacer("=", " ", ":", " ", ",", " ").Replace(text)).Uncommented(1)
	meant, sure := meantCommands(line.Word(0))
	asks := func(i int, value string) bool {
		name := line.Word(i)
		return (sure && name != "" || len(name) > 2) && asksForProtection(name, value, also)
	}
	if !sure && (asks(0, line.Word(1)) || asks(1, line.Word(2))) {
		return true
	}
	return slices.ContainsFunc(meant, func(c *Command) bool {
		switch c.Name {
		case "set":
			return asks(1, cmp.Or(line.Word(2), "on"))
		case "unset", "toggle":
			value := "" // The value that toggle would give is not known.
			if c.Name == "unset" {
				value = "off"
				also = append(also, withheldByUnset...)
			}
			for i := 1; i < line.Len(); i++ {
				if asks(i, value) {
					return true
				}
			}
		case "environ":
			return strings.HasPrefix(strings.ToLower(line.Word(1)), "un")
		case "auth", "encrypt":
			return words.Resembles(line.Word(1), "enable") ||
				slices.Contains([]string{"start", "type", "input", "output", ""}, line.Word(1))
		}
		return false
	})
}

// These names are switches that protect when they are on, or when they are off. Some are other
// programs' words. Any other protecting setting does so with any value.
var (
	protectsWhenOn = []string{"tls", "ssl", "starttls", "proxy", "socks", "secure", "private",
		"privacy", "encrypt", "autoencrypt", "autodecrypt"}
	protectsWhenOff = []string{"ttyloc", "send-location", "xdisploc", "autologin", "origin",
		"x-relay", "share-write", "share-turns"}
)

// withheldByUnset are the settings that protect only when they are unset.
var withheldByUnset = []*settings.Setting{settings.Location.Setting, settings.Places.Setting, settings.User.Setting}

// asksForProtection reports whether giving a value to a name, which may be misspelt, would protect.
func asksForProtection(name, value string, also []*settings.Setting) bool {
	on, unclear := settings.ParseSwitch(value)
	name = strings.ReplaceAll(strings.TrimPrefix(strings.ToLower(name), "--"), "_", "-")
	if ref, err := findSetting("", name, nil); err == nil {
		if !ref.Protects && !slices.Contains(also, ref.Setting) {
			return false
		}
		name, on = ref.Name, on != ref.Negated
	}
	for prefix, negates := range map[string]bool{"no-": true, "disable-": true, "use-": false, "enable-": false} {
		if rest, found := strings.CutPrefix(name, prefix); found {
			return asksForProtection(rest, switchText(value, on != negates, unclear), also)
		}
	}
	resembles := func(known string) bool { return words.Resembles(name, known) }
	whenOn, whenOff := slices.ContainsFunc(protectsWhenOn, resembles), slices.ContainsFunc(protectsWhenOff, resembles)
	switch {
	case whenOn != whenOff && unclear == nil:
		return on == whenOn
	case whenOn, whenOff:
		return true
	}
	return mayNameProtection(name, also)
}

// mayNameProtection reports whether an unknown name is near a setting that protects, or holds a word for one.
func mayNameProtection(name string, also []*settings.Setting) bool {
	for _, s := range settings.All() {
		misspelt := words.Resembles(name, s.Name) || words.Resembles(name, "no-"+s.Name)
		sharesStart := strings.HasPrefix(name, s.Name) || len(name) > 1 && strings.HasPrefix(s.Name, name)
		if (s.Protects || slices.Contains(also, s)) && (misspelt || sharesStart) {
			return true
		}
	}
	return slices.ContainsFunc(protectsWhenOn, func(known string) bool {
		return strings.Contains("-"+name, "-"+known) || strings.Contains(name+"-", known+"-")
	})
}

// switchText returns a switch's value as text, or the value as it was if it was unclear.
func switchText(value string, on bool, unclear error) string {
	if unclear != nil {
		return value
	}
	return settings.OnOff(on)
}

// What follows guesses what a line was meant to do, even if it cannot be parsed.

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
	c, _ := find(words.Split(text).Word(0))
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

// meantCommands returns the command that word names. If there is none, it returns those that word may be a typo for.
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
			late = append(late, report.At(s.Place, err))
		}
		opensLater = opensLater || s.next.Action == Open
		sendsLater = sendsLater || s.sendsData
	}
	return late
}
