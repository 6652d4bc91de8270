package device

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
)

// shell is what is known of a POSIX shell at the far end. Package worker says how commands run in it.
type shell struct {
	worker *worker.Worker
	// runsCommand is set if the worker's last request was the user's.
	runsCommand bool
	nested      int // how many shells our own su commands have started
	// skip is how many of the next commands have already run, as lines of a longer one.
	skip int
	// endedBy is the command that has ended the worker, and with it the folder and variables of the run.
	endedBy string
}

// joinLines makes a command of all the lines that belong to its first.
func (s *shell) joinLines(c *Command) error {
	count := len(c.Source)
	if count == 0 {
		return nil
	}
	if c.Whole == "" {
		var err error
		if count, err = worker.FirstCommand(c.Source); err != nil {
			return fmt.Errorf("cannot tell where %s ends: %w", c.Shown, err)
		}
	}
	c.Text = cmp.Or(c.Whole, strings.Join(c.Source[:count], "\n"))
	s.skip = len(slices.DeleteFunc(slices.Clone(c.Source[1:count]), text.IsBlank))
	if s.skip > 0 {
		c.Shown += "..."
	}
	return nil
}

func (d *Device) runInShell(c Command) error {
	if err := d.shell.joinLines(&c); err != nil {
		return err
	}
	isOneLine := d.shell.skip == 0
	if isOneLine && (text.LogoutCommand.In(c.Text) || text.OpensShell.In(c.Text)) {
		return d.changeShell(c)
	}
	if err := d.startWorker(c.Shown); err != nil {
		return err
	}
	w := d.shell.worker
	readsStdin := text.EnableCommand.In(c.Text) || len(d.o.Answers) > 0
	readsTerminal := text.SudoCommand.In(c.Text)
	q := &request{Device: d, Command: c, mayAsk: readsStdin || readsTerminal}
	w.Begin(worker.Command(string(d.o.Charset.Encode([]byte(c.Text))), readsStdin))
	if err := q.carryOut(); err != nil {
		return err
	}
	if w.Gone && w.Status == 0 {
		d.shell.endedBy = c.Shown
	}
	switch {
	case w.Damaged():
		return Rejected{fmt.Errorf("%s failed: %w", c.Shown, worker.ErrDamaged)}
	case w.Status == worker.StrayBreak:
		return Rejected{fmt.Errorf("%s failed: a break or continue outside a loop has cut it short", c.Shown)}
	}
	return statusError(c.Shown, w.Status)
}

// exitStatus returns the error for a shell's exit command. "exit 3" has status 3.
func exitStatus(c Command) error {
	words := strings.Fields(c.Text)
	status, _ := strconv.Atoi(words[len(words)-1]) // With no number it is 0.
	return statusError(c.Shown, status%256)
}

// statusError returns the error for an exit status, or nil for 0.
func statusError(command string, status int) error {
	if status == 0 {
		return nil
	}
	return Rejected{report.Errorf(report.Status(min(status, 255)), "%s failed: exit status %d", command, status)}
}

// startWorker loads the worker, unless it is running. purpose names the work in errors.
func (d *Device) startWorker(purpose string) error {
	if w := d.shell.worker; w != nil && !w.Gone {
		return nil
	}
	if d.shell.endedBy != "" {
		return fmt.Errorf("%s was not run, because %s has ended the shell", purpose, d.shell.endedBy)
	}
	if err := d.returnToPrompt(purpose); err != nil {
		return err
	}
	d.shell.worker = worker.New()
	d.setCancel(d.leaveShell)
	loader := keys{text: d.shell.worker.Loader(), enter: true, reason: "the line that loads the worker"}
	if err := d.link.send(loader); err != nil {
		return err
	}
	if err := d.carryOutInternal(purpose, io.Discard); err != nil {
		return err
	}
	if d.shell.worker.LosesNUL() {
		d.o.Warn("any NUL bytes in the output will be lost; this shell needs dd, and one of base64, od and hexdump")
	}
	return nil
}

// changeShell types su or exit at the prompt itself, where they can take effect. Nothing frames what
// follows there, so it counts as the console's own text.
func (d *Device) changeShell(c Command) error {
	c.Text = strings.TrimSpace(c.Text)
	c.Out = noiseWriter{d}
	if text.LogoutCommand.In(c.Text) {
		d.shell.nested = max(d.shell.nested-1, 0)
		if err := d.returnToPrompt(c.Shown); err != nil {
			return err
		}
		defer d.leaveSuShellsAtEnd()
		return cmp.Or(d.run(c), exitStatus(c))
	}
	if err := d.startWorker(c.Shown); err != nil {
		return err
	}
	before := d.shell.worker.ShellPID
	if err := d.returnToPrompt(c.Shown); err != nil {
		return err
	}
	if err := d.run(c); err != nil {
		return err
	}
	if err := d.startWorker(c.Shown); err != nil {
		return err
	}
	if w := d.shell.worker; w.ShellPID == before {
		return statusError(c.Shown, w.Status)
	}
	d.shell.nested++
	return nil
}

