package client

import "time"

// How a connection ends.
const (
	// A reset counts as a close if it comes within closeWindow of the last input, and after no
	// more than closeOutput bytes. Any later, it may have cut a download short.
	closeWindow = 2 * time.Second
	closeOutput = 4 << 10
	// oneSegment is how much a single TCP segment is sure to carry (RFC 9293 section 3.7.1).
	oneSegment = 536
	// tlsOverhead is the most that TLS adds to one short write.
	tlsOverhead = 64
	// lastWriteWait is how long the end waits for the result of a write that is under way.
	lastWriteWait = 250 * time.Millisecond
)

// Closing.
const (
	// closeNotifyWait bounds the write of TLS's close_notify to a server that has stopped reading.
	closeNotifyWait = 200 * time.Millisecond

	// stuckOutputTimeout is how long Wait lets a write of output go on after Close.
	stuckOutputTimeout = time.Second

	// closeFlushTimeout is how long Stream.Close waits for the server to take the last input.
	closeFlushTimeout = 5 * time.Second

	// stallLimit is how late a timer may fire before the process counts as having
	// been stopped. The reader may then not have seen what arrived meanwhile.
	stallLimit = 100 * time.Millisecond

	// defaultLinkTimeout is longer than the two minutes that TCP may leave between probes of a full window.
	defaultLinkTimeout = 150 * time.Second

	// surelyTaken is how little input needs no confirming: any receive buffer has room for it.
	surelyTaken = 16 << 10
	// finishLimit is how long Finish waits. It looks for an answer each finishPoll, and then awaits finishQuiet.
	finishLimit = 30 * time.Second
	finishPoll  = 100 * time.Millisecond
	finishQuiet = time.Second
)

// Connecting.
const (
	// attemptDelay is the head start that each address gets (RFC 8305 section 5).
	attemptDelay = 250 * time.Millisecond

	// acceptanceTimeout is the least time that a server gets to refuse our certificate.
	acceptanceTimeout = 300 * time.Millisecond

	// negotiationTimeout is how long the server gets to answer a request that something waits on.
	negotiationTimeout = time.Second
)

// The data paths.
const (
	// defaultReadSize makes bulk output take few system calls.
	defaultReadSize = 256 << 10
	// replyBatch is how many bytes of replies may gather before they are sent.
	replyBatch = 4 << 10

	// maxDiscard bounds the output dropped after an interrupt, because many
	// servers never answer the timing mark.
	maxDiscard = time.Second

	// pauseWait bounds how long Pause waits for a write of output, which may be stuck.
	pauseWait = 200 * time.Millisecond

	// maxWritten is the backlog at which Write waits for the server.
	maxWritten = 256 << 10
	// maxTyped is the backlog at which Type waits, for typeWait, then refuses.
	maxTyped = 16 << 20
	typeWait = 250 * time.Millisecond

	// chunkSize is the most that one write of queued input carries.
	chunkSize = 64 << 10
	// maxSpare is how many empty chunks are kept, enough for a steady upload.
	maxSpare = 16
	// maxReplies bounds the negotiation replies that wait for the server.
	// They are counted apart from input, so an upload never stalls the reader.
	maxReplies = 256 << 10
)

const (
	// A key that comes within pasteGap of a paste is part of it. After newPasteAfter, a new paste begins.
	pasteGap      = 10 * time.Millisecond
	newPasteAfter = time.Second
	// longestKey is the length of the longest escape sequence that counts as one key.
	longestKey = 16
	// maxPastedLine is how much of a line OnPastedLine is given.
	maxPastedLine = 4 << 10
)
