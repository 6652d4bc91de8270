package transfer

import (
	"fmt"
	"path/filepath"
	"strings"
)

// progress follows what lrzsz prints, which tells more than its exit status does.
type progress struct {
	line       []byte
	skipped    []string
	unfinished string // the file being received
}

func (p *progress) Write(text []byte) (int, error) {
	const longest = 4096
	for _, b := range text {
		if b == '\r' || b == '\n' {
			p.endLine()
		} else if len(p.line) < longest {
			p.line = append(p.line, b)
		}
	}
	return len(text), nil
}

func (p *progress) endLine() {
	line := string(p.line)
	p.line = p.line[:0]
	if _, name, found := strings.Cut(line, "skipped: "); found {
		p.skipped = append(p.skipped, name)
	}
	if name, found := strings.CutPrefix(line, "Receiving: "); found {
		p.unfinished = filepath.Base(name)
	}
	var got, size int64
	if _, err := fmt.Sscanf(line, "Bytes received: %d/%d", &got, &size); err == nil && got == size {
		p.unfinished = ""
	}
}
