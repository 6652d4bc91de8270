package device

import (
	"strings"
	"unicode"

	"gotelnet/term"
)

// maxStray is how many lines may come before the echo is given up on.
const maxStray = 32

// echo picks out the lines that repeat a command. It goes by the bytes and not by
// the screen, because a device that wraps or scrolls a line knows its width and we do not.
type echo struct {
	command, prompt    string // squeezed
	rest               string // what has yet to come back
	promised           bool   // the device is known to echo
	begun, over, twice bool
	strays             int
}

func newEcho(command, prompt string, promised bool) echo {
	e := echo{command: squeeze([]byte(command)), prompt: squeeze([]byte(prompt)), promised: promised}
	e.rest = e.command
	return e
}

// squeeze leaves the characters that show, in lower case.
func squeeze(p []byte) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, string(new(term.Stripper).Append(nil, p)))
}

func (e *echo) awaited() bool { return !e.begun && !e.over }

// owns reports whether the bytes of one line are echo, or what comes before it.
func (e *echo) owns(line []byte) bool {
	text := squeeze(line)
	if e.begun {
		// The next row of a wrapped line, or MikroTik's second copy of it all.
		after, continues := strings.CutPrefix(e.rest, text)
		continues = e.rest != "" && (continues || strings.HasPrefix(text, e.rest))
		if len(text) >= len(e.rest) {
			after = ""
		}
		e.rest, e.over = after, !continues
		e.twice = e.prompt != "" && text == e.prompt+e.command
		return continues || e.twice
	}
	text = strings.TrimPrefix(text, e.prompt)
	if text == "" {
		return true
	}
	rest := e.rest
	for i := range len(text) {
		rest = strings.TrimPrefix(rest, text[i:i+1])
	}
	switch wrapped := strings.HasPrefix(e.command, text); {
	case e.promised:
		e.begun = wrapped || rest == "" || strings.HasPrefix(text, e.command[:min(len(e.command), 8)])
	default:
		e.begun = text == e.command || rest == "" && len(e.command) > 20 || wrapped && len(text) > 20
	}
	if e.begun {
		e.rest = rest
	}
	e.strays++
	e.over = !e.begun && (!e.promised || e.strays == maxStray)
	return e.begun
}
