package record

import (
	"bytes"
	"os"
	"time"

	"gotelnet/term"
)

const (
	stampLayout = "[2006-01-02T15:04:05.000Z07:00] "
	batchSize   = 64 << 10
)

// Log is what the server sent. Nothing typed is ever given to it.
type Log struct {
	file
	stamps, plain bool
	midLine       bool
	broken        bool // the last line was cut short, by a drop or the end of a run
	text          term.PlainText
	stamp         string // of the unfinished line of plain text
	batch         []byte
}

// Configure starts, changes or, with no path, stops the log.
func (l *Log) Configure(path string, stamps, plain bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if path != l.path || plain != l.plain {
		l.flush()
	}
	opened, err := l.switchTo(path)
	if opened {
		l.midLine, l.broken = false, endsMidLine(path)
	}
	l.stamps, l.plain = stamps, plain
	return err
}

// Write appends p. It reports a failure by itself, and returns none.
func (l *Log) Write(p []byte) (int, error) {
	l.add(p)
	return len(p), nil
}

// End makes the next connection's output begin a line, unless the log is the bytes as they came.
func (l *Log) End() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.flush()
	l.broken = l.broken || l.midLine
}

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
	_, _ = f.ReadAt(last, info.Size()-1) // an empty file ends no line
	return last[0] != '\n'
}

func (l *Log) add(p []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.out == nil || len(p) == 0 {
		return
	}
	if !l.plain && !l.stamps {
		l.write(p)
		l.midLine, l.broken = p[len(p)-1] != '\n', false
		return
	}
	now := time.Now().Format(stampLayout)
	if !l.plain || len(l.text.Line()) == 0 {
		l.stamp = now
	}
	put := func(line []byte) {
		l.put(line)
		l.stamp = now
	}
	if l.plain {
		l.text.Write(p, put)
	} else {
		for line := range bytes.Lines(p) {
			put(line)
		}
	}
	l.writeBatch()
}

// put gathers lines, and writes them in batches because stamps can make short ones thirty times as long.
func (l *Log) put(line []byte) {
	if len(line) == 0 {
		return
	}
	if l.broken {
		l.batch, l.broken, l.midLine = append(l.batch, '\n'), false, false
	}
	if l.stamps && !l.midLine {
		l.batch = append(l.batch, l.stamp...)
	}
	l.batch, l.midLine = append(l.batch, line...), line[len(line)-1] != '\n'
	if len(l.batch) >= batchSize {
		l.writeBatch()
	}
}

func (l *Log) writeBatch() {
	l.write(l.batch)
	l.batch = l.batch[:0]
}

// flush writes the unfinished line of plain text, which is held back while it may yet be erased.
func (l *Log) flush() {
	l.put(l.text.Line())
	l.writeBatch()
	l.text = term.PlainText{}
}
