package settings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Layer returns where the setting's value comes from.
func (s *Setting) Layer(store *Store) Layer {
	winner, _ := store.decide(s)
	return winner.layer
}

// Compare is positive if the setting's value is meant more exactly for the connection than that of another.
// It is 0 if both come from the same kind of source.
func (s *Setting) Compare(store *Store, other *Setting) int {
	own, _ := store.decide(s)
	others, _ := store.decide(other)
	return cmp.Or(compareCloseness(own.source, others.source), cmp.Compare(own.layer, others.layer))
}

// BeatsVariables reports whether the setting's value is closer than a GOTELNET_ variable would be.
func (s *Setting) BeatsVariables(store *Store) bool {
	winner, _ := store.decide(s)
	return winner.rank() > rankVariable
}

// SetBy returns the setting that the user gave, and from which this one has its value. That is usually the
// setting itself. For the switch of a location option it may be private.
func (s *Setting) SetBy(store *Store) *Setting {
	winner, _ := store.decide(s)
	return cmp.Or(winner.impliedBy, s)
}

// Source says in words where the value comes from.
func (s *Setting) Source(store *Store) string {
	winner, _ := store.decide(s)
	if winner.impliedBy != nil {
		return winner.impliedBy.Source(store)
	}
	return s.describe(winner)
}

// Overridden describes each other value that the user has given, the strongest first.
func (s *Setting) Overridden(store *Store) (others []string) {
	winner, why := store.decide(s)
	for _, a := range slices.Backward(slices.SortedFunc(slices.Values(store.assignments[s.index]), compareAssignments)) {
		if a.source == winner.source || a.layer == FromDefault {
			continue
		}
		text := fmt.Sprintf("%q from %s", a.text, s.describe(a))
		if why == blockWithholds && compareAssignments(a, winner) > 0 {
			text += ", which was not given for this connection"
		}
		others = append(others, text)
	}
	return others
}

func (s *Setting) describe(a assignment) string {
	switch {
	case a.layer == FromFile:
		return strings.TrimSuffix("a config file, at "+a.position, ", at ")
	case a.position != "":
		return a.position
	case a.layer == FromFlag && s.Type == Switch && a.text == "off":
		return "--no-" + s.Name
	}
	return [...]string{
		FromDefault: "the default", FromSystem: "$" + s.Variable, FromEnvironment: "$" + s.Variable,
		FromFlag: "--" + s.Name, FromPrompt: "the prompt", FromOpen: "the open command",
	}[a.layer]
}
