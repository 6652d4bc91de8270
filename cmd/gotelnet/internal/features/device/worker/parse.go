package worker

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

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

// rebootCommand matches the words of a command that restarts the system, and onlyPretends the options that do not.
var (
	rebootCommand = sync.OnceValue(func() *regexp.Regexp {
		const prefix, path = `((\S*/)?(sudo|doas|exec|nohup|command|env|busybox|toybox)( -\S+( root)?| \w+=\S*)* )*`, `(\S*/)?`
		return regexp.MustCompile(`^` + prefix + path +
			`(reboot|shutdown( \S+)* (-[a-z]*r[a-z]*|--reboot)|systemctl( -\S+)* (reboot|kexec)|(tel)?init 6)( |$)`)
	})
	onlyPretends = []string{"--help", "--version", "--dry-run", "--wtmp-only", "-w", "-k", "-c", "-p", "--halt", "--poweroff"}
)

// Reboots reports whether shell code restarts the system whenever it succeeds. A reboot inside an if, or
// after ||, may not be reached.
func Reboots(code string) bool {
	if !strings.Contains(code, "boot") && !strings.Contains(code, "shutdown") && !strings.Contains(code, "init 6") &&
		!strings.Contains(code, "kexec") {
		return false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(code), "")
	return err == nil && slices.ContainsFunc(file.Stmts, reboots)
}

func reboots(statement *syntax.Stmt) bool {
	switch c := statement.Cmd.(type) {
	case *syntax.BinaryCmd:
		return reboots(c.X) || c.Op != syntax.OrStmt && reboots(c.Y)
	case *syntax.Subshell:
		return slices.ContainsFunc(c.Stmts, reboots)
	case *syntax.Block:
		return slices.ContainsFunc(c.Stmts, reboots)
	case *syntax.CallExpr:
		var words []string
		for _, word := range c.Args {
			if slices.Contains(onlyPretends, word.Lit()) {
				return false
			}
			words = append(words, cmp.Or(word.Lit(), "?"))
		}
		return rebootCommand().MatchString(strings.Join(words, " "))
	}
	return false
}
