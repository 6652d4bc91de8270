package device

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// maxChunk bounds each line typed to a shell. BusyBox takes 1,024 bytes, and a tty 4,096.
const maxChunk = 400

// The letters that follow the marker.
const (
	chunkTaken = 'C'
	started    = 'S' // The system's uptime in seconds follows, if it has one, and then a full stop.
	ended      = 'E' // The status follows, and then a full stop.
)

// An interactive bash prints jobNotice for a backgroundCommand, even with job control off.
var (
	backgroundCommand = newShape(`[^&>|]&([^&>]|$)`)
	jobNotice         = newShape(`\[\d+\] \d+\n\z`)
)

// shellCommand is the dialogue for one command at a POSIX shell. The shell prints a marker before
// the command, and another with the status after it, so nothing has to be guessed.
type shellCommand struct {
	Command
	d *Device
	o *Options

	marker  string
	toType  []string // the lines that the shell has yet to be given
	waitFor byte     // the letter of the next marker
	taken   bool     // The last line that was typed has been acknowledged.
	status  int      // It is -1 until the command has ended.

	unread              []byte // output that may hold part of a marker
	text                []byte // the command's output that has not been passed on
	previous            string
	skipLine            bool // The unfinished line is a question that has been answered.
	answers             int
	gaveSecret          bool
	startsJob, readsLog bool
}

func startShellCommand(d *Device, o *Options, c Command) (dialogue, move) {
	s := &shellCommand{Command: c, d: d, o: o, marker: "@" + rand.Text()[:10], status: -1, startsJob: backgroundCommand.in(c.Text), readsLog: logCommand.in(c.Text)}
	s.toType = s.lines()
	d.screen = screen{inOneRead: true}
	return s, s.typeNext()
}

// lines returns what to type. The command travels as data for printf and eval, so its quotes,
// comments and control characters cannot affect the rest of the line.
func (s *shellCommand) lines() (typed []string) {
	// The marker is printed in two parts, so that the echo of the line does not contain it.
	mark := func(letter byte, more string) string {
		return fmt.Sprintf(`printf '%s%%s%s' %c`, s.marker, more, letter)
	}
	chunks := quoteForPrintf(s.Text, s.o.Converted)
	text := "'" + chunks[0] + "'"
	if len(chunks) > 1 {
		for i, chunk := range chunks {
			typed = append(typed, fmt.Sprintf(` _gotelnet=%s'%s'; %s`, strings.Repeat("$_gotelnet", min(i, 1)), chunk, mark(chunkTaken, `\n`)))
		}
		text = `"$_gotelnet"`
	}
	stdin := " </dev/null"
	if enableCommand.in(s.Text) || len(s.o.Answers) > 0 {
		stdin = "" // The command may have a question to ask.
	}
	// Without "command", a syntax error makes dash and ash drop the rest of the line. zsh needs no
	// such help, and has no such command. Without job control, a job ends in silence.
	const eval = `$([ "${ZSH_VERSION-}" ] || echo command) eval`
	return append(typed, " "+strings.Join([]string{
		"set +m",
		`_gotelnet_up=; [ ! -r /proc/uptime ] || read -r _gotelnet_up </proc/uptime`,
		mark(started, "%s.") + ` "${_gotelnet_up%%.*}"`,
		eval + ` "$(printf %b ` + text + `)"` + stdin,
		mark(ended, `%d.\n`) + " $?",
		"set -m",
	}, "; "))
}

// quoteForPrintf spells text for printf's %b inside single quotes, in chunks. Characters outside
// ASCII stay as they are if they have to be converted.
func quoteForPrintf(text string, converted bool) (chunks []string) {
	var chunk []byte
	for i := range len(text) {
		b := text[i]
		if len(chunk) >= maxChunk && utf8.RuneStart(b) {
			chunks, chunk = append(chunks, string(chunk)), nil
		}
		if b >= ' ' && b <= '~' && !strings.ContainsRune(`'\!`, rune(b)) || b >= utf8.RuneSelf && converted {
			chunk = append(chunk, b)
		} else {
			chunk = fmt.Appendf(chunk, `\0%03o`, b)
		}
	}
	return append(chunks, string(chunk))
}

func (s *shellCommand) typeNext() move {
	line := s.toType[0]
	s.toType, s.taken, s.waitFor = s.toType[1:], false, chunkTaken
	if len(s.toType) == 0 {
		s.waitFor = started
	}
	return typeLine(line)
}

func (s *shellCommand) read(output []byte) bool {
	s.unread = append(s.unread, output...)
	for s.status < 0 && !s.taken {
		before, number, rest, found := cutMarker(s.unread, s.marker+string(s.waitFor), s.waitFor != chunkTaken)
		if s.waitFor == ended {
			s.addOutput(before)
		} else {
			if !kernelMessage.in(s.Text) { // The echo of such a command is no message.
				s.d.kernel.listen(before)
			}
			s.previous = cmp.Or(lines(new(term.Stripper).Append(nil, before)).lastText(), s.previous)
		}
		if s.unread = append(s.unread[:0], rest...); !found {
			break
		}
		switch s.waitFor {
		case chunkTaken:
			s.taken = true
		case started:
			s.waitFor, s.previous = ended, ""
			s.d.kernel.setUptime(number)
		default:
			s.status = number
		}
	}
	return len(output) >= 1<<10 || lines(output).hasText("") || logCommand.in(s.Text) || isBlank(string(output))
}

