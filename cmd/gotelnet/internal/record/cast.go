package record

import (
	"cmp"
	"encoding/json"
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
		cmp.Or(width, 80), cmp.Or(height, 24), c.start.Unix(), quoteJSON(os.Getenv("TERM"))))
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
		c.event("o", string(text[:whole]))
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
		c.event("r", size)
	}
}

func (c *Cast) event(code, data string) {
	c.used = true
	c.write(fmt.Appendf(nil, "[%.6f, %q, %s]\n", time.Since(c.start).Seconds(), code, quoteJSON(data)))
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

func quoteJSON(s string) []byte {
	quoted, _ := json.Marshal(s) // a string cannot fail
	return quoted
}
