package share

import "time"

// The waits and limits of this package.
const (
	// maxGuests bounds the memory that guests take. Each has authTimeout to give the code.
	maxGuests   = 64
	authTimeout = time.Minute
	// Output gathers for fanOutDelay, or up to burst bytes, so that waking
	// the guests never stands between the owner's key and its echo.
	fanOutDelay = 10 * time.Millisecond
	burst       = 64 << 10
	// drainTimeout is how long the guests get to take the last output.
	drainTimeout = 150 * time.Millisecond

	// backlogSize is how far a guest may fall behind. A newcomer sees lastLineCount lines of it.
	backlogSize   = 4 << 20
	lastLineCount = 20

	// locationTimeout is how long a guest's entry waits for it to say where it is.
	locationTimeout = 300 * time.Millisecond

	// triesPerCall allows for slips in typing the code.
	triesPerCall = 3
	// After spareTries wrong codes from all callers together, one try is allowed each tryInterval.
	spareTries  = 10
	tryInterval = 6 * time.Second

	// hintInterval is the least time between two hints to one guest.
	hintInterval = 30 * time.Second
	// answerWindow is how long the terminal that answered a query first is the only one that may.
	answerWindow = 5 * time.Second

	// maxNotices is how many notices may wait for one guest. Older ones are dropped.
	maxNotices = 64

	// nulWait is how long a CR at the end of the output waits for an LF, before it counts as bare.
	nulWait = 50 * time.Millisecond

	// watcherPause follows each read from a watcher, so that a flood cannot take the owner's processor.
	watcherPause = time.Millisecond
	// turnPause limits how fast two guests can fill the log by taking turns.
	turnPause = 100 * time.Millisecond
)
