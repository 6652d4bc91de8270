package settings

import (
	"fmt"
	"maps"
	"strings"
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

// Store keeps each setting's value from each Origin, and in Values the one that counts.
// It belongs to one goroutine.
type Store struct {
	Values
	texts map[layer]string
}

// NewStore returns a Store of defaults.
func NewStore() *Store {
	s := &Store{texts: map[layer]string{}}
	for i := range s.Keys {
		s.Keys[i] = NoKey
	}
	for _, setting := range All() {
		s.refresh(setting)
	}
	return s
}

// Set gives a setting a value from one origin, along with the settings that it
// implies. A bad value changes nothing. The note, if any, is for the user.
func (s *Store) Set(setting *Setting, text string, origin Origin) (note string, err error) {
	var parsed Values
	if err := setting.parse(&parsed, text); err != nil {
		return "", err
	}
	was := s.Show(setting)
	s.put(setting, text, origin)
	shown := setting.show(&parsed)
	on := shown != "" && (setting.Type != Switch || shown == "on")
	// "unset private" must not switch on what was switched off one by one.
	if setting.implies != nil && (on || was == "on" || setting.Classic) {
		for _, a := range setting.implies(on) {
			s.put(Named(a.name), a.text, origin)
		}
	}
	if setting.Name == "location" && shown != text && s.Origin(setting.Name) == origin {
		note = fmt.Sprintf("the location will be sent as %q, because it has to be ASCII", shown)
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
	text, ok := s.texts[layer{setting, s.originOf(setting)}]
	if !ok {
		text = setting.Initial()
	}
	_ = setting.parse(&s.Values, text) // it was checked by Set
}

// Forget drops every value from one origin.
func (s *Store) Forget(origin Origin) {
	for l := range s.texts {
		if l.origin == origin {
			delete(s.texts, l)
			s.refresh(l.setting)
		}
	}
}

// Checkpoint returns a function that undoes all changes made from now on.
func (s *Store) Checkpoint() (undo func()) {
	saved := Store{s.Values, maps.Clone(s.texts)}
	return func() { *s = saved }
}

// Origin returns where the named setting's value comes from.
func (s *Store) Origin(name string) Origin { return s.originOf(Named(name)) }

func (s *Store) originOf(setting *Setting) Origin {
	for origin := originCount - 1; origin > FromDefault; origin-- {
		if _, ok := s.texts[layer{setting, origin}]; ok {
			return origin
		}
	}
	return FromDefault
}

// Given reports whether the user has set the named setting, anywhere.
func (s *Store) Given(name string) bool { return s.Origin(name) != FromDefault }

// Show returns a setting's value as text.
func (s *Store) Show(setting *Setting) string { return setting.show(&s.Values) }

// Source says in words where the named setting's value comes from.
func (s *Store) Source(name string) string {
	return [...]string{
		FromDefault: "the default", FromFile: "a config file", FromEnvironment: "$" + Variables[name],
		FromFlag: "--" + name, FromPrompt: "set " + name, FromOpen: "the open command",
	}[s.Origin(name)]
}

// Variables names the environment variable behind a setting.
var Variables = map[string]string{"location": "GOTELNET_LOCATION", "display": "DISPLAY"}

// Useless returns a warning for each flag that another setting leaves without effect.
func (s *Store) Useless() (warnings []string) {
	for _, rule := range []struct {
		applies    bool
		why, flags string
	}{
		{s.Raw, "with --raw", "negotiate serial keepalive break-key location ttyloc-host ttyloc-line display user term"},
		{s.Unix != "", "with --unix", "bind tos ipv4 ipv6"},
		{s.ProxyCommand != "", "with --proxy-command", "bind tos ipv4 ipv6"},
		{s.Log == "", "without --log", "log-timestamps log-plain"},
	} {
		for name := range strings.FieldsSeq(rule.flags) {
			if rule.applies && s.Origin(name) == FromFlag && s.Show(Named(name)) != Named(name).Initial() {
				warnings = append(warnings, "--"+name+" has no effect "+rule.why)
			}
		}
	}
	return warnings
}
