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

	by        author
	objectors objectors
}

// Place returns the file and line of the change, or "".
func (c VariableChange) Place() string { return c.by.place }

// YieldsTo reports whether a setting counts for more than a change that withholds.
func (c VariableChange) YieldsTo(setting *Setting, s *Store) bool {
	by := setting.counted(s).author
	return by.origin > max(c.by.origin, FromEnvironment) && s.mayReveal(by, c.objectors)
}

// IsForbiddenBy reports whether a block that names the host withholds a setting, against a change that exports.
func (c VariableChange) IsForbiddenBy(setting *Setting, s *Store) bool {
	return setting.Origin(s) == FromFile && !s.mayReveal(c.by, s.objectors(setting))
}

type variableEdit struct {
	name   string
	change VariableChange
}

// ChangeVariable records a change, which replaces earlier ones from that origin.
func (s *Store) ChangeVariable(name string, change VariableChange, origin Origin) {
	change.by, change.objectors = s.nextAuthor(origin), nil
	i := slices.IndexFunc(s.variables, func(e variableEdit) bool { return e.name == name && e.change.by.origin == origin })
	if i >= 0 {
		change.objectors = s.variables[i].change.objectors
		if change.Exported && !s.mayReveal(change.by, change.objectors) {
			return
		}
		s.variables = slices.Delete(s.variables, i, i+1)
	}
	change.objectors = change.objectors.after(change.by, !change.Exported)
	s.variables = append(s.variables, variableEdit{name, change})
	slices.SortStableFunc(s.variables,
		func(a, b variableEdit) int { return cmp.Compare(a.change.by.origin, b.change.by.origin) })
}

// Variables returns the change that counts for each variable.
func (s *Store) Variables() map[string]VariableChange {
	all := map[string]VariableChange{}
	for _, e := range s.variables {
		if !e.change.Exported || s.mayReveal(e.change.by, all[e.name].objectors) {
			all[e.name] = e.change
		}
	}
	return all
}
