package settings

import (
	"slices"
	"strings"
)

// maxReplaced is how many values of one setting and rank are kept once a later one has replaced them. They
// can never count again, and serve only to tell the user what has been overridden.
const maxReplaced = 4

// Store keeps every value that the user has given to the settings and to the environment. It belongs to one
// goroutine.
type Store struct {
	// Clones share the elements of these lists, so an element is never changed in place.
	assignments [][]assignment // by Setting.index
	variables   []variableAssignment

	values []value // those that count, by Setting.index
	next   source  // of the next assignment
}

// NewStore returns a Store of defaults.
func NewStore() *Store {
	s := &Store{assignments: make([][]assignment, len(table)), values: make([]value, len(table))}
	for _, setting := range table {
		s.values[setting.index], _ = setting.parse(setting.Initial()) // The defaults are valid.
	}
	return s
}

// Clone returns a Store that can be changed apart.
func (s *Store) Clone() *Store {
	return &Store{
		assignments: slices.Clone(s.assignments),
		variables:   slices.Clip(s.variables),
		values:      slices.Clone(s.values),
		next:        s.next,
	}
}

// At gives the file, the line and the block of the values that are set until done is called.
func (s *Store) At(position string, scope Scope) (done func()) {
	s.next.position, s.next.scope = position, scope
	return func() { s.next.position, s.next.scope = "", Scope{} }
}

// EndConnection says that what has been typed so far was not typed for the next connection.
func (s *Store) EndConnection() {
	s.next.connection++
	for _, setting := range table {
		if len(s.assignments[setting.index]) > 0 {
			s.refresh(setting)
		}
	}
}

func (s *Store) nextSource(layer Layer) source {
	s.next.order++
	by := s.next
	by.layer = layer
	return by
}

// Set gives a setting a value from one layer, along with the settings that are
// tied to it. A bad value changes nothing. The note, if any, is for the user.
func (s *Store) Set(setting *Setting, text string, layer Layer) (note string, err error) {
	v, err := setting.parse(text)
	if err != nil {
		return "", err
	}
	by := s.nextSource(layer)
	s.record(setting, assignment{source: by, text: text})
	s.setLinked(setting, v.shown != "" && (setting.Type != Switch || v.shown == "on"), by)
	if winner, _ := s.decide(setting); setting.notice != nil && winner.source == by {
		note = setting.notice(text, v.shown)
	}
	return note, nil
}

// Add gives a setting that takes several lines one more. The lines of weaker sources stay.
func (s *Store) Add(setting *Setting, line string, layer Layer) error {
	_, err := setting.parse(line)
	if err == nil {
		s.record(setting, assignment{source: s.nextSource(layer), text: line, adds: line != ""})
	}
	return err
}

// setLinked changes the settings that are tied to one that has just been switched on or off.
func (s *Store) setLinked(setting *Setting, on bool, by source) {
	for _, other := range table {
		switch {
		case other.follows == setting:
			s.record(other, assignment{source: by, text: OnOff(on), impliedBy: setting})
		case on && other.onWith == setting && !s.keepsOff(other, by):
			s.record(other, assignment{source: by, text: "on", impliedBy: setting})
		// Without this, "unset user" would send the account's own name in place of the one withheld.
		case !on && other.onWith == setting && by.layer != FromFlag:
			s.record(other, assignment{source: by, text: "off", impliedBy: setting})
		// These two outlast a revert, so that it takes no protection away.
		case on && setting.switchesOn == other:
			s.record(other, assignment{source: by, text: "on"})
		case on && (other.excludes == setting || setting.excludes == other):
			s.record(other, assignment{source: by, text: "off"})
		}
	}
}

// keepsOff reports whether an equally close source has switched a setting off by its name, so that another
// setting may not switch it on. A flag may, because -l implies -a.
func (s *Store) keepsOff(setting *Setting, by source) bool {
	if by.layer == FromFlag || by.layer == FromOpen {
		return false
	}
	peer, _ := best(s.assignments[setting.index], func(a assignment) bool { return compareCloseness(a.source, by) == 0 })
	return peer.withholds && peer.impliedBy == nil
}

