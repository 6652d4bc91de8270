package settings

import (
	"fmt"
	"strings"
)

// Origin returns where the setting's value comes from.
func (s *Setting) Origin(store *Store) Origin {
	for origin := originCount - 1; origin > FromDefault; origin-- {
		if value := store.texts[layer{s, origin}]; value != nil && !s.fileBeats(store, value) {
			return origin
		}
	}
	return FromDefault
}

// fileBeats holds the exceptions to the order of the origins. What a config file withholds stays withheld
// against a variable, and against what was typed for another connection. Some variables are only a default.
func (s *Setting) fileBeats(store *Store, value *given) bool {
	inFile, ok := store.latest(s, FromFile)
	switch value.origin {
	case FromEnvironment:
		return ok && (inFile.text == "" || s.variableIsDefault)
	case FromPrompt:
		return !store.mayReveal(value.author, inFile.objectors) && !s.withholds(value.text)
	}
	return false
}

// At gives the file, the line and the block of the values that are set until done is called.
func (s *Store) At(place string, scope Scope) (done func()) {
	s.author.place, s.author.scope = place, scope
	return func() { s.author.place, s.author.scope = "", Scope{} }
}

// Source says in words where the value comes from.
func (s *Setting) Source(store *Store) string {
	origin := s.Origin(store)
	value, _ := store.latest(s, origin)
	return s.describe(origin, value)
}

// Overridden describes each other value that the user has given, the strongest first.
func (s *Setting) Overridden(store *Store) (others []string) {
	winner := s.Origin(store)
	for origin := originCount - 1; origin > FromDefault; origin-- {
		value := store.texts[layer{s, origin}]
		if origin == winner && value != nil {
			value = value.earlier
		}
		for ; value != nil; value = value.earlier {
			others = append(others, fmt.Sprintf("%q from %s", value.text, s.describe(origin, *value)))
		}
	}
	return others
}

func (s *Setting) describe(origin Origin, value given) string {
	switch {
	case origin == FromFile:
		return strings.TrimSuffix("a config file, at "+value.place, ", at ")
	case value.place != "":
		return value.place
	case origin == FromFlag && s.Type == Switch && value.text == "off":
		return "--no-" + s.Name
	}
	return [...]string{
		FromDefault: "the default", FromEnvironment: "$" + s.Variable, FromFlag: "--" + s.Name,
		FromPrompt: "the prompt", FromOpen: "the open command",
	}[origin]
}
