package record

import (
	"fmt"
	"slices"
	"sync/atomic"

	"gotelnet/negotiation"
)

// Trace takes option traces and hex dumps, for a file or else for the screen.
type Trace struct {
	file
	pretty   bool
	terminal atomic.Bool
}

// Configure chooses the file, if any, and the layout of dumps.
func (t *Trace) Configure(path string, pretty bool) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.pretty = pretty
	_, err := t.switchTo(path)
	return err
}

// Line writes one line.
func (t *Trace) Line(text string) {
	t.mu.Lock()
	toFile := t.out != nil
	if toFile {
		t.write([]byte(text + "\n"))
	}
	t.mu.Unlock()
	if !toFile {
		t.printer.Say("%s", text)
	}
}

// Dump writes p in hex as classic telnet does: > for bytes out, < for bytes in.
func (t *Trace) Dump(out bool, p []byte) {
	t.mu.Lock()
	pretty := t.pretty
	t.mu.Unlock()
	direction, perLine, offset := '<', 32, 0
	if out {
		direction = '>'
	}
	if pretty {
		perLine = 16
	}
	for row := range slices.Chunk(p, perLine) {
		line := fmt.Appendf(nil, "%c %#x\t", direction, offset)
		for _, b := range row {
			if pretty && b == byte(negotiation.IAC) {
				line = append(line, '*')
			} else if pretty {
				line = append(line, ' ')
			}
			line = fmt.Appendf(line, "%02x", b)
		}
		t.Line(string(line))
		offset += len(row)
	}
}

// WatchTerminal switches the dump of terminal traffic on or off.
func (t *Trace) WatchTerminal(on bool) { t.terminal.Store(on) }

// DumpTerminal dumps bytes to or from the terminal, if that is switched on.
func (t *Trace) DumpTerminal(out bool, p []byte) {
	if t.terminal.Load() {
		t.Dump(out, p)
	}
}

// Write takes the server's data on its way to the terminal.
func (t *Trace) Write(p []byte) (int, error) {
	t.DumpTerminal(true, p)
	return len(p), nil
}

// End does nothing: a dump holds nothing back.
func (t *Trace) End() {}
