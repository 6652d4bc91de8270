package term

import "time"

// The waits and limits of this package.
const (
	// restoreWait bounds a write that hands the terminal back, which flow control may have stopped.
	restoreWait = 200 * time.Millisecond

	// foregroundPoll is how often a background job looks whether it still is one:
	// a shell sends no signal to a job that is running.
	foregroundPoll = 100 * time.Millisecond

	// maxLine is the length in characters at which a line is sent on unfinished.
	// A server can make a terminal type, so the line must not grow for ever.
	maxLine = 64 << 10

	// maxPromptLine bounds a command, in bytes.
	maxPromptLine = 64 << 10

	// maxEditedLine bounds a command in characters; readline redraws all of it at each key.
	maxEditedLine = 4096

	// maxHeldMessages bounds the messages that wait for the prompt to end.
	maxHeldMessages = 64 << 10

	// inputSize makes a large upload take few system calls.
	inputSize = 128 << 10
	// bulk is the size of a read or write that shows a pipe to be worth widening.
	// Wide pipes count against a limit per user, so small talk does without.
	bulk = 32 << 10

	// signalWait is how long a signal that we send to ourselves gets to arrive. It may be ignored.
	signalWait = time.Second
)
