package settings

import (
	"fmt"
	"strings"
)

// Origin returns where the setting's value comes from.
func (s *Setting) Origin(store *Store) Origin {
	for origin := originCount - 1; origin > FromDefault; origin-- {
		if _, ok := store.texts[layer{s, origin}]; ok && (origin != FromEnvironment || !s.fileBeatsVariable(store)) {
			return origin
		}
	}
	return FromDefault
}

// fileBeatsVariable holds the two exceptions to the order of the origins. What a config file
// withholds stays withheld, and some variables are only a default.
func (s *Setting) fileBeatsVariable(store *Store) bool {
	inFile, ok := store.latest(s, FromFile)
	return ok && (inFile.text == "" || s.variableIsDefault)
}

// At gives the file and line of the values that are set until done is called.
func (s *Store) At(place string) (done func()) {
	s.place = place
	return func() { s.place = "" }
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
		if origin == winner {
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
