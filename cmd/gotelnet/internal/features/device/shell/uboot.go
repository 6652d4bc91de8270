package shell

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

// kind is the sort of shell at the prompt.
type kind uint8

const (
	unknown kind = iota
	posix
	uBoot
)

// AtUBoot reports whether the prompt is U-Boot's.
func (s *Shell) AtUBoot() (bool, error) { return s.identify("the first command") }

// identify finds out whether the shell is U-Boot, by what it answers, since its prompt may be anything. The worker's
// loader must not be typed there, because parts of it would run. purpose names the work in errors.
func (s *Shell) identify(purpose string) (isUBoot bool, err error) {
	if s.kind != unknown {
		return s.kind == uBoot, nil
	}
	s.console.Hide(true)
	defer s.console.Hide(false)
	answer, err := s.askHidden("echo $$", purpose)
	if err == nil && !showsProcess(answer) {
		answer, err = s.askHidden("version", purpose)
		isUBoot = strings.Contains(answer, "U-Boot")
	}
	switch {
	case err != nil && report.Of(err).Status == report.TimedOut:
		return false, report.Errorf(report.TimedOut, "timed out: %s did not start within %v", purpose, s.o.Timeout).WithHint(needsShell)
	case err != nil:
		return false, err
	case isUBoot:
		s.kind = uBoot
	default:
		s.kind = posix
	}
	return isUBoot, nil
}

// askHidden is askAtPrompt while the console is hidden. People still get the kernel's messages.
func (s *Shell) askHidden(line, purpose string) (string, error) {
	answer, err := s.askAtPrompt(line, purpose)
	for line := range strings.Lines(answer) {
		if text.KernelMessage.In(line) {
			s.ShowKernelMessage(line)
			s.console.Tell([]byte(s.o.Mask(line)))
		}
	}
	return answer, err
}

// askAtPrompt returns the output of a command of ours.
func (s *Shell) askAtPrompt(line, purpose string) (string, error) {
	var out firstBytes
	err := s.console.RunAtPrompt(Command{Text: " " + line, Shown: purpose, Out: &out}, &text.Rejections{OnlyOwn: true})
	return string(out), err
}

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	const most = 16 << 10
	*b = append(*b, p[:min(len(p), most-len(*b))]...)
	return len(p), nil
}

// showsProcess reports whether the answer to echo $$ has a line that is only a number, as that of a POSIX shell has.
func showsProcess(answer string) bool {
	for line := range strings.Lines(answer) {
		if _, err := strconv.Atoi(strings.TrimSpace(line)); err == nil {
			return true
		}
	}
	return false
}

// runAtUBoot types each line of a command, and asks for its status. A line that does not parse leaves that unchanged.
func (s *Shell) runAtUBoot(c Command) error {
	rules := text.Rejections{OnlyOwn: true, Own: []*regexp.Regexp{regexp.MustCompile(`^syntax error$`)}}
	isEmpty := func(line string) bool { return text.IsBlank(line) || strings.TrimSpace(line)[0] == '#' }
	lines := strings.Split(c.Text, "\n")
	hasRun := false
	for i, line := range lines {
		if isEmpty(line) {
			continue
		}
		isLast := !slices.ContainsFunc(lines[i+1:], func(line string) bool { return !isEmpty(line) })
		if c.Reboots && isLast {
			return s.leaveUBoot(strings.TrimSpace(line), c.Shown)
		}
		prompt := s.console.Prompt()
		if err := s.console.RunAtPrompt(Command{Text: strings.TrimSpace(line), Shown: c.Shown, Out: c.Out}, &rules); err != nil {
			s.kind = unknown
			return err
		}
		hasRun = true
		if !isLast && s.console.Prompt() != prompt { // The line has started something else, which gets the rest.
			s.kind, c.Text = unknown, strings.Join(lines[i+1:], "\n")
			return s.Run(c)
		}
	}
	if !hasRun {
		return nil
	}
	return s.statusAtUBoot(c.Shown)
}

// statusAtUBoot returns the result of the last command. That may have booted a system with the very same
// prompt, so the same question also shows who answers.
func (s *Shell) statusAtUBoot(command string) error {
	answer, err := s.askAtPrompt("echo $?; echo $$", command)
	if err != nil {
		return err
	}
	first := text.Lines(answer).FirstText()
	status, notNumber := strconv.Atoi(first)
	if notNumber != nil {
		return fmt.Errorf("%s gave no status: this U-Boot answers %.80q to echo $?", command, first)
	}
	_, rest, _ := strings.Cut(answer, first+"\n")
	if showsProcess(rest) {
		s.kind = posix
		return nil // That status is the new shell's own.
	}
	return statusError(command, status&0xFF)
}

// leaveUBoot types a line that is meant to start another system, and watches until U-Boot has gone.
func (s *Shell) leaveUBoot(line, command string) error {
	s.console.Hide(true)
	s.console.ExpectReboot(Reboot{Command: command, Declared: true})
	if err := s.console.Type(line, true, "the user's command"); err != nil {
		return err
	}
	s.watcher = watcher{}
	for s.console.Alive(); ; s.console.Alive() {
		seen := s.watcher.sign()
		quiet := seen.patience(true)
		isBack := plain(s.watcher.line) == s.console.Prompt() && !s.watcher.boot.Certain()
		if isBack {
			quiet = Long
		}
		var output []byte
		var err error
		if quiet != AtOnce {
			output, err = s.console.Await(quiet)
		}
		switch {
		case len(output) > 0:
			s.watchBoot(output)
			continue
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, ErrTimeUp):
			err = NotBack(command, text.LastSeen(s.o.Mask(plain(s.watcher.line))))
		case err == nil && !isBack:
			s.kind = unknown
			s.console.Restarted(s.watcher.line, s.watcher.boot.Hinted())
			return nil
		}
		s.console.CancelReboot()
		s.console.Tell([]byte(s.watcher.line))
		s.console.Hide(false)
		if err != nil {
			return err
		}
		return cmp.Or[error](s.statusAtUBoot(command), text.Rejected{Err: fmt.Errorf("%s failed: U-Boot's prompt has come back", command)})
	}
}

// watchBoot takes the output of a boot that no worker frames.
func (s *Shell) watchBoot(output []byte) {
	finished := s.watcher.line + string(output[:bytes.LastIndexByte(output, '\n')+1])
	s.watcher.read(output, false)
	for line := range strings.Lines(finished) {
		if strings.HasSuffix(line, "\n") {
			s.console.ShowBoot(plain(line))
		}
	}
}
