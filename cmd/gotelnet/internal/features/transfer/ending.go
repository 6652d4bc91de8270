package transfer

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"sync"
)

// A ZMODEM session ends in three steps: the sender says ZFIN, the receiver says ZFIN, and the sender says "OO".
// lrzsz is not exact about them. It reads past the end, and so swallows the shell's prompt. If "OO" is lost, as
// it often is when the far sz flushes its terminal, rz repeats ZFIN, which the shell then takes for a command.
const (
	hexHeader    = "**\x18B"
	headerLength = len(hexHeader) + 14 // The type, four flag bytes and a checksum follow, in hex.
	headerEnd    = "\r\x8a"
	xon          = "\x11"
	zrqinitStart = hexHeader + "00"
	zfinStart    = hexHeader + "08"
	overAndOut   = "OO"
)

// ending filters the data between lrzsz and the connection. It passes data from the far program's first frame
// until the receiver's ZFIN, or until either side aborts. Text before and after that goes to the screen.
type ending struct {
	receives            bool // The local program is the receiver.
	toProgram, toServer io.Writer
	// output takes text that is no part of the transfer, where the session cannot be left to show it.
	output io.Writer
	// pause holds the connection's data back, so that the news of a download comes before the next prompt.
	pause func()

	mu    sync.Mutex
	phase phase
	// held may be the start of a frame.
	held        []byte
	afterHeader bool
	// heldZRINIT is the local receiver's latest frame, which is sent only once a sender has begun.
	heldZRINIT []byte

	// isAborted is set once either side has given up. Nothing more of the program's is sent.
	isAborted bool
	farAborts abortFinder
	// hasShownText is set once text has followed an abort.
	hasShownText bool
	// afterAbort, if set, is the function given to finish, which waits for that text.
	afterAbort func()
}

type phase uint8

const (
	awaitingSender phase = iota // A shell would take the receiver's frames for commands.
	transferring
	awaitingZFIN // The local sender has said ZFIN.
	draining     // The download is aborted, and the data that was on its way is dropped.
	skippingTail // The program has all that it needs. What is left of the protocol is dropped.
	backAtText
)

// fromProgram is the writer for what lrzsz sends.
type fromProgram struct{ *ending }

func (e fromProgram) Write(p []byte) (int, error) {
	// A sender's data could hold the same bytes, but its ZFIN comes alone, in answer to the receiver.
	isZFIN := bytes.HasPrefix(p, []byte(zfinStart)) && len(p) <= headerLength+len(headerEnd) ||
		e.receives && bytes.Contains(p, []byte(zfinStart))
	e.mu.Lock()
	was := e.phase
	switch {
	case was <= transferring && bytes.Contains(p, []byte(abortMark)):
		e.isAborted = true // The program's abort is dropped. Line.abort sends one after the program has ended.
	case was == awaitingSender:
		e.heldZRINIT = slices.Clone(p)
	case was != transferring || !isZFIN:
	case e.receives:
		e.phase = skippingTail
	default:
		e.phase = awaitingZFIN
	}
	isAborted := e.isAborted
	e.mu.Unlock()

	switch {
	case isAborted, was != transferring && (e.receives || isZFIN):
		return len(p), nil
	case e.receives && isZFIN:
		e.pause()
		_, _ = io.WriteString(e.toProgram, overAndOut) // If rz has ended, it needs none.
	}
	return e.toServer.Write(p)
}

// fromServer is the writer for the connection's data. It takes no more of p than belongs to the transfer.
type fromServer struct{ *ending }

func (e fromServer) Write(p []byte) (taken int, err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.phase == awaitingSender {
		taken = e.showUpToZRQINIT(p)
	}
	if e.phase == transferring {
		taken += e.passUpToAbort(p[taken:])
	}
	if e.phase == awaitingZFIN {
		taken = e.passUpToZFIN(p)
	}
	if e.phase == draining {
		taken += e.dropUpToAbort(p[taken:])
	}
	if e.phase == skippingTail {
		taken += e.skipTail(p[taken:])
	}
	if e.phase == backAtText && e.afterAbort != nil {
		e.afterAbort()
		e.afterAbort = nil
	}
	return taken, nil
}

// showUpToZRQINIT shows the text before a sender's first frame, and returns how much of p that took. At the frame,
// the transfer begins.
func (e *ending) showUpToZRQINIT(p []byte) int {
	seen := slices.Concat(e.held, p)
	at := bytes.Index(seen, []byte(zrqinitStart))
	if at < 0 {
		at = max(len(seen)-len(zrqinitStart), 0)
		for !strings.HasPrefix(zrqinitStart, string(seen[at:])) {
			at++
		}
		e.held = seen[at:]
		_, _ = e.output.Write(seen[:at]) // The session meets any failure next.
		return len(p)
	}
	_, _ = e.output.Write(seen[:at])
	taken := at + len(zrqinitStart) - len(e.held)
	e.phase, e.held = transferring, nil
	_, _ = e.toServer.Write(e.heldZRINIT)            // The session reports its own end.
	_, _ = io.WriteString(e.toProgram, zrqinitStart) // A receiver that has ended needs none.
	return taken
}

