package settings

import (
	"cmp"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/words"
)

// Setting is one row of the table.
type Setting struct {
	Name string
	Kind
	Default string // as text; a Switch or Character with none is off
	Help    string

	Short   string // the one-letter flag
	Alias   string // inetutils' long flag, where that is another name
	Bare    string // the value of a flag that is given none
	NoShort string // the one-letter flag that unsets it
	NoFlag  bool

	// Classic settings are those of classic telnet. Will ends that program's
	// "Will ..." and "Won't ..." for a toggle.
	Classic bool
	Will    string
	// Later marks a setting that cannot change an open connection.
	Later bool

	// implies names the settings that follow this one; see Store.Set.
	implies func(on bool) []assignment
}

type assignment struct{ name, text string }

// Group is a heading in the help and the manual, with its settings.
type Group struct {
	Title    string
	Settings []*Setting
}

// All returns every setting, in the table's order.
func All() []*Setting {
	var all []*Setting
	for _, g := range Groups {
		all = append(all, g.Settings...)
	}
	return all
}

// Named returns the setting with this very name, which must exist.
func Named(name string) *Setting {
	for _, g := range Groups {
		if i := slices.IndexFunc(g.Settings, func(s *Setting) bool { return s.Name == name }); i >= 0 {
			return g.Settings[i]
		}
	}
	panic("no setting is named " + name)
}

// Ref is a setting as the user named it: NAME, or no-NAME for its opposite.
type Ref struct {
	*Setting
	Negated bool
}

// Text returns the valid value that giving the reference this text stands for.
func (r Ref) Text(given string) (string, error) {
	if !r.Negated {
		return given, r.parse(new(Values), given)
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
		if (s.Type == Switch || s.NoShort != "") && !strings.HasPrefix(name, "no-") {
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

// follows makes other switches take this one's value, or with opposite its opposite.
func follows(opposite bool, names ...string) func(bool) []assignment {
	return func(on bool) (all []assignment) {
		for _, name := range names {
			all = append(all, assignment{name, OnOff(on != opposite)})
		}
		return all
	}
}

// whenSet gives another setting a value whenever this one is on or not empty.
func whenSet(name, text string) func(bool) []assignment {
	return func(on bool) []assignment {
		if !on {
			return nil
		}
		return []assignment{{name, text}}
	}
}
