// Package worker is the protocol of --shell. It has no I/O, and is told the time.
//
// A line typed at the far shell loads worker.sh. That takes numbered requests with checksums, and
// sends all that they print in frames, so that anything else on the console is known to be noise.
// A marker follows each request inside the framed output, and gives its status.
package worker

import (
	"bytes"
	"crypto/rand"
	_ "embed"
	"errors"
	"fmt"
	"strings"
)

// Quit is the line that ends the worker, and then the line that brings the prompt back. Like every
// line for the worker, it is a comment if it reaches the shell instead.
const Quit = "#\n"

// ErrDamaged says that some output has been lost.
var ErrDamaged = errors.New("noise on the line has damaged the output")

// The worker may fail to start for these reasons.
var (
	ErrLoadDamaged = errors.New("noise on the line keeps damaging the script for the far end")
	errNoCommand   = errors.New(`the shell lacks the built-in "command", which POSIX requires`)
)

// maxUnanswered is how many lines are typed at a worker that shows no sign of life.
const maxUnanswered = 2

// State is what a Worker is waiting for.
type State uint8

// The values of State.
const (
	Loading  State = iota // The line from Loader has not been answered.
	Sending               // Next has something to type.
	Waiting               // The far end has work to do.
	Finished              // The Batch is over, or the worker has gone.
)

// Worker is our side of one run of worker.sh.
type Worker struct {
	mark string
	// fence stands before and after the output of our own code. It shares nothing with mark, so no
	// output can join it to make a marker.
	fence  string
	frames unframer
	// output may end with the start of a marker.
	output  []byte
	loading bool
	// script is "" once it has been sent.
	script   string
	requests window
	damaged  bool
	loader   string
	// unanswered counts the lines that have ended a request, or the worker, since the last frame.
	unanswered int
	typed      string // our latest lines

	announces bool // announce.sh has run.
	// reboots has a bit for each call of a reboot that the current command has reached.
	reboots uint64

	// Status is that of the last request. After loading, it is the shell's own last status.
	Status int
	// Gone is set once the worker has ended. If a request has ended it, Status is its exit status.
	Gone bool
	// HasQuit is set if it has ended between two requests.
	HasQuit bool
	// Failure says why it has not started.
	Failure error
	// ShellPID is the process number of the user's shell.
	ShellPID int
}

// New returns a Worker that is Loading.
func New() *Worker {
	random := rand.Text()
	w := &Worker{mark: "@" + random[:10], fence: random[12:22], loading: true}
	w.frames.tag = "{" + random[10:12]
	tags := strings.NewReplacer("@MARK", w.mark, "FRAME", w.frames.tag)
	script := tags.Replace(packed().worker)
	w.script = comments(script)
	w.loader = strings.Replace(tags.Replace(packed().loader), "CHECKSUM", md5sum.of(script), 1)
	return w
}

// Loader returns the line to type at the shell's prompt. It fits the 512 bytes that OpenWrt can edit.
// The space keeps it out of the shell's history.
func (w *Worker) Loader() string { return " " + w.loader }

// Begin makes a Batch the current one. The last must have finished.
func (w *Worker) Begin(b Batch) {
	w.requests.begin(b)
	w.damaged, w.reboots = false, 0
}

// State says what comes next.
func (w *Worker) State() State {
	switch {
	case w.loading:
		return Loading
	case w.Gone, w.Failure != nil:
		return Finished
	case w.script != "":
		return Sending
	}
	return w.requests.state()
}

// Next returns the lines to type in the state Sending.
func (w *Worker) Next() (string, error) {
	if script := w.script; script != "" {
		w.script = ""
		return w.noteTyped(script + Quit + w.requests.poll()), nil
	}
	lines, err := w.requests.next(w.frames.sum)
	return w.noteTyped(lines), err
}

// Poll returns a line that makes the worker repeat its last marker.
func (w *Worker) Poll() string { return w.noteTyped(w.requests.poll()) }

// QuitLine returns Quit, and counts it as typed.
func (w *Worker) QuitLine() string { return w.noteTyped(Quit) }

// MayType reports whether the worker has shown itself recently enough for another line.
func (w *Worker) MayType() bool { return w.unanswered < maxUnanswered }