// passUpToAbort gives the program the far end's data, but nothing after an abort. It returns how much of p that
// took. It lets go of the lock meanwhile, because the program may have to write before it reads.
func (e *ending) passUpToAbort(p []byte) int {
	end, aborts := e.farAborts.find(p)
	if aborts {
		e.phase, e.isAborted = skippingTail, true
	}
	e.mu.Unlock()
	defer e.mu.Lock()
	n, _ := e.toProgram.Write(p[:end]) // What a program that has ended leaves belongs to the output.
	if aborts {
		_, _ = e.toProgram.Write(zmodemAbort) // It may have taken the first CANs for part of a frame.
		return end
	}
	return n
}

// passUpToZFIN gives the sender the receiver's ZFIN and nothing after it. It returns how much of p that took.
func (e *ending) passUpToZFIN(p []byte) int {
	seen := slices.Concat(e.held, p)
	at := bytes.Index(seen, []byte(zfinStart))
	if at < 0 || len(seen) < at+headerLength {
		e.held = seen[max(len(seen)-headerLength, 0):]
		n, _ := e.toProgram.Write(p) // What a program that has ended leaves belongs to the output.
		return n
	}
	n := at + headerLength - len(e.held)
	_, _ = e.toProgram.Write(slices.Concat(p[:n], []byte(headerEnd))) // If sz has ended, it needs none.
	e.phase, e.held, e.afterHeader = skippingTail, nil, true
	return n
}

// skipTail drops the last bytes of the protocol, and returns how much of p that took.
func (e *ending) skipTail(p []byte) int {
	rest := slices.Concat(e.held, p)
	e.held = nil
	for len(rest) > 0 && e.phase == skippingTail {
		n, isWhole := e.tailLength(rest)
		switch {
		case n == 0 && e.isAborted && e.afterAbort == nil: // A program may print a message between two aborts.
			n = len(rest)
			if next := bytes.IndexAny(rest[1:], "\x18*"); next >= 0 {
				n = 1 + next
			}
			_, _ = e.output.Write(rest[:n]) // The session meets any failure next.
			e.hasShownText, e.afterHeader, rest = true, false, rest[n:]
		case n == 0:
			e.phase = backAtText
		case !isWhole:
			e.held, rest = rest, nil
		case string(rest[:n]) == overAndOut:
			e.phase, rest = backAtText, rest[n:]
		default:
			e.afterHeader, rest = n == headerLength, rest[n:]
		}
	}
	if early := len(rest) - len(p); early > 0 {
		_, _ = e.output.Write(rest[:early]) // The session meets any failure next.
		return 0
	}
	return len(p) - len(rest)
}

// tailLength returns the length of the piece of protocol that p begins with, or 0. isWhole is false if p ends
// before it is certain.
func (e *ending) tailLength(p []byte) (n int, isWhole bool) {
	header, pieces := zfinStart, []string{headerEnd, headerEnd[1:], xon}
	switch {
	case e.isAborted:
		header, pieces = hexHeader, append(pieces, abortPieces...)
	case e.receives:
		pieces = append(pieces, overAndOut)
	}
	if e.afterHeader {
		pieces = append(pieces, "\r\n") // Not every program sets the top bit of the LF.
	}
	for _, piece := range append(pieces, header) {
		if common := min(len(p), len(piece)); string(p[:common]) == piece[:common] {
			if n = len(piece); piece == header {
				n = headerLength
			}
			return n, len(p) >= n
		}
	}
	return 0, false
}

// state returns how far the session has got, and whether either side has given up.
func (e *ending) state() (_ phase, isAborted bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.phase, e.isAborted
}

// finish passes on what has been held back, and calls done. After an abort that no text has followed yet, the
// far program's last frames may still be on their way, so done is called only when text comes.
func (e *ending) finish(done func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	isText := len(e.held) > 0 && e.held[0] != can && e.phase != awaitingZFIN
	if e.isAborted && !isText && !e.hasShownText && (e.phase == draining || e.phase == skippingTail) {
		e.afterAbort = done
		return
	}
	if isText {
		_, _ = e.output.Write(e.held) // The session meets any failure next.
	}
	e.phase, e.held = backAtText, nil
	done()
}
