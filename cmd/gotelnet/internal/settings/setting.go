package settings

import (
	"cmp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

// Setting is what is known of a setting apart from the type of its value.
type Setting struct {
	Name    string
	Default string // as text; a Switch or Character with none is off
	Help    string
	Classic bool // Classic telnet has the name.

	Short    string // the one-letter flag
	Alias    string // inetutils' long flag, where that is another name
	Bare     string // the value of a flag that is given none
	NoShort  string // the one-letter flag that unsets it
	NoFlag   bool
	Variable string // the environment variable that gives it a value

	// Protects marks a setting that says where to connect, how securely, or what to reveal.
	// If a line that sets it cannot be understood, gotelnet does not connect.
	Protects bool
	// FreeText values keep a # that they hold. Shell values have their ${NAME} expanded by the shell.
	FreeText, Shell bool
	// Secret values stay out of the history.
	Secret bool
	// Join combines two values of a flag that may be repeated.
	Join func(earlier, later string) string
	// NextConnection marks a setting that cannot change an open connection.
	NextConnection bool
	// Will ends classic telnet's "Will ..." and "Won't ..." for a toggle.
	Will string

	// SentBy is the location option whose value the setting changes, or 0.
	SentBy negotiation.Option
	// withheldAs lists the values that keep something from the server, as they are shown.
	withheldAs []string

	// These link it to other settings, which must be declared before it.
	// Values are the settings that hold what this switch sends. A user may take one for the other.
	Values []*Setting
	// alsoLiftedBy are the other settings that give the switch's option a value.
	alsoLiftedBy []*Setting

	switchesOn *Setting         // setting this one switches that on
	onWith     *Setting         // setting that one switches this on
	follows    *Setting         // this takes each value that that one is given
	excludes   *Setting         // setting either switches the other off
	defaults   []impliedDefault // these change while this is on
	opposites  []*Setting       // these are off while this is on

	// These say what a change does, beyond changing the value.
	binary  []negotiation.Side // the sides of BINARY that it asks for
	push    func(Connection, *Store)
	live    func(Connection) bool // its actual state, which the server can change
	notice  func(given, shown string) string
	confirm func(shown string) string
	display func(shown string) string

	// The rest is filled in by declare.
	Group   Group
	Type    Type
	Arg     string          // what stands for the value in help
	Choices func() []string // values to complete; may be nil
	index   int
	parse   func(string) (value, error)
}

// impliedDefault is the value that a setting has unless the user gives it one.
type impliedDefault struct {
	setting *Setting
	text    string
}

// value is a setting's value: typed has the type that its Of names.
type value struct {
	typed any
	shown string
}

// Of is a Setting whose value is a T.
type Of[T any] struct{ *Setting }

// In returns the value that counts.
func (o Of[T]) In(s *Store) T { return s.values[o.index].typed.(T) }

var table []*Setting

// declare adds a setting to the table. It is not inlined, because that would slow every start.
//
//go:noinline
func declare[T any](group Group, k kind[T], s Setting) Of[T] {
	s.Group, s.Type, s.Arg, s.Choices, s.index = group, k.sort, k.arg, k.choices, len(table)
	s.parse = func(text string) (value, error) {
		v, err := k.parse(text)
		if err != nil {
			return value{}, err
		}
		return value{v, k.show(v)}, nil
	}
	table = append(table, &s)
	return Of[T]{&s}
}

// pushedBy makes the setting send a request when it is changed, and at each new connection.
func (o Of[T]) pushedBy(request func(Connection, T)) Of[T] {
	o.push = func(c Connection, s *Store) { request(c, o.In(s)) }
	return o
}

// Group is a heading in the help and the manual.
type Group uint8

const (
	locationGroup Group = iota
	connectionGroup
	tlsGroup
	scriptGroup
	keyboardGroup
	shareGroup
	recordGroup
	classicGroup
	characterGroup
)

func (g Group) String() string {
	return [...]string{
		"Location", "Connection", "TLS", "Scripts and pipes", "Keyboard and screen", "Sharing", "Records",
		"Classic switches", "Special characters",
	}[g]
}

// Topic returns the word by which help finds the group.
func (g Group) Topic() string {
	return [...]string{
		"location", "connection", "tls", "scripts", "keyboard", "sharing", "records",
		"classic", "stty",
	}[g]
}

// Groups returns every Group, in order.
func Groups() (all []Group) {
	for g := range characterGroup + 1 {
		all = append(all, g)
	}
	return all
}

// Everyday returns the settings that most people need. The help and the display command begin with them.
func Everyday() []*Setting {
	return []*Setting{
		Location.Setting, Private.Setting, User.Setting, Escape.Setting, TLS.Setting,
		Reconnect.Setting, Log.Setting, Timeout.Setting, Encoding.Setting, Share.Setting,
	}
}

// All returns every setting, group by group.
func All() []*Setting {
	return slices.SortedStableFunc(slices.Values(table),
		func(a, b *Setting) int { return cmp.Compare(a.Group, b.Group) })
}

// Ref is a setting as the user named it: NAME, or no-NAME for its opposite.
type Ref struct {
	*Setting
	Negated bool
}

// Text validates what the user gave, and returns the value to store. For a no-NAME reference
// that is the opposite.
func (r Ref) Text(given string) (string, error) {
	if !r.Negated {
		_, err := r.parse(given)
		return given, err
	}
	off, err := ParseSwitch(given)
	if off || r.Type == Switch {
		return OnOff(!off), err
	}
	return r.Default, err
}

// Names returns every name that the setting answers to.
func (s *Setting) Names() (names []words.Name[Ref]) {
	for _, name := range []string{s.Name, s.Alias} {
		if name == "" {
			continue
		}
		names = append(names, words.Name[Ref]{Text: name, Entry: Ref{s, false}, Classic: s.Classic && name == s.Name})
		if (s.Type == Switch || s.NoShort != "" || s.Bare == "on") && !strings.HasPrefix(name, "no-") {
			names = append(names, words.Name[Ref]{Text: "no-" + name, Entry: Ref{s, true}})
		}
	}
	return names
}

// Initial returns the default as text that Store.Set takes.
func (s *Setting) Initial() string { return cmp.Or(s.Default, s.Unset()) }

// Unset returns the text that unset gives the setting.
func (s *Setting) Unset() string {
	if s.Type == Switch || s.Type == Character {
		return "off"
	}
	return s.Default
}

// MeantFor returns the setting that a value was probably meant for, if it was given to a switch. It
// is nil if there is none.
func (s *Setting) MeantFor(text string) (meant *Setting) {
	for _, meant = range s.Values {
		if _, err := meant.parse(text); err == nil {
			break
		}
	}
	return meant
}
