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
	text string
	author
	with      *Setting // If not nil, the user gave that setting, and this one has followed.
	objectors objectors
	// earlier is the value that this one has replaced. It never changes, so clones share it.
	earlier *given
}

// Store keeps each setting's value from each Origin, and the user's changes to
// the environment. It belongs to one goroutine.
type Store struct {
	texts     map[layer]*given
	values    []value // those that count, by Setting.index
	variables []variableEdit
	author    author // of the next value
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
	return &Store{maps.Clone(s.texts), slices.Clone(s.values), slices.Clone(s.variables), s.author}
}

// Set gives a setting a value from one origin, along with the settings that are
// tied to it. A bad value changes nothing. The note, if any, is for the user.
func (s *Store) Set(setting *Setting, text string, origin Origin) (note string, err error) {
	v, err := setting.parse(text)
	if err != nil {
		return "", err
	}
	on := v.shown != "" && (setting.Type != Switch || v.shown == "on")
	s.put(setting, text, origin, nil)
	for _, other := range table {
		switch {
		case other.follows == setting:
			s.put(other, OnOff(on), origin, setting)
		case on && other.onWith == setting && !s.keepsOff(other, origin):
			s.put(other, "on", origin, setting)
		// Without this, "unset user" would send the account's own name in place of the one withheld.
		case !on && other.onWith == setting && origin != FromFlag:
			s.put(other, "off", origin, setting)
		// These two outlast a revert, so that it takes no protection away.
		case on && setting.switchesOn == other:
			s.put(other, "on", origin, nil)
		case on && (other.excludes == setting || setting.excludes == other):
			s.put(other, "off", origin, nil)
		}
	}
	if setting.notice != nil && setting.Origin(s) == origin {
		note = setting.notice(text, v.shown)
	}
	return note, nil
}

// keepsOff reports whether the user has switched a setting off, so that no other may switch it on. Only a
// flag may, because -l implies -a.
func (s *Store) keepsOff(setting *Setting, origin Origin) bool {
	if origin == FromFlag || origin == FromOpen {
		return false
	}
	value := setting.counted(s)
	if origin == FromFile {
		value, _ = s.latest(setting, FromFile)
	}
	return value.origin != FromDefault && value.with == nil && setting.withholds(value.text)
}

func (s *Store) nextAuthor(origin Origin) author {
	s.author.order++
	by := s.author
	by.origin = origin
	return by
}

func (s *Store) put(setting *Setting, text string, origin Origin, with *Setting) {
	if origin == FromPrompt {
		delete(s.texts, layer{setting, FromOpen})
	}
	at, withholds := layer{setting, origin}, setting.withholds(text)
	value := &given{text: text, author: s.nextAuthor(origin), with: with, earlier: s.texts[at]}
	value.objectors = s.objectors(setting).after(value.author, withholds)
	switch {
	case origin != FromFile: // Only what a revert could bring back is kept.
		value.earlier = value.earlier.without(func(g *given) bool { return with == nil || g.with == with })
	case !withholds && !s.mayReveal(value.author, s.objectors(setting)):
		standing := *value.earlier
		value.earlier, standing.earlier = standing.earlier, value
		value = &standing
	}
	s.texts[at] = value
	s.refresh(setting)
}

// without returns a value and those before it, less the ones that drop selects.
func (g *given) without(drop func(*given) bool) *given {
	if g == nil {
		return nil
	}
	earlier := g.earlier.without(drop)
	if drop(g) {
		return earlier
	}
	kept := *g
	kept.earlier = earlier
	return &kept
}

// counted returns the value that counts, which may be the default.
func (s *Setting) counted(store *Store) given {
	value, ok := store.latest(s, s.Origin(store))
	if !ok {
		value.text = s.Initial()
	}
	return value
}

func (s *Store) refresh(setting *Setting) {
	text := setting.counted(s).text
	if by := setting.Decider(s); by != setting && by.withholds(by.counted(s).text) {
		text = "off"
	}
	s.values[setting.index], _ = setting.parse(text) // It was checked by Set.
	for _, opposite := range setting.opposites {
		s.refresh(opposite)
	}
}

func (s *Store) latest(setting *Setting, origin Origin) (value given, ok bool) {
	if last := s.texts[layer{setting, origin}]; last != nil {
		return *last, true
	}
	return value, false
}

// Revert drops what one origin has given a setting, and what has followed from that. Whatever the user
// has given another setting stays.
func (s *Store) Revert(setting *Setting, origin Origin) {
	for _, other := range table {
		at := layer{other, origin}
		if origin == FromFile && !s.mayReveal(s.nextAuthor(origin), s.objectors(other)) {
			continue
		}
		s.texts[at] = s.texts[at].without(func(g *given) bool { return other == setting || g.with == setting })
		s.refresh(other)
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
	s.variables = slices.DeleteFunc(s.variables, func(e variableEdit) bool { return e.change.by.origin == origin })
}

// Given reports whether the user has set the setting, anywhere.
func (s *Setting) Given(store *Store) bool { return s.Origin(store) != FromDefault }

// Changed reports whether the value differs from the default.
func (s *Setting) Changed(store *Store) bool { return s.Show(store) != s.Initial() }

// Show returns the value as text.
func (s *Setting) Show(store *Store) string { return store.values[s.index].shown }
