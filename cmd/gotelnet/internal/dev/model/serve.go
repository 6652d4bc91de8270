package model

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strings"
	"time"
)

// client is the other end, as a Device sees it.
type client struct {
	conn     io.Writer
	in       *bufio.Reader
	bytewise bool
	heard    []string
}

func (v *client) say(text string) {
	for v.bytewise && len(text) > 1 {
		_, _ = io.WriteString(v.conn, text[:1])
		text = text[1:]
		time.Sleep(time.Millisecond) // a serial line at 9,600 bits a second
	}
	_, _ = io.WriteString(v.conn, text) // the client's status tells of any failure
}

// key returns 0 at the end.
func (v *client) key() byte {
	for {
		b, err := v.in.ReadByte()
		if b == 0xFF {
			_, _ = v.in.Discard(2)
		} else if b != 0 && b != '\n' || err != nil {
			return b
		}
	}
}

func (v *client) line() (line string, ok bool) {
	const ctrlU = 0x15
	for b := v.key(); b != '\r'; b = v.key() {
		if b == 0 {
			return "", false
		}
		if line += string(rune(b)); b == ctrlU {
			line = ""
		}
	}
	if line != "" {
		v.heard = append(v.heard, line)
	}
	return line, true
}

func (v *client) ask(question string) (answer string) {
	for ok := true; ok && answer == ""; {
		v.say(question)
		answer, ok = v.line()
		if !strings.Contains(question, "ass") {
			v.say(answer)
		}
		v.say("\r\n")
	}
	return answer
}

func (m Device) logIn(v *client) bool {
	if m.asleep {
		v.line()
	}
	v.say(m.greeting)
	if m.anyKey {
		v.key()
	}
	for {
		if m.askName != "" && v.ask(m.askName) == "" {
			return false
		}
		if m.askPassword == "" {
			return true
		}
		if password := v.ask(m.askPassword); password == "sesame" || password == "" {
			return password != ""
		}
	}
}

func (m Device) serve(v *client) {
	if m.echo == nil {
		m.echo = func(_, line string) string { return line + "\r\n" }
	}

	for ok := m.logIn(v); ok; {
		v.say(m.above + m.prompt)
		var line string
		if line, ok = v.line(); line == "" {
			v.say("\r\n")
			continue
		}
		v.say(m.echo(m.prompt, line))
		switch line {
		case "configure":
			m.prompt = cmp.Or(m.newPrompt, m.prompt)
		case "hostname r2":
			m.prompt = "r2(config)#"
		case "enable":
			if v.ask("Password: ") == "magic" {
				m.prompt = "r1#"
			} else {
				v.say("% Access denied\r\n")
			}
		case "show config":
			m.page(v)
		case "reload":
			v.say("Proceed? [confirm]")
			v.say(string(rune(v.key())) + "\r\n")
		case "cut":
			v.say("half\r\n")
			return
		case "exit":
			return
		case LongCommand:
			v.say("long\r\n")
		default:
			v.say(m.Complaint)
		}
	}
}

func (m Device) page(v *client) {
	for i, line := range slices.Collect(strings.Lines(Configuration)) {
		if i%3 == 2 {
			v.say(m.pager)
			if v.key() != cmp.Or(m.pagerKey, " ")[0] {
				return
			}
			v.say(m.erase)
		}
		v.say(strings.ReplaceAll(line, "\n", "\r\n"))
	}
}

// Echoes reports whether the device repeats what is typed.
func (m Device) Echoes() bool { return m.echo == nil || m.echo("", "") != "" }

// Serve talks to one client until either end leaves. It returns the lines that the client sent,
// with | between them. With bytewise it is as slow as a serial line.
func (m Device) Serve(in io.Reader, out io.Writer, bytewise bool) (heard string) {
	v := &client{conn: out, in: bufio.NewReader(in), bytewise: bytewise}
	m.serve(v)
	return strings.Join(v.heard, "|")
}
