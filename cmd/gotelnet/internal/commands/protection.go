package commands

import (
	"cmp"
	"slices"
	"strings"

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
	protectsWhenOn = []string{
		"tls", "ssl", "starttls", "proxy", "socks", "secure", "private",
		"privacy", "encrypt", "autoencrypt", "autodecrypt",
	}
	protectsWhenOff = []string{
		"ttyloc", "send-location", "xdisploc", "autologin", "origin",
		"x-relay", "share-write", "share-turns",
	}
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
