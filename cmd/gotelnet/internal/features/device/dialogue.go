package device

import (
	"cmp"
	"errors"
	"io"
	"math"
	"time"
)

// phase is how far a dialogue has got. Each dialogue names its own.
type phase string

const (
	anyPhase  phase = "any"
	samePhase phase = "same"
	done      phase = "done"
	// keyGiven follows an answer of one key. Enter follows only if the device does not act on that key.
	keyGiven phase = "key given"
	// probing follows an Enter that should bring the last line back, if it is the prompt.
	probing phase = "probing"
)

// rule is one row of a dialogue's table. In a phase, once the device has been quiet at a line of a class,
// the dialogue acts and goes to the next phase. The first row that fits counts. With none, it waits.
type rule[T dialogue] struct {
	phase phase
	class class
	quiet wait
	act   func(T, reading) error
	next  phase
}

// news says what some output means for the waits.
type news uint8

const (
	consoleLog news = iota // It holds only the console's own messages.
	// stampedText has time stamps, and may be the console's or the command's.
	stampedText
	newText // The device is still talking.
)

// dialogue is one exchange with a device, such as a login or a command. It neither waits nor
// reads the connection: converse does that, and runs the actions of its table, which may send keys.
type dialogue interface {
	// read takes output.
	read(output []byte) news
	// classify says what the device is waiting at. silent is set if nothing has answered the last key.
	classify(now phase, silent bool) reading
	// flush passes on the output that is ready. If quiet, the device has paused.
	flush(quiet bool) error
	// mayRunLong reports whether output puts the time limit off.
	mayRunLong() bool
	// closed and stalled return the result if the connection has closed, or the time is up.
	closed() error
	stalled() error
}

// clock holds the times that the waits count from.
type clock struct {
	text     time.Time // the last key, or the last text that was no log line
	progress time.Time // The time limit counts from here.
	logged   time.Time
	paused   time.Duration // how long the reader of stdout had paused when these were last set
}

func (d *Device) restartClock() {
	d.clock = clock{text: time.Now(), progress: time.Now(), paused: d.Pauses.Total()}
}

// skipPauses starts the waits afresh if the reader of stdout has paused, because the device could not
// be heard meanwhile. It reports whether that is so.
func (d *Device) skipPauses() bool {
	paused := d.Pauses.Total() != d.clock.paused
	if paused {
		d.restartClock()
	}
	return paused
}

// converse runs a dialogue to its end.
func converse[T dialogue](d *Device, talk T, rules []rule[T], now phase) error {
	d.restartClock()
	for now != done {
		if err := talk.flush(time.Since(d.clock.text) >= uncertainWait.min); err != nil {
			return err
		}
		seen := talk.classify(now, !d.link.sentAt.IsZero())
		r := findRule(rules, now, seen.class)
		due := time.Duration(math.MaxInt64)
		if r.act != nil {
			due = d.duration(longer(r.quiet, seen.delay), seen.class)
		}
		delay, cursorQueryPending := d.awaitsCursor(seen.class)
		if cursorQueryPending {
			due, r = delay.on(d.link.roundTrip), rule[T]{act: func(T, reading) error { return d.reportCursor() }, next: samePhase}
		}
		output, err := d.await(seen.class, due)
		switch {
		case len(output) > 0:
			d.hear(talk, seen.class, output)
			continue
		case errors.Is(err, errLookAgain):
			continue
		case errors.Is(err, errTimeUp):
			d.link.tracef("# %s: the time is up, and %v", now, seen)
			return talk.stalled()
		case errors.Is(err, io.EOF) && r.next != done:
			return talk.closed()
		case err != nil && !errors.Is(err, io.EOF):
			return err
		}
		d.link.tracef("# %s: %v, so next: %s", now, seen, r.next)
		if err := r.act(talk, seen); err != nil {
			return err
		}
		d.clock.text = time.Now()
		if !seen.class.showsNothing() && !cursorQueryPending && !seen.isNoProgress {
			d.clock.progress = time.Now()
		}
		if r.next != samePhase {
			now = r.next
		}
	}
	return nil
}

