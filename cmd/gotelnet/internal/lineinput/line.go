// Package lineinput collects a short answer, such as a password or a sharing code, from raw keys.
package lineinput

import (
	"errors"
	"strings"
	"unicode/utf8"
)

// errCancelled is returned for Ctrl-C and Ctrl-D.
var errCancelled = errors.New("no answer was typed")

// maxLength bounds an answer, in bytes. Further keys are ignored.
const maxLength = 4096

// Read takes keys from nextKey until Enter, and returns the line. Backspace and Ctrl-U edit it,
// and other control keys are ignored. echo is given the text that shows each change.
func Read(nextKey func() (byte, error), echo func(text string)) (string, error) {
	const ctrlC, ctrlD, ctrlU, del = 3, 4, 21, 127
	const erase = "\b \b"
	var line []byte
	for {
		key, err := nextKey()
		switch {
		case err != nil:
			return "", err
		case key == '\r', key == '\n':
			return string(line), nil
		case key == ctrlC, key == ctrlD:
			return "", errCancelled
		case key == ctrlU:
			echo(strings.Repeat(erase, utf8.RuneCount(line)))
			line = nil
		case key == del, key == '\b':
			if _, size := utf8.DecodeLastRune(line); size > 0 {
				echo(erase)
				line = line[:len(line)-size]
			}
		case key >= ' ' && len(line) < maxLength:
			echo(string([]byte{key}))
			line = append(line, key)
		}
	}
}
