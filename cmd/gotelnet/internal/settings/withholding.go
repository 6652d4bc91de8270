package settings

import "slices"

// This file is the one rule for a value that withholds and another that would reveal.

// Reach says how closely the block of a config file names the host.
type Reach uint8

// The values of Reach.
const (
	EveryHost Reach = iota // DEFAULT and *, and whatever comes from no block
	ByPattern
	ByNetwork
	ByName
)

// Scope is the hosts that a block is for.
type Scope struct {
	Reach Reach
	Bits  int // the length of a network's prefix
}

// mayUndo reports whether a block may reveal what an earlier one has withheld. It must name the host at
// least as closely.
func (s Scope) mayUndo(earlier Scope) bool {
	return s.Reach == ByName || s.Reach == earlier.Reach && s.Bits >= earlier.Bits
}

// author says who has given a value, and when.
type author struct {
	origin     Origin
	place      string // the file and line, if any
	scope      Scope
	connection int // the one for which it was given
	order      int
}

// objectors are the blocks that name the host, and whose withholding stands.
type objectors []Scope

// after returns the objectors once a config file has given another value.
func (o objectors) after(by author, withholds bool) objectors {
	switch {
	case !withholds || by.origin != FromFile:
		return nil
	case by.scope.Reach == EveryHost || slices.Contains(o, by.scope):
		return o
	}
	return append(slices.Clip(o), by.scope)
}

// mayReveal reports whether an author may reveal what the objectors withhold.
func (s *Store) mayReveal(by author, against objectors) bool {
	switch by.origin {
	case FromFile:
		return !slices.ContainsFunc(against, func(earlier Scope) bool { return !by.scope.mayUndo(earlier) })
	case FromPrompt:
		return len(against) == 0 || by.connection == s.author.connection
	}
	return true
}

// objectors returns those of a setting's value in the config files.
func (s *Store) objectors(setting *Setting) objectors {
	inFile, _ := s.latest(setting, FromFile)
	return inFile.objectors
}

// withholds reports whether a value keeps something from the server.
func (s *Setting) withholds(text string) bool {
	if s.withheldAs == nil {
		return false
	}
	v, _ := s.parse(text) // It was checked by Set.
	return slices.Contains(s.withheldAs, v.shown)
}

// EndConnection says that what has been typed so far was not typed for the next connection.
func (s *Store) EndConnection() { s.author.connection++ }

// Withhold takes over what the config lines that were applied to other withhold, and nothing else. It is for
// blocks that may or may not be for the host.
func (s *Store) Withhold(other *Store) {
	for _, setting := range table {
		if value, ok := other.latest(setting, FromFile); ok && setting.withholds(value.text) {
			done := s.At(value.place, Scope{Reach: ByName})
			s.put(setting, value.text, FromFile, nil)
			done()
		}
	}
	for name, change := range other.Variables() {
		if !change.Exported {
			done := s.At(change.by.place, Scope{Reach: ByName})
			s.ChangeVariable(name, change, FromFile)
			done()
		}
	}
}

// Decider returns the setting whose value makes a switch what it is: private, or else the switch itself.
func (s *Setting) Decider(store *Store) *Setting {
	for _, general := range table {
		if !slices.Contains(general.opposites, s) {
			continue
		}
		own, wide := s.counted(store), general.counted(store)
		isLater := own.origin > wide.origin || own.origin == wide.origin && own.order > wide.order
		ownCounts := isLater && (s.withholds(own.text) || store.mayReveal(own.author, store.objectors(general)))
		if general.withholds(wide.text) && !ownCounts || own.origin == FromDefault {
			return general
		}
	}
	return s
}