func findRule[T dialogue](rules []rule[T], now phase, seen class) rule[T] {
	for _, r := range rules {
		if (r.phase == now || r.phase == anyPhase) && (r.class == seen || r.class == anyClass) {
			return r
		}
	}
	return rule[T]{}
}

// duration returns how long a wait is on this link.
func (d *Device) duration(w wait, seen class) time.Duration {
	length := w.on(d.link.roundTrip)
	if seen.showsNothing() && d.o.Timeout > 0 { // A short time limit must leave room to wake the console.
		share := d.o.Timeout / 3
		if w == gettyWait { // Several of these may follow each other.
			share /= 3
		}
		length = min(length, share+slack.on(d.link.roundTrip))
	}
	if d.screen.inOneRead {
		return length
	}
	return max(length, splitReadWait.min, 4*d.longestPause)
}

var (
	errTimeUp    = errors.New("the time is up")
	errLookAgain = errors.New("the wait is not over")
)

// await returns output, or none once the device has been quiet for due.
func (d *Device) await(seen class, due time.Duration) ([]byte, error) {
	d.skipPauses()
	quiet := time.Since(d.clock.text)
	left, result := due-quiet, error(nil)
	timeLeft := d.timeLeft(seen)
	if due < math.MaxInt64 && !seen.showsNothing() {
		timeLeft += due // A line that a rule fits gets its wait, but not for ever if it keeps changing.
	}
	if timeLeft < left {
		left, result = timeLeft, errTimeUp
	}
	if untilFlush := uncertainWait.min - quiet; untilFlush > 0 && untilFlush < left {
		left, result = untilFlush, errLookAgain
	}
	if d.reboot != nil {
		if untilProbe := d.probeLink(); untilProbe < left {
			left, result = untilProbe, errLookAgain
		}
	}
	if left < -briefWait.min { // A flood of log lines must not put it off.
		return nil, result
	}
	output, err := d.link.take(left)
	if errors.Is(err, errResumed) {
		d.restartClock()
		return nil, errLookAgain
	}
	if len(output) > 0 || err != nil {
		return output, err
	}
	if d.link.guessRoundTrip() || left > 0 && d.skipPauses() {
		return nil, errLookAgain
	}
	return nil, result
}

func (d *Device) timeLeft(seen class) time.Duration {
	const never = math.MaxInt64 / 2 / logPatience
	limit := cmp.Or(d.o.Timeout, never)
	if r := d.reboot; r != nil {
		return min(d.o.RebootTimeout-time.Since(d.clock.progress), d.rebootLimit()-time.Since(r.began), never)
	}
	left := limit - time.Since(d.clock.progress)
	if seen.mayBeBusy() { // The messages may be the command's own.
		left = max(left, min(limit-time.Since(d.clock.logged), logPatience*limit-time.Since(d.clock.progress)))
	}
	return left + slack.on(d.link.roundTrip)
}

func (d *Device) hear(talk dialogue, seen class, output []byte) {
	// Pauses inside a line show a slow serial port.
	pause := time.Since(d.clock.text)
	insideLine := d.link.sentAt.IsZero() && d.screen.unfinished() != ""
	if insideLine && pause < settleWait.min {
		d.longestPause = max(pause, d.longestPause*63/64)
	}
	d.screen.text.SetLayout(d.o.layout())
	d.query.read(output)
	what := talk.read(output)
	if what == newText {
		d.link.noteAnswer()
		d.clock.text = time.Now()
	}
	switch {
	case !talk.mayRunLong():
	case what == newText, what == stampedText && seen.mayBeBusy():
		d.clock.progress = time.Now()
	default:
		d.clock.logged = time.Now()
	}
}
