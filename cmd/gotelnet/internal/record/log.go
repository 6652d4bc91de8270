package record

import (
	"bytes"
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
	strip         term.Stripper
	text, stamped []byte
}

// Configure starts, changes or, with no path, stops the log.
func (l *Log) Configure(path string, stamps, plain bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	opened, err := l.switchTo(path)
	if opened {
		l.midLine = false
	}
	l.stamps, l.plain = stamps, plain
	return err
}

// Write appends p. It reports a failure by itself, and returns none.
func (l *Log) Write(p []byte) (int, error) {
	l.add(p)
	return len(p), nil
}

// End does nothing.
func (l *Log) End() {}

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
