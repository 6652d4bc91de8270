package settings

import "slices"

// This file says how the private setting bears on the others.

// withholds reports whether a value keeps something from the server.
func (s *Setting) withholds(text string) bool {
	if s.withheldAs == nil {
		return false
	}
	v, _ := s.parse(text) // It was checked when it was given.
	return slices.Contains(s.withheldAs, v.shown)
}

// withPrivate returns a list of assignments, and with them "off" from whoever has set private.
func (s *Store) withPrivate(own []assignment) []assignment {
	private, _ := s.decide(Private.Setting)
	if !private.withholds {
		return own
	}
	private.text, private.impliedBy = "off", Private.Setting
	return append(slices.Clip(own), private)
}

// decideOption decides the switch of a location option. A flag or a typed command that gives the option a
// value lifts a config file's private.
func (s *Store) decideOption(option *Setting) (winner assignment, why reason) {
	own := s.assignments[option.index]
	winner, why = decide(s.withPrivate(own), s.next.connection)
	if alone, _ := decide(own, s.next.connection); alone.withholds || winner.impliedBy == nil || winner.layer != FromFile {
		return winner, why
	}
	for _, setting := range slices.Concat(option.Values, option.alsoLiftedBy) {
		given, _ := s.decide(setting)
		if given.layer >= FromFlag && !given.isStale(s.next.connection) && given.text != "" && !given.withholds {
			return assignment{source: given.source, text: "on", impliedBy: setting}, closest
		}
	}
	return winner, why
}

// Trusted reports whether the user has unset private for this very server: by a flag, by a command typed for
// this connection, or in a block that names the server or its network.
func (s *Store) Trusted() bool {
	winner, found := best(s.assignments[Private.index], func(a assignment) bool { return !a.isStale(s.next.connection) })
	return found && !Private.In(s) && !winner.withholds && winner.rank() > rankVariable
}

// Withhold takes over what the config lines that were applied to other withhold, and nothing else. It is for
// blocks that may or may not be for the host.
func (s *Store) Withhold(other *Store) {
	renumbered := func(a assignment) assignment {
		next := s.nextSource(a.layer)
		a.order, a.connection = next.order, next.connection
		return a
	}
	for _, setting := range table {
		if winner, _ := decide(other.assignments[setting.index], other.next.connection); winner.withholds {
			s.record(setting, renumbered(winner))
		}
	}
	for name, v := range other.variableLists() {
		if winner, _ := decide(v.exports, other.next.connection); winner.withholds {
			s.variables = append(s.variables, variableAssignment{assignment: renumbered(winner), name: name})
		}
	}
}
