package record

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"time"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

const (
	stampLayout = "[2006-01-02T15:04:05.000Z07:00] "
	batchSize   = 64 << 10
	// redrawWait is how long plain lines are held while a shell is reading a command. The shell
	// may be in the middle of drawing a menu, after which it goes back up to the command.
	redrawWait = 200 * time.Millisecond
)

// Log is the file of what the server sent. Nothing typed is ever given to it.
type Log struct {
	file
	layout        func() term.Layout
	stamps, plain bool
	events        bool
	midLine       bool
	cutShort      bool // The last line was ended by a drop or by the end of a run.
	newlines      term.NewlineFilter
	text          term.Transcript
	// held is set while plain lines wait for redrawWait.
	held      *time.Timer
	heldBytes int
	stamp     string // the time at which the next line to be written began
	batch     []byte
}

// Configure starts or changes the log. An empty path stops it.
func (l *Log) Configure(path string, stamps, plain bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if path != l.path || plain != l.plain {
		l.flush()
	}
	opened, err := l.switchTo(path)
	if opened {
		l.midLine, l.cutShort = false, endsMidLine(path)
	}
	l.stamps, l.plain = stamps, plain
	return err
}

// Write appends p. It reports a failure by itself, and returns none.
func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.followRotation()
	switch {
	case l.out == nil || len(p) == 0:
	case l.plain:
		l.addPlain(p)
	case l.stamps:
		lines := p
		if l.layout().CREndsLine {
			lines = l.newlines.Apply(term.AddLF, p)
		}
		l.stamp = timestamp()
		l.put(lines, l.stamp)
		l.writeBatch()
	default:
		l.write(p)
		l.midLine, l.cutShort = p[len(p)-1] != '\n', false
	}
	return len(p), nil
}

// End makes the next connection's output begin a new line, if the log is plain or has stamps.
func (l *Log) End() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.flush()
	l.cutShort = l.cutShort || l.midLine
}

// SetEvents switches Event on or off.
func (l *Log) SetEvents(on bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.events = on
}

// Event adds a stamped line of our own, such as for a guest's arrival.
func (l *Log) Event(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.events || l.out == nil {
		return
	}
	l.followRotation()
	if l.held != nil {
		l.takePlain(timestamp())
	}
	if l.midLine || l.cutShort {
		l.batch = append(l.batch, '\n')
	}
	l.batch = fmt.Appendf(l.batch, "%s[gotelnet: %s]\n", timestamp(), report.OneLine(report.Printable(text)))
	l.midLine, l.cutShort = false, false
	l.writeBatch()
}

func (l *Log) followRotation() {
	if l.reopenIfMoved() {
		l.midLine, l.cutShort = false, false
	}
}

func timestamp() string { return time.Now().Format(stampLayout) }

func endsMidLine(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	last := []byte{'\n'}
	_, _ = f.ReadAt(last, info.Size()-1) // An empty file has no unfinished line.
	return last[0] != '\n'
}

func (l *Log) addPlain(p []byte) {
	const pieceSize = 8 << 10 // Cursor movement can make text much longer than its bytes.
	now := timestamp()
	if len(l.text.Line()) == 0 && l.held == nil {
		l.stamp = now
	}
	layout := l.layout()
	layout.Rewrap = true
	l.text.SetLayout(layout)
	for piece := range slices.Chunk(p, pieceSize) {
		l.text.Feed(piece)
		l.heldBytes += len(piece)
		if !l.text.Editing() || l.heldBytes >= pieceSize {
			l.takePlain(now)
		} else if l.held == nil {
			l.held = time.AfterFunc(redrawWait, func() {
				l.mu.Lock()
				defer l.mu.Unlock()
				l.followRotation()
				l.takePlain(now)
				l.writeBatch()
			})
		}
	}
	l.writeBatch()
}

func (l *Log) takePlain(now string) {
	if l.held != nil {
		l.held.Stop()
	}
	l.held, l.heldBytes = nil, 0
	l.put(l.text.TakeSettled(), now)
}

// put adds lines to the batch. The first gets l.stamp, and the others get now.
func (l *Log) put(lines []byte, now string) {
	for len(lines) > 0 {
		n := len(lines)
		if i := bytes.IndexByte(lines, '\n'); l.stamps && i >= 0 {
			n = i + 1
		}
		if l.cutShort {
			l.batch, l.cutShort, l.midLine = append(l.batch, '\n'), false, false
		}
		if l.stamps && !l.midLine {
			l.batch = append(l.batch, l.stamp...)
		}
		l.batch, l.midLine = append(l.batch, lines[:n]...), lines[n-1] != '\n'
		l.stamp, lines = now, lines[n:]
		if len(l.batch) >= batchSize {
			l.writeBatch()
		}
	}
}

func (l *Log) writeBatch() {
	l.write(l.batch)
	l.batch = l.batch[:0]
}

// flush writes the plain text that was held back because it might still have been erased.
func (l *Log) flush() {
	l.followRotation()
	l.put(l.text.TakeAll(), l.stamp)
	l.writeBatch()
}