func (d *Device) leaveSuShellsAtEnd() {
	if d.ready && d.shell.nested > 0 {
		d.setCancel(d.leaveShell)
	}
}

// returnToPrompt ends the worker, if there is one. The shell then goes to the worker's folder.
func (d *Device) returnToPrompt(purpose string) error {
	w := d.shell.worker
	if w == nil {
		return nil
	}
	var folder string
	if !w.Gone && w.State() == worker.Finished {
		err := d.withWorker(purpose, func(c worker.Remote) (err error) {
			folder, err = c.Folder()
			return err
		})
		if err != nil {
			return err
		}
	}
	d.endWorker()
	d.ready = false
	if err := d.reachPrompt(false); err != nil || folder == "" {
		return err
	}
	return d.changeFolder(purpose, folder)
}

// changeFolder types cd at the prompt. The user's rules for rejections do not count for it.
// Its error is never Rejected, because --keep-going would then run commands in the wrong folder.
func (d *Device) changeFolder(purpose, folder string) error {
	line, err := worker.ChangeFolder(folder)
	if err != nil {
		return fmt.Errorf("%s failed: %w", purpose, err)
	}
	rules := text.Rejections{OnlyOwn: true, Own: []*regexp.Regexp{regexp.MustCompile("^" + worker.NoFolder + "$")}}
	err = d.run(Command{Text: line, Shown: "cd", Out: io.Discard, rules: &rules})
	if errors.As(err, new(Rejected)) {
		return fmt.Errorf("%s failed: the shell cannot go back to the folder %.200q", purpose, folder)
	}
	return err
}

// endWorker interrupts what the worker is running, and ends it. It reports whether that is confirmed.
func (d *Device) endWorker() (ended bool) {
	w := d.shell.worker
	d.shell.worker = nil
	d.setCancel(nil)
	idle := func() bool { return w.State() == worker.Finished }
	try := func(k keys, until func() bool) {
		deadline := time.Now().Add(doubt.on(d.link.roundTrip))
		for err := d.link.send(k); err == nil && !until() && time.Now().Before(deadline); {
			var output []byte
			output, err = d.link.take(time.Until(deadline))
			afterCommand := idle() // Any output is then from a trap or a background job.
			got := w.Read(output)
			d.showNoise(got.Noise...)
			if afterCommand {
				d.showNoise(strings.FieldsFunc(string(got.Output), func(r rune) bool { return r == '\n' })...)
			}
		}
	}
	if w.State() == worker.Loading { // The far end may be no shell at all.
		_ = d.link.send(interrupt) // The failure that led here is the one to report.
		return false
	}
	quit := keys{text: worker.Quit, reason: "the line that ends the worker"}
	if !d.shell.runsCommand { // Our own requests end by themselves. The worker then removes a half-copied file.
		try(quit, func() bool { return w.Gone })
	}
	for _, k := range []keys{interrupt, {text: "\x1c", reason: `Ctrl-\, because Ctrl-C has not stopped our command`}} {
		if !idle() {
			try(k, idle)
		}
	}
	if !w.Gone {
		try(quit, func() bool { return w.Gone })
	}
	return d.link.send(quit) == nil && w.Gone
}

// leaveShell ends the worker, and the shells that our own commands have started.
func (d *Device) leaveShell() {
	if d.shell.worker != nil && !d.endWorker() {
		return
	}
	for ; d.shell.nested > 0 && d.awaitPrompt(); d.shell.nested-- {
		d.screen = screen{}
		_ = d.link.send(keys{text: " exit", enter: true, reason: "exit, to end the shell of our own su"})
	}
}

// HoldsShell reports whether keys would go to the worker of --shell, and not to a prompt.
func (d *Device) HoldsShell() bool { return d.shell.worker != nil }

// ReleaseShell returns the work of getting from there to the prompt, for someone else to type at.
func (d *Device) ReleaseShell() func(context.Context) error {
	return d.task(d.o, func() error { return d.returnToPrompt("the return to the prompt") })
}

func (d *Device) showNoise(lines ...string) {
	for _, line := range lines {
		d.o.Warn("console: " + d.withoutSecrets(line))
	}
}

// noiseWriter shows lines as noise. It leaves out the "exit" or "logout" with which a shell ends.
type noiseWriter struct{ device *Device }

func (w noiseWriter) Write(p []byte) (int, error) {
	for line := range strings.Lines(string(p)) {
		if line = strings.TrimSpace(line); line != "" && line != "exit" && line != "logout" {
			w.device.showNoise(line)
		}
	}
	return len(p), nil
}

// showKernelMessage picks such a message out of a line that may also hold a prompt or an echo.
func (d *Device) showKernelMessage(line string) {
	if at := text.KernelMessage.Find(line); at != nil {
		d.showNoise(strings.TrimRight(line[at[0]:], "\r\n"))
	}
}
