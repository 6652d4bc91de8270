package keyboard

import "time"

// The waits and limits of this package.
const (
	// signalLag is how long interception outlasts its release. A child may die of Ctrl-C before
	// this process has handled the same signal.
	signalLag = time.Second

	// keyWait is how long the rest of a key's sequence may take to arrive.
	keyWait = 50 * time.Millisecond

	// bracketTimeout is the pause after which a paste that has lost its closing bracket is over.
	bracketTimeout = 2 * time.Second

	// maxTypeAhead is how many bytes a Watch keeps. After that it stops reading the keyboard.
	maxTypeAhead = 1 << 20

	// typeAheadWait is how long an escape key waits for a task to end, under TypeAhead.
	typeAheadWait = 300 * time.Millisecond
	// maxCounted is where Unread gives up, because a pipe may never end.
	maxCounted = 16 << 20
)