// record adds an assignment to a setting's list.
func (s *Store) record(setting *Setting, a assignment) {
	a.withholds = setting.withholds(a.text)
	list := append(slices.Clip(s.assignments[setting.index]), a)
	isReplaced := func(old assignment) bool {
		isPeer := old.layer == a.layer && compareCloseness(old.source, a.source) == 0
		return isPeer && old.impliedBy == a.impliedBy && old.order < a.order && !a.adds
	}
	kept := 0
	for i := len(list) - 1; i >= 0; i-- {
		if !isReplaced(list[i]) {
			continue
		}
		if kept++; kept > maxReplaced {
			list = slices.Delete(list, i, i+1)
		}
	}
	s.assignments[setting.index] = list
	s.refresh(setting)
}

// decide returns the assignment that counts for a setting, and why.
func (s *Store) decide(setting *Setting) (winner assignment, why reason) {
	if slices.Contains(Private.opposites, setting) {
		winner, why = s.decideOption(setting)
	} else {
		winner, why = decide(s.assignments[setting.index], s.next.connection)
	}
	if why == nothingGiven {
		winner.text = s.defaultOf(setting)
	}
	return winner, why
}

func (s *Store) defaultOf(setting *Setting) string {
	for _, implied := range ANSIBBS.defaults {
		if implied.setting == setting && ANSIBBS.In(s) {
			return implied.text
		}
	}
	return setting.Initial()
}

// refresh works out a setting's value again, and those of the others that it may have changed.
func (s *Store) refresh(setting *Setting) {
	s.compute(setting)
	for _, implied := range setting.defaults {
		s.compute(implied.setting)
	}
	if setting.Group == locationGroup {
		for _, option := range Private.opposites {
			s.compute(option)
		}
	}
}

func (s *Store) compute(setting *Setting) {
	winner, _ := s.decide(setting)
	text := winner.text
	if winner.adds {
		text = joined(s.assignments[setting.index])
	}
	s.values[setting.index], _ = setting.parse(text) // It was checked when it was given.
}

// joined returns the closest value that replaces others, and the lines that have been added to it. The closest
// lines come first, because the first that fits is used.
func joined(all []assignment) string {
	base, _ := best(all, func(a assignment) bool { return !a.adds })
	counted := slices.DeleteFunc(slices.Clone(all), func(a assignment) bool { return compareAssignments(a, base) < 0 || a.text == "" })
	slices.SortStableFunc(counted, func(a, b assignment) int { return compareCloseness(b.source, a.source) })
	lines := make([]string, len(counted))
	for i, a := range counted {
		lines[i] = a.text
	}
	return strings.Join(lines, "\n")
}

// drop removes the assignments that isDropped selects.
func (s *Store) drop(isDropped func(*Setting, assignment) bool) {
	for _, setting := range table {
		selected := func(a assignment) bool { return isDropped(setting, a) }
		if list := s.assignments[setting.index]; slices.ContainsFunc(list, selected) {
			s.assignments[setting.index] = slices.DeleteFunc(slices.Clone(list), selected)
			s.refresh(setting)
		}
	}
}

// Revert drops what one layer has given a setting, and what has followed from that. Whatever the user has
// given another setting stays, and so does the value of a closer block.
func (s *Store) Revert(setting *Setting, layer Layer) {
	by := s.nextSource(layer)
	s.drop(func(of *Setting, a assignment) bool {
		return a.layer == layer && (of == setting || a.impliedBy == setting) && compareCloseness(a.source, by) <= 0
	})
}

// Forget drops every value from one layer.
func (s *Store) Forget(layer Layer) {
	s.drop(func(_ *Setting, a assignment) bool { return a.layer == layer })
	s.variables = slices.DeleteFunc(slices.Clone(s.variables), func(a variableAssignment) bool { return a.layer == layer })
}

// Given reports whether the user has set the setting, anywhere.
func (s *Setting) Given(store *Store) bool { return s.Layer(store) != FromDefault }

// Changed reports whether the value differs from the default.
func (s *Setting) Changed(store *Store) bool { return s.Show(store) != s.Initial() }

// Show returns the value as text.
func (s *Setting) Show(store *Store) string { return store.values[s.index].shown }
