package shell

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// kind is the sort of shell at the prompt.
type kind uint8

const (
	unknown kind = iota
	posix
	uBoot
)

// isUBoot finds out which shell it is. The worker's loader must not be typed at U-Boot, which would run parts of it.
func (s *Shell) isUBoot() (bool, error) {
	if s.kind != unknown || !text.MayBeBootLoader.In(s.console.Prompt()) {
		return s.kind == uBoot, nil
	}
	s.kind = posix
	process, err := s.askAtPrompt("echo $$") // Only a POSIX shell prints a number.
	if _, notNumber := strconv.Atoi(process); err != nil || notNumber == nil {
		return false, err
	}
	version, err := s.askAtPrompt("version")
	if strings.Contains(version, "U-Boot") {
		s.kind = uBoot
	}
	return s.kind == uBoot, err
}

// askAtPrompt returns the output of a command of ours, without the console's own messages.
func (s *Shell) askAtPrompt(line string) (string, error) {
	var out bytes.Buffer
	err := s.console.RunAtPrompt(Command{Text: " " + line, Shown: strconv.Quote(line), Out: &out}, &text.Rejections{OnlyOwn: true})
	return text.Lines(out.Bytes()).FirstText(), err
}

// runAtUBoot types each line of a command, and asks for its status. A line that does not parse leaves that unchanged.
func (s *Shell) runAtUBoot(c Command) error {
	rules := text.Rejections{OnlyOwn: true, Own: []*regexp.Regexp{regexp.MustCompile(`^syntax error$`)}}
	hasRun := false
	for line := range strings.SplitSeq(c.Text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if err := s.console.RunAtPrompt(Command{Text: line, Shown: c.Shown, Out: c.Out}, &rules); err != nil {
			return err
		}
		hasRun = true
	}
	if !hasRun {
		return nil
	}
	answer, err := s.askAtPrompt("echo $?")
	status, notNumber := strconv.Atoi(answer)
	if err == nil && notNumber != nil {
		err = fmt.Errorf("%s gave no status: this U-Boot answers %.80q to echo $?", c.Shown, answer)
	}
	return cmp.Or(err, statusError(c.Shown, status&0xFF))
}
