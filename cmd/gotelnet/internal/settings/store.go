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

// given is a value as the user wrote it.
type given struct {
	text  string
	place string // the file and line, if any
	// earlier is the value that this one has replaced, in a config file. It never changes, so clones share it.
	earlier *given
}

// Store keeps each setting's value from each Origin, and the user's changes to
// the environment. It belongs to one goroutine.
type Store struct {
	texts     map[layer]*given
	values    []value // those that count, by Setting.index
	variables []variableEdit
	place     string // See At.
}

// NewStore returns a Store of defaults.
func NewStore() *Store {
	s := &Store{texts: map[layer]*given{}, values: make([]value, len(table))}
	for _, setting := range table {
		s.refresh(setting)
	}
	return s
}

// Clone returns a Store that can be changed apart.
func (s *Store) Clone() *Store {
	return &Store{texts: maps.Clone(s.texts), values: slices.Clone(s.values), variables: slices.Clone(s.variables)}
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
		// Without this, "unset user" would send the account's own name in place of the one withheld.
		case !on && other.onWith == setting && origin != FromFlag:
			s.put(other, "off", origin)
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
	var earlier *given
	if origin == FromFile {
		earlier = s.texts[layer{setting, origin}]
	}
	s.texts[layer{setting, origin}] = &given{text, s.place, earlier}
	s.refresh(setting)
}

func (s *Store) refresh(setting *Setting) {
	value, ok := s.latest(setting, setting.Origin(s))
	if !ok {
		value.text = setting.Initial()
	}
	s.values[setting.index], _ = setting.parse(value.text) // It was checked by Set.
}

func (s *Store) latest(setting *Setting, origin Origin) (value given, ok bool) {
	if last := s.texts[layer{setting, origin}]; last != nil {
		return *last, true
	}
	return value, false
}

// Revert drops what one origin has given a setting, and the settings that it has set with it.
func (s *Store) Revert(setting *Setting, origin Origin) {
	for _, other := range table {
		depends := other.follows == setting || other.onWith == setting
		if other == setting || depends || slices.Contains(setting.opposites, other) {
			delete(s.texts, layer{other, origin})
			s.refresh(other)
		}
	}
}

// Forget drops every value from one origin.
func (s *Store) Forget(origin Origin) {
	for l := range s.texts {
		if l.origin == origin {
			delete(s.texts, l)
			s.refresh(l.setting)
		}
	}
	s.variables = slices.DeleteFunc(s.variables, func(e variableEdit) bool { return e.change.Origin == origin })
}

// Given reports whether the user has set the setting, anywhere.
func (s *Setting) Given(store *Store) bool { return s.Origin(store) != FromDefault }

// Changed reports whether the value differs from the default.
func (s *Setting) Changed(store *Store) bool { return s.Show(store) != s.Initial() }

// Show returns the value as text.
func (s *Setting) Show(store *Store) string { return store.values[s.index].shown }
