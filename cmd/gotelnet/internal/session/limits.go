package session

import "time"

// The waits and limits of this package.
const (
	// answerWait is how long the prompt waits to say whether a new location was taken.
	answerWait = time.Second

	// closeWait is how long Close waits for the last output to be written. That write may be stuck.
	closeWait = 100 * time.Millisecond

	// serialTimeout is how long a server gets to answer the offer of RFC 2217.
	serialTimeout = 2 * time.Second

	// terminalReadSize keeps each write to a terminal short, so that Ctrl-C and the
	// escape key take effect soon in a flood. It also keeps the buffers of run small.
	terminalReadSize = 32 << 10
)