// cutMarker finds a marker, which may have a number after it. A kernel message may have broken
// into it. If there is none, rest is what may be the start of one.
func cutMarker(data []byte, marker string, withNumber bool) (before []byte, number int, rest []byte, found bool) {
	const longest = 4 << 10
search:
	for start := 0; ; start++ {
		i := bytes.IndexByte(data[start:], marker[0])
		if i < 0 {
			return data, 0, nil, false
		}
		start += i
		matched, number := 0, 0
		for at := start; at < len(data); at++ {
			switch b := data[at]; {
			case at-start > longest:
				continue search
			case matched < len(marker) && b == marker[matched]:
				if matched++; matched == len(marker) && !withNumber {
					return data[:start], 0, data[at+1:], true
				}
			case matched == len(marker) && b >= '0' && b <= '9':
				number = number%1e8*10 + int(b-'0')
			case matched == len(marker) && b == '.':
				return data[:start], number, data[at+1:], true
			case b == '[':
				for at < len(data) && data[at] != '\n' && at-start <= longest {
					at++
				}
			default:
				continue search
			}
		}
		return data[:start], 0, data[start:], false
	}
}

// addOutput undoes the tty's change of LF to CR LF.
func (s *shellCommand) addOutput(p []byte) {
	for line := range bytes.Lines(p) {
		if s.skipLine {
			s.skipLine = line[len(line)-1] != '\n'
			continue
		}
		if s.text = append(s.text, line...); bytes.HasSuffix(s.text, []byte("\r\n")) {
			s.text = append(s.text[:len(s.text)-2], '\n')
		}
		if bytes.HasSuffix(s.text, []byte{'\n'}) && !s.readsLog {
			start := bytes.LastIndexByte(s.text[:len(s.text)-1], '\n') + 1
			s.text = s.text[:start+len(s.d.kernel.withoutLive(s.text[start:]))]
		}
		if tail := max(len(s.text)-32, 0); s.startsJob {
			if at := jobNotice().Find(s.text[tail:]); at != nil {
				s.text = s.text[:tail+at[0]]
			}
		}
	}
}

// unfinished returns the last line of the output, if it is short enough to be a question.
func (s *shellCommand) unfinished() []byte {
	line := s.text[bytes.LastIndexByte(s.text, '\n')+1:]
	if len(line) > maxPromptLength {
		return line[len(line)-1:] // It may be the CR of a CR LF.
	}
	return line
}

func (s *shellCommand) output(all bool) []byte {
	end := len(s.text)
	if !all {
		end -= len(s.unfinished())
	}
	ready := bytes.Clone(s.text[:end])
	s.text = append(s.text[:0], s.text[end:]...)
	if _, last := lines(ready).cutLast(); !isBlank(last) {
		s.previous = last
	}
	return ready
}

func (s *shellCommand) plan() plan {
	question := string(s.unfinished())
	answer := func(wait time.Duration, m move) plan {
		return plan{after: wait, do: func() move {
			s.text, s.skipLine, s.answers = s.text[:len(s.text)-len(question)], true, s.answers+1
			s.gaveSecret = s.gaveSecret || m.tell != 0
			return m
		}}
	}
	which, asked := credentialAsked(s.Text, question)
	reply, wait, allowed := answerFor(question, s.o.Answers)
	switch {
	case s.status >= 0:
		return plan{final: true, do: func() move {
			s.d.ready = afterMarker
			s.d.screen.feed(bytes.TrimLeft(s.unread, "\r\n"))
			return end(statusError(s.Shown, s.status))
		}}
	case s.taken:
		return plan{do: s.typeNext}
	case asked && s.gaveSecret:
		return plan{after: questionWait, do: func() move { return end(errors.New("the enable password was refused")) }}
	case asked:
		return answer(questionWait, move{tell: which})
	case allowed && s.answers < maxAnswers:
		return answer(wait, typeLine(reply))
	}
	return plan{}
}

// statusError returns the error for an exit status, or nil for 0.
func statusError(command string, status int) error {
	if status == 0 {
		return nil
	}
	return Rejected{report.Errorf(report.Status(min(status, 255)), "%s failed: exit status %d", command, status)}
}

func (s *shellCommand) closed() error {
	return fmt.Errorf("the connection closed before %s had finished; %s", s.Shown, s.d.lastSeen(s.previous, string(s.text)))
}

func (s *shellCommand) stalled(limit time.Duration) error {
	seen := s.d.lastSeen(s.previous, string(s.text))
	if s.waitFor != ended {
		return report.Errorf(report.TimedOut, "timed out: %s did not start within %v; %s", s.Shown, limit, seen).
			WithHint("--shell needs a POSIX shell, such as bash, dash, zsh or BusyBox ash.")
	}
	return report.Errorf(report.TimedOut, "timed out: no output for %v after %s; %s", limit, s.Shown, seen).
		WithHint("For a slow command, raise --expect-timeout. For a question, see --answer.")
}
