package worker

import (
	"errors"
	"io"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// lineReader gives a parser one line at a time, and counts them.
type lineReader struct {
	lines []string
	taken int
	rest  strings.Reader
}

func (r *lineReader) Read(p []byte) (int, error) {
	if r.rest.Len() == 0 {
		if r.taken == len(r.lines) {
			return 0, io.EOF
		}
		r.rest.Reset(r.lines[r.taken] + "\n")
		r.taken++
	}
	return r.rest.Read(p)
}

// Span is where one command lies among the lines of a file.
type Span struct {
	First, Lines int
	// Err is set if its end cannot be told. It then has the rest of the file, and must not be run.
	Err error
	// Unparsed is set for one line that the parser cannot read. The far shell may know its syntax.
	Unparsed bool
}

// SplitCommands groups lines into commands, each with its loops and here-documents. Blank lines are in none.
func SplitCommands(lines []string) (spans []Span) {
	for first := 0; first < len(lines); {
		count, err := firstCommand(lines[first:])
		if err != nil {
			count = len(lines) - first
		}
		if strings.TrimSpace(lines[first]) != "" {
			spans = append(spans, Span{first, count, err, count == 1 && parse(lines[first]) != nil})
		}
		first += count
	}
	return spans
}

// firstCommand returns how many lines the first command takes.
// If that cannot be told, it returns an error, because the body of a command must not run by itself.
func firstCommand(lines []string) (count int, err error) {
	if line := strings.TrimSpace(lines[0]); line == "" || line[0] == '#' {
		return 1, nil
	}
	reader := &lineReader{lines: lines}
	parser := syntax.NewParser()
	for _, err := range parser.InteractiveSeq(reader) {
		if err != nil || !parser.Incomplete() {
			break
		}
	}
	text := strings.Join(lines[:reader.taken], "\n") + "\n"
	err = parse(text)
	if err == nil && parse(text+")\n") == nil { // Only a here-document would take that.
		return 0, errors.New("a here-document has no end")
	}
	goesOn := err != nil && (strings.Contains(lines[0], "<<") || strings.HasSuffix(lines[0], `\`))
	if reader.taken == 1 && !syntax.IsIncomplete(err) && (!goesOn || len(lines) == 1) {
		return 1, nil // The far shell may know a syntax that the parser does not.
	}
	return reader.taken, err
}

func parse(text string) error {
	_, err := syntax.NewParser().Parse(strings.NewReader(text), "")
	return err
}
