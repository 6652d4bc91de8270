package worker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	// lineLength fits the 255 bytes that POSIX promises for a line typed at a tty.
	lineLength = 252
	// A shortRequest is sent twice, in place of a checksum.
	shortRequest = 200
	// At most maxInFlight requests of pieceLength are on their way, so that they fit a tty's 4,096 bytes.
	pieceLength = 1960
	maxInFlight = 2
	// maxTries is how often one piece may be damaged in a row.
	maxTries = 40
)

// The first character of a request says what to do with the rest.
const (
	appendText  = "a"
	runOwnCode  = "i" // in a subshell, which the user's aliases and redirections do not reach
	namePart    = "p" // the file that takes data, and that is removed if the worker ends
	takeBase64  = "d"
	keepText    = "k" // for the next code of our own
	takeEscapes = "e"
)

// Stdin is what a command reads. Its values are the kinds of request that run the user's code.
type Stdin string

// The values of Stdin.
const (
	Console    Stdin = "0" // for a command that may ask a question
	Empty      Stdin = "8"
	Unreadable Stdin = "w" // It is open only for writing, as under nohup.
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
	// recount, if not nil, gives count afresh after each request.
	recount func() int
	// data, if not nil, returns the lines that follow a request, and that its own code reads.
	data func(i int) string
	// If unchecked, requests with a file's bytes go without a checksum, which spares the far end a process for each.
	unchecked bool
}

// Command returns the Batch that runs shell code.
func Command(code string, stdin Stdin) Batch { return withText(string(stdin), code) }

// withText returns the Batch for a request whose text may need several pieces. Each piece is decoded by
// itself, so none ends inside a character.
func withText(kind, text string) Batch {
	var pieces []string
	var piece strings.Builder
	for len(text) > 0 {
		_, size := utf8.DecodeRuneInString(text)
		if piece.Len()+size*len(`\000`) > pieceLength {
			pieces = append(pieces, appendText+piece.String())
			piece.Reset()
		}
		if text[0] == '-' && piece.Len() > 0 {
			piece.WriteByte('-')
		} else {
			piece.WriteString(escape(text[:size]))
		}
		text = text[size:]
	}
	pieces = append(pieces, kind+piece.String())
	return Batch{count: len(pieces), request: func(i int) (string, error) { return pieces[i], nil }}
}

// then returns the Batch that goes on with another, and so spares a wait between them. Both have a fixed count.
func (b Batch) then(next Batch) Batch {
	return Batch{count: b.count + next.count, request: func(i int) (string, error) {
		if i < b.count {
			return b.request(i)
		}
		return next.request(i - b.count)
	}}
}

// comments returns text as lines that a tty can take, and that a shell would ignore.
func comments(text string) string {
	var lines strings.Builder
	for line := range slices.Chunk([]byte(text), lineLength) {
		fmt.Fprintf(&lines, "#%s\n", line)
	}
	return lines.String()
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
	streams    bool // Some request has had data after it.
	ids, tries int
	status     int
}

func (w *window) begin(b Batch) { *w = window{Batch: b, before: w.before + w.done, ids: w.ids} }

// last returns the number that the worker gives to the Batch's last request.
func (w *window) last() int { return w.before + w.count }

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

// poll also ends any stream whose own end has been lost.
func (w *window) poll() string {
	if w.streams {
		return streamEnd + w.end(-1, "poll")
	}
	return w.end(-1, "poll")
}

func (w *window) next(kind sumKind) (string, error) {
	if w.tries > maxTries {
		return "", errors.New("noise on the line keeps damaging what is sent")
	}
	request, err := w.request(w.sent)
	if err != nil {
		return "", err
	}
	var data string
	if w.data != nil {
		data = w.data(w.sent)
		w.streams = w.streams || data != ""
	}
	if w.recount != nil {
		w.count = w.recount()
	}
	isBytes := strings.HasPrefix(request, takeBase64) || strings.HasPrefix(request, keepText)
	request = fmt.Sprint(w.before+w.sent+1, "=", request)
	var check string
	switch {
	case len(request) <= shortRequest:
		check = fmt.Sprint(len(request), "=", request)
	case w.unchecked && isBytes: // Its number and its kind are still repeated.
		check = fmt.Sprint(len(request), "=", request[:strings.IndexByte(request, '=')+2])
	default:
		check = kind.of(request)
	}
	w.sent++
	return comments(request) + w.end(w.sent-1, check) + data, nil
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
