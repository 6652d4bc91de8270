package record

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"time"
	"unicode/utf8"

	"gotelnet/term"
)

// Cast is a recording of the screen in asciicast v2. It has output and resize
// events only, so input shows just as far as it was echoed.
type Cast struct {
	file
	start   time.Time
	used    bool
	size    string
	line    []byte
	partial []byte // a character that is not complete yet
	// newlines stands in for the terminal driver where output is not raw.
	newlines term.Newlines
	filter   term.NewlineFilter
}

// Configure starts or, with no path, stops the recording.
func (c *Cast) Configure(path string, t *term.Terminal) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	opened, err := c.switchTo(path)
	if !opened {
		return err
	}
	c.start, c.used, c.partial = time.Now(), false, nil
	if !t.Interactive() || !t.Displays() {
		c.newlines = term.AddCR
	}
	width, height := t.Size()
	c.size = fmt.Sprintf("%dx%d", width, height)
	c.write(fmt.Appendf(nil, `{"version": 2, "width": %d, "height": %d, "timestamp": %d, "env": {"TERM": %s}}`+"\n",
		cmp.Or(width, 80), cmp.Or(height, 24), c.start.Unix(), appendJSON(nil, []byte(os.Getenv("TERM")))))
	return nil
}

// Write records output.
func (c *Cast) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.out == nil {
		return len(p), nil
	}
	text := append(c.partial, c.filter.Apply(c.newlines, p)...)
	whole := len(text)
	for i := whole - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRune(text[i:]) {
			whole = i
		}
	}
	if whole > 0 {
		c.event("o", text[:whole])
	}
	c.partial = append(text[:0], text[whole:]...)
	return len(p), nil
}

// Resize records the window's size, if it has changed.
func (c *Cast) Resize(width, height int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if size := fmt.Sprintf("%dx%d", width, height); c.out != nil && size != c.size {
		c.size = size
		c.event("r", []byte(size))
	}
}

func (c *Cast) event(code string, data []byte) {
	c.used = true
	c.line = fmt.Appendf(c.line[:0], "[%.6f, %q, ", time.Since(c.start).Seconds(), code)
	c.line = append(appendJSON(c.line, data), "]\n"...)
	c.write(c.line)
}

// Keep marks the recording as wanted even if nothing is ever shown.
func (c *Cast) Keep() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.used = true
}

// removeIfUnused deletes a recording of a connection that was never made. The file would block
// the next try.
func (c *Cast) removeIfUnused() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if path := c.path; path != "" && !c.used {
		_, _ = c.switchTo("")
		_ = os.Remove(path)
	}
}

// appendJSON appends text as a JSON string. It is several times faster than package json.
func appendJSON(dst, text []byte) []byte {
	const hex = "0123456789abcdef"
	if !utf8.Valid(text) {
		text = []byte(string(bytes.Runes(text))) // Each bad byte becomes U+FFFD.
	}
	dst = append(dst, '"')
	start := 0
	for i, b := range text {
		if b >= ' ' && b != '"' && b != '\\' {
			continue
		}
		dst, start = append(dst, text[start:i]...), i+1
		switch b {
		case '\r':
			dst = append(dst, `\r`...)
		case '\n':
			dst = append(dst, `\n`...)
		case '"', '\\':
			dst = append(dst, '\\', b)
		default:
			dst = append(dst, '\\', 'u', '0', '0', hex[b>>4], hex[b&0xF])
		}
	}
	return append(append(dst, text[start:]...), '"')
}
