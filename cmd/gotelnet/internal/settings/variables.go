package settings

import (
	"cmp"
	"slices"
)

// variableAssignment is what one environ command says of a variable's value, or else of its export.
type variableAssignment struct {
	assignment
	name    string
	isValue bool
}

// Define gives a variable a value, and exports it.
func (s *Store) Define(name, value string, layer Layer) {
	s.variables = append(s.variables, variableAssignment{assignment{source: s.nextSource(layer), text: value}, name, true})
	s.Export(name, true, layer)
}

// Undefine takes a variable away.
func (s *Store) Undefine(name string, layer Layer) {
	s.variables = append(s.variables, variableAssignment{assignment{source: s.nextSource(layer), withholds: true}, name, true})
	s.Export(name, false, layer)
}

// Export lets the server read a variable, or keeps it from the server.
func (s *Store) Export(name string, on bool, layer Layer) {
	s.variables = append(s.variables, variableAssignment{assignment{source: s.nextSource(layer), withholds: !on}, name, false})
}

// Variable is what the user has made of an environment variable. The zero value is nothing.
type Variable struct {
	// Value is nil unless the variable has been defined.
	Value   *string
	Removed bool

	// Exported and Withheld say what the user has chosen. If neither is set, the default counts.
	Exported, Withheld bool
	// Position is the file and line of that choice, or "".
	Position string
}

// Variables returns what counts for DISPLAY, PRINTER, USER, and each variable that an environ command names.
func (s *Store) Variables() map[string]Variable {
	all := map[string]Variable{}
	for name, lists := range s.variableLists() {
		var v Variable
		if value, why := decide(lists.values, s.next.connection); why != nothingGiven && !s.isRenamed(name, value) {
			if v.Removed = value.withholds; !v.Removed {
				v.Value = &value.text
			}
		}
		if export, why := decide(s.withSettings(name, lists.exports), s.next.connection); why != nothingGiven {
			v.Exported, v.Withheld, v.Position = !export.withholds, export.withholds, export.position
		}
		all[name] = v
	}
	return all
}

// variableLists holds the assignments of one variable.
type variableLists struct{ values, exports []assignment }

func (s *Store) variableLists() map[string]*variableLists {
	all := map[string]*variableLists{"DISPLAY": {}, "PRINTER": {}, "USER": {}}
	for _, a := range s.variables {
		lists := cmp.Or(all[a.name], new(variableLists))
		if a.isValue {
			lists.values = append(lists.values, a.assignment)
		} else {
			lists.exports = append(lists.exports, a.assignment)
		}
		all[a.name] = lists
	}
	return all
}

// isRenamed reports whether the user setting counts for more than what environ has made of USER.
func (s *Store) isRenamed(name string, value assignment) bool {
	if name != "USER" {
		return false
	}
	login, _ := s.decide(AutoLogin.Setting)
	if value.withholds {
		return AutoLogin.In(s) && compareCloseness(login.source, value.source) > 0
	}
	user, _ := s.decide(User.Setting)
	return User.In(s) != "" && compareCloseness(user.source, value.source) >= 0
}

// withSettings returns the exports of a variable, and with them what a setting says of the same thing. A
// setting that reveals must be closer than an environ command that withholds, and not just later.
func (s *Store) withSettings(name string, exports []assignment) []assignment {
	var said assignment
	switch name {
	case "PRINTER":
		return s.withPrivate(exports)
	case "USER":
		said, _ = s.decide(AutoLogin.Setting)
	case "DISPLAY":
		said, _ = s.decide(Display.Setting)
	}
	if said.layer <= FromSystem {
		return exports
	}
	if !said.withholds {
		said.order = 0
	}
	return append(slices.Clip(exports), said)
}
