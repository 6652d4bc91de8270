package settings

import (
	"cmp"
	"slices"
)

// VariableChange is what the environ command has made of a variable.
type VariableChange struct {
	Value    *string // nil leaves the value alone
	Removed  bool
	Exported bool
	Origin   Origin // It is set by ChangeVariable.
}

type variableEdit struct {
	name   string
	change VariableChange
}

// ChangeVariable records a change, which replaces earlier ones from that origin.
func (s *Store) ChangeVariable(name string, change VariableChange, origin Origin) {
	s.variables = slices.DeleteFunc(s.variables,
		func(e variableEdit) bool { return e.name == name && e.change.Origin == origin })
	change.Origin = origin
	s.variables = append(s.variables, variableEdit{name, change})
	slices.SortStableFunc(s.variables,
		func(a, b variableEdit) int { return cmp.Compare(a.change.Origin, b.change.Origin) })
}

// Variables returns the change that counts for each variable.
func (s *Store) Variables() map[string]VariableChange {
	all := map[string]VariableChange{}
	for _, e := range s.variables {
		all[e.name] = e.change
	}
	return all
}
