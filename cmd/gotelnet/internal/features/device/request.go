package device

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
)

// The classes that only the worker of --shell has.
const (
	wantsRequest class = "a worker with room for a request"
	finished     class = "a worker that has finished"
	working      class = "a worker that is busy"
)

var requestRules = []rule[*request]{
	{anyPhase, finished, atOnce, (*request).finish, done},
	{anyPhase, wantsRequest, atOnce, (*request).sendNext, samePhase},
	{anyPhase, silence, doubt, (*request).poll, samePhase},
	{anyPhase, passwordQuestion, brief, (*request).givePassword, samePhase},
	{anyPhase, allowedLine, atOnce, (*request).answer, samePhase},
	{anyPhase, allowedKey, atOnce, (*request).answer, samePhase},
}

// request is the dialogue for the current Batch of the worker.
type request struct {
	*Device
	Command
	internal bool // The requests are our own, so no program can take a poll for its input.
	mayAsk   bool

	output     []byte // It has not been passed on yet.
	previous   string
	answers    int
	answered   string // noise that is a question, and has been answered
	skipsEcho  bool   // A line end may follow a hidden answer.
	gaveSecret bool
}

// carryOutInternal carries out a Batch that is not the user's command. purpose names it in errors.
func (d *Device) carryOutInternal(purpose string, out io.Writer) error {
	q := &request{Device: d, Command: Command{Shown: purpose, Out: out}, internal: true}
	return q.carryOut()
}

func (q *request) carryOut() error {
	q.screen = screen{inOneRead: true}
	q.shell.runsCommand = !q.internal
	err := converse(q.Device, q, requestRules, replying)
	if q.link.ctx.Err() != nil { // The last write may still be under way.
		return err
	}
	q.showNoise(q.shell.worker.Flush()...)
	q.mayAsk = false
	return cmp.Or(err, q.flush(true))
}

func (q *request) read(p []byte) news {
	w := q.shell.worker
	loading := w.State() == worker.Loading
	got := w.Read(p)
	for _, line := range got.Noise {
		if loading { // The prompt and the echo of our own line are among it.
			q.previous = line
			q.showKernelMessage(line)
		} else if q.answered == "" || !strings.HasPrefix(line, q.answered) {
			q.showNoise(line)
		}
		q.answered = ""
	}
	if q.skipsEcho && len(got.Output) > 0 {
		got.Output, q.skipsEcho = bytes.TrimPrefix(got.Output, []byte{'\n'}), false
	}
	if !q.internal {
		got.Output = q.o.Charset.Decode(got.Output)
	}
	q.output = append(q.output, got.Output...)
	if got.Framed || loading && w.State() != worker.Loading || q.mayAsk && w.Unfinished() != "" && len(got.Noise) == 0 {
		return newText
	}
	return consoleLog
}

// lastLine returns the unfinished line of the output, if it could be a question.
func (q *request) lastLine() []byte {
	if line := q.output[bytes.LastIndexByte(q.output, '\n')+1:]; q.mayAsk && len(line) <= text.MaxLine {
		return line
	}
	return nil
}

func (q *request) flush(bool) error {
	ready := q.output[:len(q.output)-len(q.lastLine())]
	q.output = q.output[len(ready):]
	q.previous = cmp.Or(text.Lines(ready).LastFew().LastText(), q.previous)
	return q.link.write(q.Out, ready)
}

func (*request) mayRunLong() bool { return true }

func (q *request) classify(phase, bool) reading {
	w := q.shell.worker
	line := waitingLine{text: cmp.Or(string(q.lastLine()), strings.TrimPrefix(w.Unfinished(), q.answered))}
	allowed, isAllowed := line.allowedBy(q.o.Answers)
	switch state := w.State(); {
	case state == worker.Finished:
		return line.is(finished, atOnce)
	case state == worker.Sending:
		return line.is(wantsRequest, atOnce)
	case state == worker.Loading:
	case q.internal, w.InDoubt() && !q.mayAsk:
		return line.is(silence, atOnce)
	case privilegeAsked(q.Text, line.text) == passwordQuestion:
		return line.is(passwordQuestion, atOnce)
	case isAllowed && q.answers < maxAnswers:
		return allowed
	}
	return line.is(working, atOnce)
}

func (q *request) finish(reading) error {
	if q.shell.worker.Abandoned {
		return report.Errorf(report.Failed, "%s was not run: the script at the far end has ended", q.Shown).
			WithHint("Empty lines end it, as when someone else presses Enter on the console.")
	}
	return nil
}

func (q *request) sendNext(reading) error {
	text, err := q.shell.worker.Next()
	if err != nil {
		return fmt.Errorf("%s failed: %w", q.Shown, err)
	}
	return q.link.send(keys{text: text, reason: "a request to the worker"})
}

func (q *request) poll(reading) error {
	return q.link.send(keys{text: q.shell.worker.Poll(),
		reason: "a poll, because the worker's answer may have been lost"})
}

// hideQuestion keeps a question that is being answered out of the output and the noise.
func (q *request) hideQuestion() {
	q.answers++
	if question := q.lastLine(); len(question) > 0 {
		q.output = q.output[:len(q.output)-len(question)]
	} else {
		q.answered = q.shell.worker.Unfinished()
	}
}

func (q *request) answer(r reading) error {
	q.hideQuestion()
	return q.link.send(keys{text: r.answer.text + "\n", reason: r.answer.reason})
}

func (q *request) givePassword(reading) error {
	if q.gaveSecret {
		return errors.New("the enable password was refused")
	}
	q.gaveSecret, q.skipsEcho = true, len(q.lastLine()) > 0
	q.hideQuestion()
	return q.sendEnablePassword()
}

func (q *request) lastText() string {
	return q.lastSeen(q.previous + "\n" + cmp.Or(string(q.output), q.shell.worker.Unfinished()))
}

func (q *request) closed() error {
	return report.Errorf(report.Failed, "the connection closed before %s had finished; %s", q.Shown, q.lastText()).
		WithHint(`To end the link on purpose, end the command first: trap '' HUP; (sleep 1; reboot) &`)
}

func (q *request) stalled() error {
	if q.shell.worker.ShellPID == 0 {
		return report.Errorf(report.TimedOut, "timed out: %s did not start within %v; %s", q.Shown,
			q.o.Timeout, q.lastText()).
			WithHint("--shell needs a POSIX shell, such as bash, dash, zsh or BusyBox ash.")
	}
	return report.Errorf(report.TimedOut, "timed out: no output for %v after %s; %s", q.o.Timeout,
		q.Shown, q.lastText()).
		WithHint("For a slow command, raise --expect-timeout. For a question, see --answer.")
}
