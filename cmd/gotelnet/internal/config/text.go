package config

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"gotelnet/locate/textfile"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// The largest files that are read, in MiB.
const (
	maxCommands = 1
	maxPlaces   = 16
)

// Line is a line of a file that is neither blank nor a comment.
type Line struct {
	Position string // file:line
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
	numbered, err := textfile.Lines(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	for _, line := range numbered {
		lines = append(lines, line)
	}
	return lines, nil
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
	numbered, err := textfile.Lines(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	for number, line := range numbered {
		if text := strings.TrimSpace(line); text != "" && text[0] != '#' {
			position := path + ":" + strconv.Itoa(number)
			lines = append(lines, Line{Position: position, Text: text, Indented: !strings.HasPrefix(line, text)})
		}
	}
	return lines, nil
}
