package record

import (
	"bytes"
	"os"
	"slices"
	"time"

	"gotelnet/term"
)

const stampLayout = "[2006-01-02T15:04:05.000Z07:00] "

// Log is what the server sent. Nothing typed is ever given to it.
type Log struct {
	file
	stamps, plain bool
	midLine       bool
	broken        bool // the last line was cut short, by a drop or the end of a run
	strip         term.Stripper
	text, stamped []byte
}

// Configure starts, changes or, with no path, stops the log.
func (l *Log) Configure(path string, stamps, plain bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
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
	l.broken, l.strip = l.broken || l.midLine, term.Stripper{}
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
	if l.out == nil {
		return
	}
	if l.plain {
		l.text = slices.DeleteFunc(l.strip.Append(l.text[:0], p), func(b byte) bool {
			return b < ' ' && b != '\n' && b != '\t' || b == 0x7F
		})
		p = l.text
	}
	if len(p) == 0 {
		return
	}
	if l.broken && (l.stamps || l.plain) {
		l.write([]byte{'\n'})
		l.midLine = false
	}
	l.broken = false
	if l.stamps {
		l.writeStamped(p)
	} else {
		l.write(p)
	}
	l.midLine = p[len(p)-1] != '\n'
}

// writeStamped writes in batches, because stamps can make short lines thirty times as long.
func (l *Log) writeStamped(p []byte) {
	const batch = 64 << 10
	stamp, out := time.Now().Format(stampLayout), l.stamped[:0]
	for line := range bytes.Lines(p) {
		if !l.midLine {
			out = append(out, stamp...)
		}
		if out, l.midLine = append(out, line...), false; len(out) >= batch {
			l.write(out)
			out = out[:0]
		}
	}
	l.write(out)
	l.stamped = out
}
