package settings

import "cmp"

// This file is the one rule for which of several values counts: the closest word wins.

// Layer is the kind of source that a value comes from.
type Layer uint8

// The values of Layer.
const (
	FromDefault Layer = iota
	FromSystem        // a variable that was not set for gotelnet, such as $DISPLAY
	FromFile
	FromEnvironment // a GOTELNET_ variable
	FromFlag
	FromPrompt
	FromOpen // a URL, a flag of the open command or an on-connect file: for that connection only
)

// Reach says how a block of a config file names the host.
type Reach uint8

// The values of Reach.
const (
	EveryHost Reach = iota // DEFAULT and *
	ByPattern
	ByNetwork
	ByName
)

// Scope is the hosts that a block is for.
type Scope struct {
	Reach Reach
	Bits  int // the length of a network's prefix
}

// source says who has given a value, and when.
type source struct {
	layer    Layer
	position string // the file and line, if any
	scope    Scope  // of the block, if the layer is FromFile

	connection int // the number of the connection that was open, or next
	order      int
}

// rank is how exactly a source is meant for the connection, from the weakest up.
type rank uint8

const (
	rankDefault rank = iota
	rankSystem
	rankEveryHost
	rankVariable
	rankPattern
	rankNetwork
	rankName
	rankFlag
	rankTyped
)

func (s source) rank() rank {
	if s.layer == FromFile {
		return [...]rank{
			EveryHost: rankEveryHost, ByPattern: rankPattern, ByNetwork: rankNetwork, ByName: rankName,
		}[s.scope.Reach]
	}
	return [...]rank{
		FromDefault: rankDefault, FromSystem: rankSystem, FromEnvironment: rankVariable, FromFlag: rankFlag,
		FromPrompt: rankTyped, FromOpen: rankTyped,
	}[s.layer]
}

// compareCloseness is positive if a is meant more exactly for the connection than b.
func compareCloseness(a, b source) int {
	return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.scope.Bits, b.scope.Bits))
}

// isStale reports whether the value was typed for another connection than this one.
func (s source) isStale(connection int) bool {
	return s.layer == FromPrompt && s.connection != connection
}

// assignment is one value that the user has given.
type assignment struct {
	source
	text string

	// withholds is set if the value keeps something from the server.
	withholds bool
	// adds is set if the value joins the weaker ones, and does not replace them.
	adds bool
	// impliedBy, if not nil, is the setting that the user gave. This value has followed from it.
	impliedBy *Setting
}

// compareAssignments is positive if a wins over b. Among equals the later wins.
func compareAssignments(a, b assignment) int {
	return cmp.Or(compareCloseness(a.source, b.source), cmp.Compare(a.order, b.order))
}

// reason says why an assignment has won.
type reason uint8

const (
	nothingGiven   reason = iota // The default counts.
	closest                      // No other is closer, nor as close and later.
	blockWithholds               // A closer one would reveal what a block withholds, and may not.
)

// decide returns the assignment that counts for a connection, and why. The closest wins, with one exception:
// what the config files withhold is not undone by a variable, nor by a value typed for another connection.
func decide(all []assignment, connection int) (winner assignment, why reason) {
	inFiles, _ := best(all, func(a assignment) bool { return a.layer == FromFile })
	mayCount := func(a assignment) bool {
		return !inFiles.withholds || a.withholds || a.layer != FromEnvironment && !a.isStale(connection)
	}
	winner, found := best(all, mayCount)
	switch barred, anyBarred := best(all, func(a assignment) bool { return !mayCount(a) }); {
	case !found:
		return winner, nothingGiven
	case anyBarred && compareAssignments(barred, winner) > 0:
		return winner, blockWithholds
	}
	return winner, closest
}

// best returns the assignment that wins among those that keep accepts.
func best(all []assignment, keep func(assignment) bool) (winner assignment, found bool) {
	for _, a := range all {
		if keep(a) && (!found || compareAssignments(a, winner) > 0) {
			winner, found = a, true
		}
	}
	return winner, found
}
