package settings

import (
	"maps"
	"slices"
)

// Origin is where a value comes from. A later Origin beats an earlier one.
type Origin uint8

// The values of Origin.
const (
	FromDefault Origin = iota
	FromFile
	FromEnvironment
	FromFlag
	FromPrompt
	FromOpen // a URL or a flag of the open command: for that connection only
	originCount
)

type layer struct {
	setting *Setting
	origin  Origin
}

// Store keeps each setting's value from each Origin, and the user's changes to
// the environment. It belongs to one goroutine.
type Store struct {
	texts     map[layer]string
	values    []value // those that count, by Setting.index
	variables []variableEdit
}

// NewStore returns a Store of defaults.
func NewStore() *Store {
	s := &Store{texts: map[layer]string{}, values: make([]value, len(table))}
	for _, setting := range table {
		s.refresh(setting)
	}
	return s
}

// Clone returns a Store that can be changed apart.
func (s *Store) Clone() *Store {
	return &Store{maps.Clone(s.texts), slices.Clone(s.values), slices.Clone(s.variables)}
}

// Set gives a setting a value from one origin, along with the settings that are
// tied to it. A bad value changes nothing. The note, if any, is for the user.
func (s *Store) Set(setting *Setting, text string, origin Origin) (note string, err error) {
	v, err := setting.parse(text)
	if err != nil {
		return "", err
	}
	wasOn, on := setting.Show(s) == "on", v.shown != "" && (setting.Type != Switch || v.shown == "on")
	s.put(setting, text, origin)
	for _, other := range table {
		switch {
		case other.follows == setting:
			s.put(other, OnOff(on), origin)
		case on && (other.onWith == setting || setting.switchesOn == other):
			s.put(other, "on", origin)
		case on && (other.excludes == setting || setting.excludes == other):
			s.put(other, "off", origin)
		// "unset private" must not switch on what was switched off one by one.
		case (on || wasOn) && slices.Contains(setting.opposites, other):
			s.put(other, OnOff(!on), origin)
		}
	}
	if setting.notice != nil && setting.Origin(s) == origin {
		note = setting.notice(text, v.shown)
	}
	return note, nil
}

func (s *Store) put(setting *Setting, text string, origin Origin) {
	if origin == FromPrompt {
		delete(s.texts, layer{setting, FromOpen})
	}
	s.texts[layer{setting, origin}] = text
	s.refresh(setting)
}

func (s *Store) refresh(setting *Setting) {
	text, ok := s.texts[layer{setting, setting.Origin(s)}]
	if !ok {
		text = setting.Initial()
	}
	s.values[setting.index], _ = setting.parse(text) // it was checked by Set
}

// Forget drops every value from one origin.
func (s *Store) Forget(origin Origin) {
	for l := range s.texts {
		if l.origin == origin {
			delete(s.texts, l)
			s.refresh(l.setting)
		}
	}
	s.variables = slices.DeleteFunc(s.variables, func(e variableEdit) bool { return e.origin == origin })
}

// Origin returns where the setting's value comes from.
func (s *Setting) Origin(store *Store) Origin {
	for origin := originCount - 1; origin > FromDefault; origin-- {
		if _, ok := store.texts[layer{s, origin}]; ok {
			return origin
		}
	}
	return FromDefault
}

// Given reports whether the user has set the setting, anywhere.
func (s *Setting) Given(store *Store) bool { return s.Origin(store) != FromDefault }

// Changed reports whether the value differs from the default.
func (s *Setting) Changed(store *Store) bool { return s.Show(store) != s.Initial() }

// Show returns the value as text.
func (s *Setting) Show(store *Store) string { return store.values[s.index].shown }

// Source says in words where the value comes from.
func (s *Setting) Source(store *Store) string {
	return [...]string{
		FromDefault: "the default", FromFile: "a config file", FromEnvironment: "$" + s.Variable,
		FromFlag: "--" + s.Name, FromPrompt: "set " + s.Name, FromOpen: "the open command",
	}[s.Origin(store)]
}
