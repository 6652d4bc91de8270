package rules

import "time"

// The waits and limits of this package.
const (
	// maxRules and maxWaiting bound the memory that rules and their queued commands take.
	maxRules   = 2000
	maxWaiting = 4096

	// maxRounds is how many times in a row a rule may fire with no pause and no real output between.
	maxRounds = 10000
	// maxEchoRounds is the same for a rule whose pattern matches the last reply of any rule.
	maxEchoRounds = 100

	// A pause of loopPause, or more than pageSize bytes of new output, shows that a rule is not feeding itself.
	loopPause = time.Second
	pageSize  = 200
)
