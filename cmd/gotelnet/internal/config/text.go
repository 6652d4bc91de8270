package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/settings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// The largest files that are read, in MiB.
const (
	maxCommands = 1
	maxPlaces   = 16
)

// Line is a line of a file that is neither blank nor a comment.
type Line struct {
	Place    string // file:line
	Text     string // trimmed
	Indented bool
	// WhyIgnored is set for a line that has no effect because of a mistake around it.
	WhyIgnored string
	// Scope says how the line's block has named the host.
	Scope settings.Scope
}

// ReadLines reads a config file or a script, however an editor has saved it.
func ReadLines(path string) ([]Line, error) {
	data, err := readFile(path, maxCommands)
	if err != nil {
		return nil, err
	}
	return splitLines(path, data)
}

// ReadCommands reads a file of commands for a device, or stdin if path is "-". Unlike ReadLines it
// keeps every line as it is, because blank lines, indentation and # mean something to some devices.
func ReadCommands(path string) (lines []string, err error) {
	var data []byte
	if path == "-" {
		data, err = readAtMost(os.Stdin, maxCommands)
	} else {
		data, err = readFile(path, maxCommands)
	}
	if err != nil {
		return nil, err
	}
	err = eachLine(data, func(_ int, line string) { lines = append(lines, line) })
	return lines, err
}

func readFile(path string, mib int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return readAtMost(f, mib)
}

func readAtMost(r io.Reader, mib int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(mib)<<20+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > mib<<20:
		return nil, fmt.Errorf("it is larger than %d MiB", mib)
	}
	return data, nil
}

func splitLines(path string, data []byte) (lines []Line, err error) {
	err = eachLine(data, func(number int, line string) {
		if text := strings.TrimSpace(line); text != "" && text[0] != '#' {
			place := path + ":" + strconv.Itoa(number)
			lines = append(lines, Line{Place: place, Text: text, Indented: !strings.HasPrefix(line, text)})
		}
	})
	return lines, err
}

// eachLine decodes a file, and calls use with each line.
func eachLine(data []byte, use func(number int, line string)) error {
	text := fromUTF16(data)
	if strings.Contains(text, "\x00") {
		return errors.New("it is not text in UTF-8, UTF-16 or Latin-1")
	}
	// Ctrl-Z is the end mark of DOS.
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(text, "\x1a"))
	plainSpaces := strings.NewReplacer("\u00A0", " ", "\u202F", " ")
	number := 0
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		line = strings.TrimLeft(line, "\uFEFF")
		if !utf8.ValidString(line) {
			line, _ = charmap.Windows1252.NewDecoder().String(line) // Every byte has a meaning.
		}
		number++
		use(number, plainSpaces.Replace(line))
	}
	return nil
}

// fromUTF16 decodes data if it is UTF-16, which shows in a byte order mark or a zero in the
// first two bytes.
func fromUTF16(data []byte) string {
	order := unicode.LittleEndian
	switch {
	case len(data) < 2:
		return string(data)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[0] == 0:
		order = unicode.BigEndian
	case !bytes.HasPrefix(data, []byte{0xFF, 0xFE}) && data[1] != 0:
		return string(data)
	}
	text, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data) // damage becomes U+FFFD
	return string(text)
}
