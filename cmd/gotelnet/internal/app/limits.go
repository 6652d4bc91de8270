package app

import "time"

// The waits and limits of this package.
const (
	// The pause between attempts doubles from firstPause to longestPause. It starts
	// afresh after a connection that lasted longer than that.
	firstPause   = 250 * time.Millisecond
	longestPause = 4 * time.Second

	// quitWait is how long a person's quit, or a run that gives up, waits for input to be delivered.
	// A pipe or a script waits for as long as it takes.
	quitWait = 250 * time.Millisecond
	// lingerLimit ends the wait for the last output, unless the user has set linger or timeout.
	lingerLimit = 30 * time.Second

	// cleanupTimeout is how long the work gets to clean up after a signal or a timeout.
	// A transfer needs longer, to stop the far program and put its files away.
	cleanupTimeout         = 200 * time.Millisecond
	transferCleanupTimeout = 5 * time.Second

	// maxStrayKeys is how many keys a person may still type as the server closes, with no failure.
	maxStrayKeys = 8
	// causeWait is how long the reader gets to find out why a write has failed.
	causeWait = time.Second
	// Piped input waits for greetingQuiet, and at most greetingLimit, in case the server greets and closes.
	greetingQuiet = 30 * time.Millisecond
	greetingLimit = 100 * time.Millisecond
	// agentWait is how long an agent that a password command has started may hold its output open.
	agentWait = time.Second
)