// AllSent reports whether every request of the Batch is on its way, or done.
func (w *Worker) AllSent() bool { return w.requests.sent >= w.requests.count }

// Abandoned reports whether it has quit before a request, which has therefore not run.
func (w *Worker) Abandoned() bool { return w.HasQuit && w.requests.state() != Finished }

// InDoubt reports whether a marker may have been lost.
func (w *Worker) InDoubt() bool { return w.damaged || w.frames.unfinished() }

// Damaged reports whether some of the Batch's output has been lost.
func (w *Worker) Damaged() bool { return w.damaged }

// CutShort reports whether a piece of output has begun that is too long to be only a marker.
func (w *Worker) CutShort() bool { return len(w.frames.texts) > maxShortFrames }

// LosesNUL reports whether the far end has no way to read NUL bytes. It is known once loading has finished.
func (w *Worker) LosesNUL() bool { return w.frames.encoding == inHexWithoutNUL }

// Received is what some bytes from the console have turned out to be.
type Received struct {
	// Output stops at the first damage.
	Output []byte
	Noise  []string // whole lines that did not come from the worker
	Framed bool     // Some of it has come from the worker.
}

// Read takes bytes from the console.
func (w *Worker) Read(p []byte) (r Received) {
	noise := func(line string) {
		switch {
		case strings.Contains(line, w.mark+"."):
			w.loading = false
		case strings.Contains(line, w.mark+"!"):
			_, fields, _ := strings.Cut(line, w.mark+"!")
			w.readAnnouncement(fields)
		case strings.HasSuffix(line, w.mark+"-"):
			w.Failure = ErrLoadDamaged
		case strings.HasSuffix(line, w.mark+"="):
			w.Failure = errNoCommand
		case !w.isEcho(line):
			r.Noise = append(r.Noise, line)
		}
	}
	r.Framed = w.frames.read(p, noise, func(data []byte, afterLoss bool) {
		if afterLoss {
			w.damaged, w.output = true, nil
		}
		w.output = append(w.output, data...)
		w.takeOutput(&r)
	})
	if r.Framed {
		w.unanswered = 0
	}
	if w.loading { // There are no frames yet, so no line needs to be held back.
		w.frames.release(noise)
	}
	return r
}

// Unfinished returns noise that has no line end yet, such as a request for a password.
func (w *Worker) Unfinished() string { return string(w.frames.line) }

// Flush returns the noise that has been held back because it could have been part of a frame.
func (w *Worker) Flush() (noise []string) {
	w.frames.release(func(line string) { noise = append(noise, line) })
	return noise
}

// noteTyped remembers lines for isEcho, and returns them.
func (w *Worker) noteTyped(lines string) string {
	const most = 2 * maxInFlight * pieceLength
	w.unanswered++
	w.typed = w.typed[max(len(w.typed)-most, 0):] + lines
	return lines
}

// isEcho finds our own lines, which come back if the far end has no stty.
func (w *Worker) isEcho(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "#") && strings.Contains(w.typed, line)
}

// takeOutput acts on the markers in the output, and passes the rest on.
func (w *Worker) takeOutput(r *Received) {
	for {
		before, after, found := bytes.Cut(w.output, []byte(w.mark))
		at := bytes.LastIndexByte(before, w.mark[0])
		if !found && at >= 0 && bytes.HasPrefix([]byte(w.mark), before[at:]) {
			before = before[:at]
		}
		if !w.damaged {
			r.Output = append(r.Output, before...)
		}
		w.output = w.output[len(before):]
		const longestMarker = 80
		fields, rest, whole := bytes.Cut(after, []byte{'\n'})
		if !whole && len(after) < longestMarker {
			return
		}
		w.output = rest
		var id string
		var done, status, shell int
		switch _, err := fmt.Sscan(string(fields), &id, &done, &status, &shell); {
		case err != nil:
			w.damaged = true
		case id == "quit":
			w.HasQuit = true
		case id == "gone" && w.HasQuit:
			w.Gone = true
		case id == "gone":
			w.Gone, w.Status = true, status
		case w.requests.acknowledge(id, done, status):
			w.Status, w.ShellPID = w.requests.status, shell
		}
	}
}
