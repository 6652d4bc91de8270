package shell

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
)

// maxLoads is how often the worker's script is sent over a noisy line.
const maxLoads = 5

const (
	toolsForNUL = "this shell needs dd, and one of base64, od and hexdump"
	needsShell  = "--shell needs a POSIX shell, such as bash, dash, zsh or BusyBox ash."
	stdinHint   = "Piped input is not passed on, so a command that reads it fails. Send data with --put, or add </dev/null."
)

// Shell is a POSIX shell at the far end. One goroutine at a time may use it.
type Shell struct {
	console Console
	o       Options
	busy    atomic.Bool

	kind    kind
	worker  *worker.Worker
	watcher watcher
	// bootID is that of the system that the worker runs on. It is asked for before the first reboot.
	bootID string
	// goesDown is set once a command has begun a reboot.
	goesDown bool
	// runsCommand is set if the worker's last request was the user's.
	runsCommand bool
	nested      int // how many shells our own su commands have started
	// endedBy is the command that has ended the worker, and with it the folder and variables of the run.
	endedBy string
}

// Use gives the console and the options for the next work.
func (s *Shell) Use(console Console, o Options) { s.console, s.o = console, o }

// Forget starts afresh, because someone else has had the console.
func (s *Shell) Forget() {
	s.kind, s.worker, s.nested, s.endedBy = unknown, nil, 0, ""
	s.busy.Store(false)
}

// Busy reports whether Leave may have something to do. Any goroutine may call it.
func (s *Shell) Busy() bool { return s.busy.Load() }

// HasWorker reports whether keys would go to the worker, and not to a prompt.
func (s *Shell) HasWorker() bool { return s.worker != nil }

// Run runs one of the user's commands.
func (s *Shell) Run(c Command) error {
	if atUBoot, err := s.identify(c.Shown); err != nil {
		return err
	} else if atUBoot {
		return s.runAtUBoot(c)
	}
	isOneLine := !strings.Contains(strings.TrimSpace(c.Text), "\n")
	if isOneLine && !c.Reboots && (text.LogoutCommand.In(c.Text) || text.OpensShell.In(c.Text)) {
		return s.changeShell(c)
	}
	if err := s.startWorker(c.Shown); err != nil {
		return err
	}
	return s.runInWorker(c)
}

func (s *Shell) runInWorker(c Command) error {
	w := s.worker
	if c.Exact && w.LosesNUL() {
		return fmt.Errorf("%s was not run, because the file would lack any NUL bytes of its output; %s", c.Shown, toolsForNUL)
	}
	code, mayReboot := worker.Announced(c.Text)
	if mayReboot || c.Reboots {
		if err := s.prepareReboot(c.Shown); err != nil {
			return err
		}
	}
	stdin := s.stdinFor(c.Text)
	q := &request{shell: s, command: c, mayAsk: stdin == worker.Console || text.SudoCommand.In(c.Text)}
	w.Begin(worker.Command(string(s.o.Charset.Encode([]byte(code))), stdin))
	s.console.Tell([]byte("$ " + s.o.Mask(c.Text) + "\n"))
	err := q.carryOut()
	if q.awaitsReboot {
		return s.afterReboot(c, err)
	} else if err != nil {
		return err
	}
	if w.Status != 0 {
		s.console.Tell(fmt.Appendf(nil, "# exit status %d\n", w.Status))
	}
	if w.Gone && w.Status == 0 {
		s.endedBy = c.Shown
	}
	if w.Damaged() {
		return text.Rejected{Err: fmt.Errorf("%s failed: %w", c.Shown, worker.ErrDamaged)}
	}
	return cmp.Or(s.commandError(c, w.Status), q.cannotWrite)
}

// commandError is statusError for a command that the worker has run, and that may have failed for want of input.
func (s *Shell) commandError(c Command, status int) error {
	if status != 0 && s.stdinFor(c.Text) == worker.Unreadable {
		return text.Rejected{Err: exitStatus(c.Shown, status).WithHint(stdinHint)}
	}
	return statusError(c.Shown, status)
}

func (s *Shell) stdinFor(code string) worker.Stdin {
	switch {
	case text.EnableCommand.In(code) || len(s.o.Answers) > 0:
		return worker.Console
	case s.o.InputWaits:
		return worker.Unreadable
	}
	return worker.Empty
}

func exitStatus(command string, status int) *report.Error {
	return report.Errorf(report.Status(min(status, 255)), "%s failed: exit status %d", command, status)
}

// statusError returns the error for an exit status, or nil for 0.
func statusError(command string, status int) error {
	if status == 0 {
		return nil
	}
	return text.Rejected{Err: exitStatus(command, status)}
}

// Copy runs requests that are not the user's commands, such as those of a copy. If one fails and the
// link is still usable, the error is Rejected.
func (s *Shell) Copy(purpose string, work func(worker.Remote) error) error {
	if err := s.startWorker(purpose); err != nil {
		return err
	}
	var broken error
	err := work(worker.Remote{Worker: s.worker, Now: time.Now, Exchange: func(b worker.Batch, out io.Writer) error {
		s.worker.Begin(b)
		broken = s.carryOutInternal(purpose, out)
		return broken
	}})
	if err == nil || broken != nil {
		return broken
	}
	return text.Rejected{Err: fmt.Errorf("%s failed: %w", purpose, err)}
}

