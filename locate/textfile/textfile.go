// Package textfile reads the lines of a text file, however an editor has saved it. Places files, config files,
// scripts and run files are all read through it.
package textfile

import (
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Lines reads r to its end, and returns each line with its number, counted from 1.
//
// The text is in UTF-8 or Latin-1, or in UTF-16 with a byte order mark. A line may end in LF, CR LF or CR,
// and comes without that end. A non-breaking space becomes a plain one.
func Lines(r io.Reader) (iter.Seq2[int, string], error) {
	var decoded strings.Builder
	if _, err := io.Copy(&decoded, transform.NewReader(r, unicode.BOMOverride(transform.Nop))); err != nil {
		return nil, err
	}
	text := strings.TrimSuffix(decoded.String(), "\x1a") // Ctrl-Z is the end mark of DOS.
	if strings.Contains(text, "\x00") {
		return nil, errors.New("it is not text in UTF-8 or Latin-1, nor in UTF-16 with a byte order mark")
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; !yield(number, plain(strings.TrimSuffix(line, "\n"))) {
				return
			}
		}
	}, nil
}

// plain returns a line in UTF-8, with plain spaces.
func plain(line string) string {
	line = strings.TrimLeft(line, "\uFEFF") // Files that have been joined keep their marks.
	if !utf8.ValidString(line) {
		line, _ = charmap.Windows1252.NewDecoder().String(line) // Every byte has a meaning.
	}
	return strings.ReplaceAll(strings.ReplaceAll(line, "\u00A0", " "), "\u202F", " ")
}
