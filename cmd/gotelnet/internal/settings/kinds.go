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
	"gotelnet/term"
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

// kind is how values of one type are written, and what the help says of them.
type kind[T any] struct {
	sort    Type
	arg     string
	choices func() []string
	parse   func(string) (T, error)
	show    func(T) string
}

// kindOf builds a kind from the two conversions of its type.
func kindOf[T any](sort Type, arg string, parse func(string) (T, error), show func(T) string) kind[T] {
	return kind[T]{sort: sort, arg: arg, parse: parse, show: show}
}

var (
	boolean       = kindOf(Switch, "", ParseSwitch, OnOff).completing("on", "off")
	key           = kindOf(Character, "CHAR", ParseKey, Key.String).completing("off")
	interval      = duration("off", 0)
	serialPort    = kindOf(Text, "SETTINGS", ParseSerial, showSerial).completing("9600,8n1", "115200,8n1")
	pattern       = kindOf(Text, "REGEXP", parsePattern, showPattern)
	typeOfService = kindOf(Text, "TOS", parseTOS, showTOS).completing("lowdelay", "throughput", "reliability")
)

func (k kind[T]) completing(choices ...string) kind[T] {
	k.choices = func() []string { return choices }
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

// text takes any text that clean accepts, and keeps what clean returns.
// Empty text is always accepted, and means not set.
func text(arg string, clean func(string) (string, error)) kind[string] {
	return kindOf(Text, arg, func(s string) (string, error) {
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

// ExpandHome replaces a leading ~/, or ~\ on Windows, as a shell would have done.
func ExpandHome(path string) (string, error) {
	rest, found := strings.CutPrefix(path, "~")
	if !found || rest != "" && !os.IsPathSeparator(rest[0]) {
		return path, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, rest), err
}

func file(arg string) kind[string] {
	k := text(arg, ExpandHome)
	k.sort = File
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
func duration(word string, special time.Duration) kind[time.Duration] {
	return kindOf(Text, "DURATION", func(s string) (time.Duration, error) {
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

// ParseKey reads a key as one character, as ^X, or as off.
func ParseKey(s string) (Key, error) {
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

// choice takes one of names, and stores the value at the same index.
func choice[T comparable](names string, values ...T) kind[T] {
	choices := strings.Split(names, "|")
	return kindOf(Text, names, func(s string) (value T, err error) {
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

func showTOS(tos uint8) string { return strconv.Itoa(int(tos)) }

// Key is a character that can be typed, or NoKey.
type Key int16

// NoKey is a Key that is switched off.
const NoKey Key = -1

func (k Key) String() string {
	if k == NoKey {
		return "off"
	}
	return term.Caret(byte(k))
}

// Byte returns the character, with 0 for none as in a terminal's own table.
func (k Key) Byte() byte { return byte(max(k, 0)) }

// Forever is the linger time that never ends.
const Forever = time.Duration(math.MaxInt64)

// Stamps is how lines on the screen are stamped.
type Stamps uint8

// The values of Stamps.
const (
	NoStamps Stamps = iota
	ClockStamps
	DeltaStamps
)

// RelayMode says whether the X relay is on, and how it recognises the server's programs.
type RelayMode uint8

// The values of RelayMode.
const (
	RelayOff      RelayMode = iota
	RelayByCookie           // A program must come from the server's address and present the cookie.
	RelayByHost             // Coming from the server's address is enough.
)
