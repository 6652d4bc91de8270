package settings

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/words"
)

// Type is the sort of value that a setting takes.
type Type uint8

// The values of Type.
const (
	Text Type = iota
	Switch
	Character
	File
)

// Kind is a setting's type, with its place in Values and its validation.
type Kind struct {
	Type    Type
	Arg     string          // what stands for the value in help
	Choices func() []string // values to complete; may be nil
	parse   func(*Values, string) error
	show    func(*Values) string
}

// kind builds a Kind from a field and the two conversions of its type.
func kind[T any](t Type, arg string, field func(*Values) *T, parse func(string) (T, error), show func(T) string) Kind {
	return Kind{
		Type: t, Arg: arg,
		parse: func(v *Values, s string) error {
			value, err := parse(s)
			if err == nil {
				*field(v) = value
			}
			return err
		},
		show: func(v *Values) string { return show(*field(v)) },
	}
}

func (k Kind) completing(choices ...string) Kind {
	k.Choices = func() []string { return choices }
	return k
}

// OnOff returns "on" or "off".
func OnOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// ParseSwitch reads on, off and their usual synonyms.
func ParseSwitch(s string) (bool, error) {
	switch strings.ToLower(s) {
	case "on", "true", "yes", "1":
		return true, nil
	case "off", "false", "no", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither on nor off", s)
}

func boolean(field func(*Values) *bool) Kind {
	return kind(Switch, "", field, ParseSwitch, OnOff).completing("on", "off")
}

// text takes any text that clean accepts, and keeps what clean returns.
// Empty text is always accepted, and means not set.
func text(arg string, field func(*Values) *string, clean func(string) (string, error)) Kind {
	return kind(Text, arg, field, func(s string) (string, error) {
		if s == "" || clean == nil {
			return s, nil
		}
		return clean(s)
	}, words.AsIs)
}

// checkedBy makes a clean function of a parser.
func checkedBy[T any](parse func(string) (T, error)) func(string) (string, error) {
	return func(s string) (string, error) {
		_, err := parse(s)
		return s, err
	}
}

// ExpandHome replaces a leading ~/, as a shell would have done.
func ExpandHome(path string) (string, error) {
	rest, found := strings.CutPrefix(path+"/", "~/")
	if !found {
		return path, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, rest), err
}

func file(arg string, field func(*Values) *string) Kind {
	k := text(arg, field, ExpandHome)
	k.Type = File
	return k
}

// ParseDuration reads a number of seconds, or a number with a unit.
func ParseDuration(s string) (time.Duration, error) {
	spelled := strings.ToLower(strings.ReplaceAll(s, " ", ""))
	if _, err := strconv.ParseFloat(spelled, 64); err == nil {
		spelled += "s"
	}
	d, err := time.ParseDuration(spelled)
	if err != nil || d < 0 {
		return 0, fmt.Errorf("%q is not a duration such as 5, 5s or 500ms", s)
	}
	return d, nil
}

// duration takes a time, or the word that stands for special.
func duration(field func(*Values) *time.Duration, word string, special time.Duration) Kind {
	return kind(Text, "DURATION", field, func(s string) (time.Duration, error) {
		if strings.EqualFold(s, word) {
			return special, nil
		}
		return ParseDuration(s)
	}, func(d time.Duration) string {
		if d == special {
			return word
		}
		return d.String()
	}).completing(word)
}

func interval(field func(*Values) *time.Duration) Kind { return duration(field, "off", 0) }

func parseKey(s string) (Key, error) {
	switch {
	case s == "", strings.EqualFold(s, "off"), strings.EqualFold(s, "none"):
		return NoKey, nil
	case s == "^?":
		return 0x7F, nil
	case len(s) == 2 && s[0] == '^' && s[1] >= '@' && s[1] <= '~':
		return Key(s[1] & 0x1F), nil
	case len(s) == 1:
		return Key(s[0]), nil
	}
	return NoKey, fmt.Errorf("%q is not one ASCII character, ^X for a control character, or off", s)
}

func key(field func(*Values) *Key) Kind {
	return kind(Character, "CHAR", field, parseKey, Key.String).completing("off")
}

// choice takes one of names, and stores the value at the same index.
func choice[T comparable](field func(*Values) *T, names string, values ...T) Kind {
	choices := strings.Split(names, "|")
	return kind(Text, names, field, func(s string) (value T, err error) {
		i := slices.Index(choices, strings.ToLower(s))
		if i < 0 {
			return value, fmt.Errorf("%q is not %s", s, words.Or(choices))
		}
		return values[i], nil
	}, func(value T) string { return choices[slices.Index(values, value)] }).completing(choices...)
}

func parseTOS(s string) (uint8, error) {
	if tos, ok := map[string]uint8{"lowdelay": 0x10, "throughput": 0x08, "reliability": 0x04}[strings.ToLower(s)]; ok {
		return tos, nil
	}
	n, err := strconv.ParseUint(s, 0, 8)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number from 0 to %d, lowdelay, throughput or reliability", s, math.MaxUint8)
	}
	return uint8(n), nil
}
