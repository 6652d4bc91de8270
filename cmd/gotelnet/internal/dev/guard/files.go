//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"gotelnet/cmd/gotelnet/internal/dev/rig"

	"github.com/creack/pty"
)

// Files in version 1 of each format. A new version gets new samples beside these.
const (
	telnetrcV1 = "# mine\r\nDEFAULT environ define SITE lab #2\r\n\tset term vt100\r\nother\r\n send ip\r\n"
	configV1   = `default
    set location Room #5, Bob's
    set ttyloc-line 7
    sett x
CORE*
    set display far:1
    tog crlf
core1 set host 127.0.0.1
    set port PORT
    set user "ann b"
    send ayt
    writeln $ \${x} #1
core2
    set tls yes please
`
	scriptV1 = `# log in
set expect-t 5
set enter cr
exp "login: "
writeln ${SECRET}
expect -r '^r\d+[>#]'
write "\e[A\x00\101é\t"
sle 1ms
set log log
send nop
writeln done # still text
`
	historyV1 = "status\nset location Attic é\n"
	logV1     = "[2026-12-21T09:30:00.000+01:00] old\r\n"
)

func (s scene) compare(release, now build) []string {
	was, is := s.play(release), s.play(now)
	if !strings.Contains(was.wire, s.lastOutput) {
		return []string{fmt.Sprintf("the release did not play the scene out: %#v", was)}
	}
	stamp := regexp.MustCompile(`\d`)
	for _, r := range []*result{&was, &is} {
		r.output, r.log = "", stamp.ReplaceAllString(r.log, "0")
	}
	if was != is {
		return []string{fmt.Sprintf("it gave %#v, and now gives %#v", was, is)}
	}
	return nil
}

func compareConfig(release, now build) []string {
	ask := rig.Telnet("DO SEND-LOCATION")
	for _, option := range []string{"TTYLOC", "XDISPLOC", "TERMINAL-TYPE", "NEW-ENVIRON"} {
		ask += rig.Telnet("DO " + option + ", SB " + option + " SEND SE")
	}
	s := scene{args: "Core1", files: map[string]string{".telnetrc": telnetrcV1, ".config/gotelnet/config": configV1}, lastOutput: "#1\r\n"}
	commands := s
	commands.args = "--linger 0 Core1"
	// The answers and the file's commands would race, so each has a run of its own.
	s.files = map[string]string{".telnetrc": telnetrcV1, ".config/gotelnet/config": strings.NewReplacer("send ayt", "", "writeln", "#").Replace(configV1)}
	s.greeting, s.lastOutput = ask+"\xff\xfd\x06", "\xff\xfb\x06"
	return append(commands.compare(release, now), s.compare(release, now)...)
}

func compareScript(release, now build) []string {
	return scene{
		args: "--script s 127.0.0.1 PORT", files: map[string]string{"s": scriptV1},
		greeting: "login: \r\nr1#", lastOutput: "still text\r",
	}.compare(release, now)
}

func compareLog(release, now build) (breaks []string) {
	for _, flags := range []string{"", "--log-timestamps", "--log-plain", "--log-plain --log-timestamps"} {
		breaks = append(breaks, scene{
			args: "--log log 127.0.0.1 PORT " + flags, files: map[string]string{"log": logV1},
			greeting: "\x1b[1mone\x1b[m\ttwo\r\n\r\nthree\r\n\xff\xfd\x06", lastOutput: "\xff\xfb\x06",
		}.compare(release, now)...)
	}
	return breaks
}

// compareHistory recalls the last line of a history file, on a terminal.
func compareHistory(release, now build) []string {
	const file = ".local/state/gotelnet/history"
	recall := func(b build, history string) string {
		cmd := scene{files: map[string]string{file: history}}.command(b, "")
		terminal := must(pty.Start(cmd))
		defer func() { _ = terminal.Close() }()
		screen := bufio.NewReader(terminal)
		must(screen.ReadString('>'))
		must(terminal.WriteString("\x1b[A\rquit\r"))
		shown, _ := io.ReadAll(screen) // it ends in EIO
		_ = cmd.Wait()
		return fmt.Sprint(captures(`(location is .*)`, string(shown)), string(must(os.ReadFile(filepath.Join(cmd.Dir, file)))))
	}
	return inParallel(savings, func(s saving) string {
		if was, is := recall(release, s.of(historyV1)), recall(now, s.of(historyV1)); was != is {
			return fmt.Sprintf("%s, it gave %q, and now gives %q", s.name, was, is)
		}
		return ""
	})
}
