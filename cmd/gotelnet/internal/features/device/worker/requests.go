package worker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	// lineLength fits the 255 bytes that POSIX promises for a line typed at a tty.
	lineLength = 240
	// At most maxInFlight requests of pieceLength are on their way, so that they fit a tty's 4,096 bytes.
	pieceLength = 1800
	maxInFlight = 2
	// maxTries is how often one piece may be damaged in a row.
	maxTries = 40
)

// The first character of a request says what to do with the rest.
const (
	appendText   = "a"
	takeData     = "d"
	runWithTTY   = "0"
	runWithNoTTY = "8"
)

// plain are the characters that mean nothing to a tty, to printf or to a shell.
const plain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=_.,- "

// escape spells text as a format for printf, whose octal escapes are the same in every shell.
func escape(text string) string {
	var format []byte
	for i := range len(text) {
		if b := text[i]; strings.IndexByte(plain, b) >= 0 && (i > 0 || b != '-') {
			format = append(format, b)
		} else {
			format = fmt.Appendf(format, `\%03o`, b)
		}
	}
	return string(format)
}

// Batch is a series of requests. It stops at the first whose status is not 0.
type Batch struct {
	count   int
	request func(i int) (string, error)
}

// Command returns the Batch that runs shell code. Its stdin is the console if it may ask a question.
func Command(code string, mayAsk bool) Batch {
	pieces := slices.Collect(slices.Chunk([]byte(escape(code)), pieceLength))
	return Batch{len(pieces), func(i int) (string, error) {
		switch {
		case i < len(pieces)-1:
			return appendText + string(pieces[i]), nil
		case mayAsk:
			return runWithTTY + string(pieces[i]), nil
		}
		return runWithNoTTY + string(pieces[i]), nil
	}}
}

// attempt is a request on its way. The index of a poll is -1.
type attempt struct {
	id    string
	index int
}

// window sends a Batch, and goes back to any request that the worker has not carried out. The worker
// ignores a request that it has seen, so none runs twice.
type window struct {
	Batch
	before     int // how many requests the worker had carried out before this Batch
	done, sent int
	inFlight   []attempt
	rejected   bool // What is in flight follows a damaged request.
	ids, tries int
	status     int
}

func (w *window) begin(b Batch) { *w = window{Batch: b, before: w.before + w.done, ids: w.ids} }

func (w *window) state() State {
	switch {
	case w.sent < w.count && !w.rejected && len(w.inFlight) < maxInFlight:
		return Sending
	case len(w.inFlight) == 0:
		return Finished
	}
	return Waiting
}

// end returns the line that ends a request.
func (w *window) end(index int, sum string) string {
	w.ids++
	id := "#:" + strconv.Itoa(w.ids)
	w.inFlight = append(w.inFlight, attempt{id, index})
	return id + " " + sum + "\n"
}

func (w *window) poll() string { return w.end(-1, "poll") }

func (w *window) next(kind sumKind) (string, error) {
	if w.tries > maxTries {
		return "", errors.New("noise on the line keeps damaging what is sent")
	}
	request, err := w.request(w.sent)
	request = fmt.Sprint(w.before+w.sent+1, "=", request)
	var lines strings.Builder
	for line := range slices.Chunk([]byte(request), lineLength) {
		fmt.Fprintf(&lines, "#%s\n", line)
	}
	w.sent++
	return lines.String() + w.end(w.sent-1, kind.of(request)), err
}

// acknowledge takes a marker, and reports whether it answers something that is in flight.
func (w *window) acknowledge(id string, done, status int) bool {
	i := slices.IndexFunc(w.inFlight, func(a attempt) bool { return a.id == id })
	done -= w.before
	if i < 0 || done < w.done || done > w.sent {
		return false
	}
	w.tries++
	if done > w.done || w.count == 0 {
		w.done = done
		w.tries = 0
		w.status = cmp.Or(w.status, status)
	}
	if w.status != 0 {
		w.count = w.done
	}
	w.rejected = done <= w.inFlight[i].index
	w.inFlight = w.inFlight[i+1:]
	if len(w.inFlight) == 0 || w.done == w.sent {
		w.sent = w.done
		w.rejected = false
		w.inFlight = nil
	}
	return true
}
