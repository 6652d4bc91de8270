package term

import (
	"os"
	"time"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

var readConsoleInput = windows.NewLazySystemDLL("kernel32.dll").NewProc("ReadConsoleInputW")

// inputRecord is an INPUT_RECORD that holds a KEY_EVENT_RECORD.
type inputRecord struct {
	kind, _                  uint16
	down                     int32
	repeat, key, _, codeUnit uint16
	modifiers                uint32
}

// consoleKeys takes events only when they are there, so that no read is left
// pending to take the keys of a program that has been lent the console.
type consoleKeys struct {
	in, woken windows.Handle
	text      []byte
	high      rune // the first half of a surrogate pair
}

func newConsoleKeys() (*consoleKeys, error) {
	woken, err := windows.CreateEvent(nil, 0, 0, nil)
	return &consoleKeys{in: windows.Handle(descriptor(os.Stdin)), woken: woken}, err
}

func (c *consoleKeys) wake() { _ = windows.SetEvent(c.woken) }

func (c *consoleKeys) read(p []byte) (int, error) {
	for len(c.text) == 0 {
		which, err := windows.WaitForMultipleObjects([]windows.Handle{c.woken, c.in}, false, windows.INFINITE)
		if err == nil && which == windows.WAIT_OBJECT_0 {
			err = ErrWoken
		}
		if err == nil {
			err = c.take()
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(p, c.text)
	c.text = c.text[n:]
	return n, nil
}

func (c *consoleKeys) ready(limit time.Duration) bool {
	for end := time.Now().Add(limit); len(c.text) == 0; {
		which, err := windows.WaitForSingleObject(c.in, uint32(max(time.Until(end).Milliseconds(), 0)))
		if err != nil || which != windows.WAIT_OBJECT_0 || c.take() != nil {
			return false
		}
	}
	return true
}

func (c *consoleKeys) take() error {
	var records [512]inputRecord
	var n uint32
	ok, _, err := readConsoleInput.Call(
		uintptr(c.in), uintptr(unsafe.Pointer(&records)), uintptr(len(records)), uintptr(unsafe.Pointer(&n)))
	if ok == 0 {
		return &os.PathError{Op: "read", Path: "stdin", Err: err}
	}
	for _, r := range records[:n] {
		const alt = 0x12 // its release brings a character that was typed by number
		if r.kind == windows.KEY_EVENT && (r.down != 0 || r.key == alt && r.codeUnit != 0) {
			key := c.spell(r)
			for range max(r.repeat, 1) {
				c.text = append(c.text, key...)
			}
		}
	}
	return nil
}

// spell returns what a terminal would send. Most consoles have done that already.
func (c *consoleKeys) spell(r inputRecord) string {
	const pageUp, ctrl = 0x21, windows.LEFT_CTRL_PRESSED | windows.RIGHT_CTRL_PRESSED
	moves := [...]string{"5~", "6~", "F", "H", "D", "A", "C", "B", 12: "2~", 13: "3~"}
	switch unit := rune(r.codeUnit); {
	case unit&0xFC00 == 0xD800:
		c.high = unit
	case unit&0xFC00 == 0xDC00:
		return string(utf16.DecodeRune(c.high, unit))
	case unit != 0, r.key == 0, (r.key == '2' || r.key == ' ') && r.modifiers&ctrl != 0:
		return string(unit)
	case r.key >= pageUp && int(r.key-pageUp) < len(moves) && moves[r.key-pageUp] != "":
		return "\x1b[" + moves[r.key-pageUp]
	}
	return ""
}
