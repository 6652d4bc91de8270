package transfer

import (
	"bytes"
	"io"
	"slices"
	"sync"
)

// A ZMODEM session ends in three steps: the sender says ZFIN, the receiver says ZFIN, and the sender says "OO".
// lrzsz is not exact about them. It reads past the end, and so swallows the shell's prompt. If "OO" is lost, as
// it often is when the far sz flushes its terminal, rz repeats ZFIN, which the shell then takes for a command.
const (
	zfinStart  = "**\x18B08"
	zfinLength = len(zfinStart) + 12 // Four flag bytes and a checksum follow, in hex.
	headerEnd  = "\r\x8a"
	overAndOut = "OO"
)

// ending stands between lrzsz and the connection, and parts the two at the receiver's ZFIN.
type ending struct {
	receives            bool // The local program is the receiver.
	toProgram, toServer io.Writer
	// output takes text that has been held back because it began like a frame.
	output io.Writer
	// pause holds the connection's data back, so that the news of a download comes before the next prompt.
	pause func()

	mu    sync.Mutex
	phase phase
	// held may be the start of a frame.
	held        []byte
	afterHeader bool
}

type phase uint8

const (
	transferring phase = iota
	awaitingZFIN       // The local sender has said ZFIN.
	skippingTail       // The program has all that it needs. What is left of the protocol is dropped.
	backAtText
)

// fromProgram is the writer for what lrzsz sends.
type fromProgram struct{ *ending }

func (e fromProgram) Write(p []byte) (int, error) {
	// A sender's data could hold the same bytes, but its ZFIN comes alone, in answer to the receiver.
	isZFIN := bytes.HasPrefix(p, []byte(zfinStart)) && len(p) <= zfinLength+len(headerEnd) ||
		e.receives && bytes.Contains(p, []byte(zfinStart))
	e.mu.Lock()
	was := e.phase
	switch {
	case was != transferring || !isZFIN:
	case e.receives:
		e.phase = skippingTail
	default:
		e.phase = awaitingZFIN
	}
	e.mu.Unlock()

	switch {
	case was != transferring && (e.receives || isZFIN):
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
	if e.phase == transferring {
		e.mu.Unlock()
		return e.toProgram.Write(p)
	}
	defer e.mu.Unlock()
	if e.phase == awaitingZFIN {
		taken = e.passUpToZFIN(p)
	}
	if e.phase == skippingTail {
		taken += e.skipTail(p[taken:])
	}
	return taken, nil
}

// passUpToZFIN gives the sender the receiver's ZFIN and nothing after it. It returns how much of p that took.
func (e *ending) passUpToZFIN(p []byte) int {
	seen := slices.Concat(e.held, p)
	at := bytes.Index(seen, []byte(zfinStart))
	if at < 0 || len(seen) < at+zfinLength {
		e.held = seen[max(len(seen)-zfinLength, 0):]
		n, _ := e.toProgram.Write(p) // What a program that has ended leaves belongs to the output.
		return n
	}
	n := at + zfinLength - len(e.held)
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
		case n == 0:
			e.phase = backAtText
		case !isWhole:
			e.held, rest = rest, nil
		case string(rest[:n]) == overAndOut:
			e.phase, rest = backAtText, rest[n:]
		default:
			e.afterHeader, rest = n == zfinLength, rest[n:]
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
	const xon = "\x11"
	pieces := []string{zfinStart, headerEnd, headerEnd[1:], xon}
	if e.receives {
		pieces = append(pieces, overAndOut)
	}
	if e.afterHeader {
		pieces = append(pieces, "\r\n") // Not every program sets the top bit of the LF.
	}
	for _, piece := range pieces {
		if common := min(len(p), len(piece)); string(p[:common]) == piece[:common] {
			if n = len(piece); piece == zfinStart {
				n = zfinLength
			}
			return n, len(p) >= n
		}
	}
	return 0, false
}

// reached reports whether the session has come to its last frame.
func (e *ending) reached() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.phase >= skippingTail
}

// finish passes on what has been held back.
func (e *ending) finish() {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.phase == skippingTail && len(e.held) > 0 {
		_, _ = e.output.Write(e.held) // The session meets any failure next.
	}
	e.phase, e.held = backAtText, nil
}