// startWorker loads the worker, unless it is running. purpose names the work in errors.
func (s *Shell) startWorker(purpose string) error {
	if s.worker != nil && s.worker.HasQuit {
		return abandoned(purpose)
	}
	if s.worker != nil && !s.worker.Gone {
		return nil
	}
	if s.endedBy != "" {
		return fmt.Errorf("%s was not run, because %s has ended the shell", purpose, s.endedBy)
	}
	if atUBoot, err := s.identify(purpose); err != nil {
		return err
	} else if atUBoot {
		return fmt.Errorf("%s failed: that needs a POSIX shell, and this is U-Boot", purpose)
	}
	if err := s.ReturnToPrompt(purpose); err != nil {
		return err
	}
	if err := s.loadWorker(purpose); err != nil {
		return err
	}
	if s.worker.LosesNUL() {
		s.o.Warn("any NUL bytes in the output will be lost; " + toolsForNUL)
	}
	return nil
}

// loadWorker types the worker in at the prompt, and does so again if noise has damaged it.
func (s *Shell) loadWorker(purpose string) error {
	for try := 1; s.worker == nil; try++ {
		s.kind, s.worker, s.watcher, s.goesDown = posix, worker.New(), watcher{}, false
		s.busy.Store(true)
		s.console.Hide(true)
		s.console.Tell([]byte("\n")) // It ends the line of the prompt.
		if err := s.console.Type(s.worker.Loader(), true, "the line that loads the worker"); err != nil {
			return err
		}
		if err := s.carryOutInternal(purpose, io.Discard); err != nil {
			return err
		}
		failure := s.worker.Failure
		if failure == nil {
			break
		}
		s.worker = nil
		s.console.Hide(false)
		if !errors.Is(failure, worker.ErrLoadDamaged) || try == maxLoads {
			return fmt.Errorf("%s was not run: %w", purpose, failure)
		}
		if err := s.console.ReachPrompt(); err != nil {
			return err
		}
	}
	return nil
}

// changeShell types su or exit at the prompt itself, where they can take effect. Nothing frames what
// follows there, so it counts as the console's own text.
func (s *Shell) changeShell(c Command) error {
	c.Text, c.Out = strings.TrimSpace(c.Text), noiseWriter{s}
	if text.LogoutCommand.In(c.Text) {
		s.nested = max(s.nested-1, 0)
		if err := s.ReturnToPrompt(c.Shown); err != nil {
			return err
		}
		words := strings.Fields(c.Text)
		status, _ := strconv.Atoi(words[len(words)-1]) // With no number it is 0.
		return cmp.Or(s.console.RunAtPrompt(c, nil), statusError(c.Shown, status%256))
	}
	if err := s.startWorker(c.Shown); err != nil {
		return err
	}
	before := s.worker.ShellPID
	if err := s.ReturnToPrompt(c.Shown); err != nil {
		return err
	}
	if err := s.console.RunAtPrompt(c, nil); err != nil {
		return err
	}
	if err := s.startWorker(c.Shown); err != nil {
		return err
	}
	if s.worker.ShellPID == before {
		return statusError(c.Shown, s.worker.Status)
	}
	s.nested++
	return nil
}

// ReturnToPrompt ends the worker, if there is one. The shell then goes to the worker's folder.
func (s *Shell) ReturnToPrompt(purpose string) error {
	if s.worker == nil {
		return nil
	}
	var folder string
	if !s.worker.Gone && s.worker.State() == worker.Finished {
		err := s.Copy(purpose, func(c worker.Remote) (err error) {
			folder, err = c.Folder()
			return err
		})
		if err != nil {
			return err
		}
	}
	s.endWorker()
	if err := s.console.ReachPrompt(); err != nil || folder == "" {
		return err
	}
	return s.changeFolder(purpose, folder)
}

// changeFolder types cd at the prompt. The user's rules for rejections do not count for it.
// Its error is never Rejected, because --keep-going would then run commands in the wrong folder.
func (s *Shell) changeFolder(purpose, folder string) error {
	line, err := worker.ChangeFolder(folder)
	if err != nil {
		return fmt.Errorf("%s failed: %w", purpose, err)
	}
	rules := text.Rejections{OnlyOwn: true, Own: []*regexp.Regexp{regexp.MustCompile("^" + worker.NoFolder + "$")}}
	err = s.console.RunAtPrompt(Command{Text: line, Shown: "cd", Out: io.Discard}, &rules)
	if errors.As(err, new(text.Rejected)) {
		return fmt.Errorf("%s failed: the shell cannot go back to the folder %.200q", purpose, folder)
	}
	return err
}

// Leave ends the worker, and the shells that our own commands have started.
func (s *Shell) Leave() {
	if s.worker != nil && !s.endWorker() {
		return
	}
	for ; s.nested > 0 && s.console.AwaitPrompt(); s.nested-- {
		_ = s.console.Type(" exit", true, "exit, to end the shell of our own su") // The run is over either way.
	}
}

func (s *Shell) showNoise(lines ...string) {
	for _, line := range lines {
		s.o.Warn("console: " + s.o.Mask(line))
		if s.worker != nil {
			s.console.Tell([]byte(s.o.Mask(line) + "\n"))
		}
	}
}

// noiseWriter shows lines as noise. It leaves out the "exit" or "logout" with which a shell ends.
type noiseWriter struct{ shell *Shell }

func (w noiseWriter) Write(p []byte) (int, error) {
	for line := range strings.Lines(string(p)) {
		if line = strings.TrimSpace(line); line != "" && line != "exit" && line != "logout" {
			w.shell.showNoise(line)
		}
	}
	return len(p), nil
}

// ShowKernelMessage picks such a message out of a line that may also hold a prompt or an echo.
func (s *Shell) ShowKernelMessage(line string) {
	if at := text.KernelMessage.Find(line); at != nil {
		s.showNoise(strings.TrimRight(line[at[0]:], "\r\n"))
	}
}
