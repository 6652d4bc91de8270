package shell

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/report"
)

// drainTime is how long a command may go on once nothing reads its output.
const drainTime = 5 * time.Second

// need is what a request calls for next.
type need string

const (
	toFinish       need = "to finish"
	toSend         need = "to send"
	toPoll         need = "to poll"
	toAnswer       need = "to answer"
	toReply        need = "to reply as a terminal"
	toGivePassword need = "to give the password"
	toWait         need = "to wait"
	toGiveUp       need = "to give up, because the worker has gone"
)

// request is the dialogue for the current Batch of the worker.
type request struct {
	shell    *Shell
	command  Command
	internal bool // The requests are our own, so no program can take a poll for its input.
	mayAsk   bool

	// awaitsReboot is set while the system is expected to go down.
	awaitsReboot bool
	strongest    sign // the strongest sign of a restart since the last frame

	// cannotWrite is the failure of the command's reader. The command then gets until drainLimit to finish.
	cannotWrite error
	drainLimit  time.Time
	midLine     bool // The output so far ends in the middle of a line.

	// output has not been passed on yet.
	output     []byte
	previous   string
	answers    int
	answered   string // noise that is a question, and has been answered
	skipsEcho  bool   // A line end may follow a hidden answer.
	gaveSecret bool
}

// carryOutInternal carries out a Batch that is not the user's command. purpose names it in errors.
func (s *Shell) carryOutInternal(purpose string, out io.Writer) error {
	q := &request{shell: s, command: Command{Shown: purpose, Out: out}, internal: true}
	return q.carryOut()
}

func (q *request) carryOut() error {
	q.shell.runsCommand = !q.internal
	q.shell.console.Alive()
	err := q.converse()
	q.showNoise(q.shell.worker.Flush()...)
	q.followReboot(false) // The word may have been among what was held back.
	q.mayAsk = false
	err = cmp.Or(err, q.flush())
	if q.midLine {
		q.shell.console.Tell([]byte("\n"))
	}
	return err
}

func (q *request) converse() error {
	for {
		if err := q.flush(); err != nil {
			return err
		}
		next, quiet := q.next()
		output, err := q.shell.console.Await(quiet)
		switch {
		case len(output) > 0:
			if q.read(output) {
				q.shell.console.Alive()
			}
			continue
		case next == toFinish:
			return q.finish()
		case next == toGiveUp:
			return q.restarted()
		case errors.Is(err, ErrTimeUp):
			return q.stalled()
		case errors.Is(err, io.EOF):
			return q.closed()
		case err == nil:
			err = q.act(next)
		}
		if err != nil {
			return err
		}
	}
}

// read takes output, and reports whether it shows that the work is going on.
func (q *request) read(p []byte) (alive bool) {
	w := q.shell.worker
	loading := w.State() == worker.Loading
	got := w.Read(p)
	q.shell.watcher.read(p, got.Framed)
	q.followReboot(got.Framed)
	for _, line := range got.Noise {
		if loading { // The prompt and the echo of our own line are among it.
			q.previous = line
			q.shell.ShowKernelMessage(line)
		} else if q.answered == "" || !strings.HasPrefix(line, q.answered) {
			q.showNoise(line)
		}
		q.answered = ""
	}
	if q.skipsEcho && len(got.Output) > 0 {
		got.Output, q.skipsEcho = bytes.TrimPrefix(got.Output, []byte{'\n'}), false
	}
	if !q.internal {
		got.Output = q.shell.o.Charset.Decode(got.Output)
	}
	q.output = append(q.output, got.Output...)
	justLoaded := loading && w.State() != worker.Loading
	mayBeAsking := q.mayAsk && w.Unfinished() != "" && len(got.Noise) == 0
	seen := q.shell.watcher.sign()
	isNewSign := seen >= newPrompt && seen > q.strongest
	if got.Framed || isNewSign {
		q.strongest = seen
	}
	return got.Framed || justLoaded || mayBeAsking || isNewSign
}

func (q *request) showNoise(lines ...string) {
	for _, line := range lines {
		if q.awaitsReboot || q.shell.watcher.boot.Certain() {
			q.shell.console.ShowBoot(plain(line))
		} else {
			q.shell.showNoise(line)
		}
	}
}

// lastLine returns the unfinished line of the output, if it could be a question.
func (q *request) lastLine() []byte {
	if line := q.output[bytes.LastIndexByte(q.output, '\n')+1:]; q.mayAsk && len(line) <= text.MaxLine {
		return line
	}
	return nil
}

// question returns the line at which the command may be waiting.
func (q *request) question() string {
	return cmp.Or(string(q.lastLine()), strings.TrimPrefix(q.shell.worker.Unfinished(), q.answered))
}

// terminalReply returns the answer to a query that a program such as resize has written to the console, or "".
func (q *request) terminalReply() string {
	asked := strings.TrimPrefix(q.shell.worker.Unfinished(), q.answered)
	if !strings.Contains(asked, "\x1b") {
		return ""
	}
	return q.shell.console.TerminalReply(asked)
}

func (q *request) flush() error {
	ready := q.output[:len(q.output)-len(q.lastLine())]
	q.output = q.output[len(ready):]
	q.previous = cmp.Or(text.Lines(ready).LastFew().LastText(), q.previous)
	if _, isNoise := q.command.Out.(noiseWriter); len(ready) > 0 && !q.internal && !isNoise {
		q.shell.console.Tell(ready)
		q.midLine = ready[len(ready)-1] != '\n'
	}
	if q.cannotWrite != nil {
		if time.Now().After(q.drainLimit) && q.shell.worker.State() != worker.Finished {
			return fmt.Errorf("%s was stopped, because nothing reads its output", q.command.Shown)
		}
		return nil
	}
	err := q.shell.console.Write(q.command.Out, ready)
	if errors.As(err, new(*client.OutputError)) {
		q.cannotWrite, q.drainLimit = err, time.Now().Add(drainTime)
		return nil
	}
	return err
}

// next says what to do, once the far end has been quiet for long enough.
func (q *request) next() (need, Quiet) {
	w, line := q.shell.worker, q.question()
	_, hasAnswer := text.AnswerFor(line, q.shell.o.Answers)
	switch state, seen := w.State(), q.shell.watcher.sign(); {
	case state == worker.Finished:
		return toFinish, AtOnce
	case seen >= booting, seen == newPrompt && !hasAnswer, seen == weakSign && q.awaitsReboot && !q.mayAsk:
		return toGiveUp, seen.patience(q.awaitsReboot)
	case state == worker.Sending:
		return toSend, AtOnce
	case state == worker.Loading:
	case w.MayType() && !q.awaitsReboot && (q.internal || w.InDoubt() && !q.mayAsk):
		if q.shell.watcher.boot.Hinted() { // A countdown may follow.
			return toPoll, VeryLong
		}
		return toPoll, Long
	case q.answers < text.MaxAnswers && q.terminalReply() != "":
		return toReply, Briefly
	case text.PrivilegeAsked(q.command.Text, q.shell.console.Prompt(), line) == text.Password:
		return toGivePassword, Briefly
	case hasAnswer && q.answers < text.MaxAnswers && text.EndsLikeQuestion.In(line):
		return toAnswer, Briefly
	case hasAnswer && q.answers < text.MaxAnswers:
		return toAnswer, Long
	}
	return toWait, Forever
}

func (q *request) act(next need) error {
	w, console := q.shell.worker, q.shell.console
	switch next {
	case toPoll:
		return console.Type(w.Poll(), false, "a poll, because the worker's answer may have been lost")
	case toAnswer:
		question := q.question()
		q.hideQuestion()
		return console.TypeAnswer(question)
	case toReply:
		reply := q.terminalReply()
		q.answers++
		q.answered = w.Unfinished()
		return console.Type(reply, false, "a terminal's answer to a query")
	case toGivePassword:
		if q.gaveSecret {
			return errors.New("the enable password was refused")
		}
		q.gaveSecret, q.skipsEcho = true, len(q.lastLine()) > 0
		q.hideQuestion()
		return console.TypeEnablePassword()
	}
	lines, err := w.Next()
	if err != nil {
		return fmt.Errorf("%s failed: %w", q.command.Shown, err)
	}
	q.followReboot(false)
	return console.Type(lines, false, "a request to the worker")
}

func (q *request) finish() error {
	if q.shell.worker.Abandoned() {
		return abandoned(q.command.Shown)
	}
	return nil
}

func abandoned(work string) error {
	return report.Errorf(report.Failed, "%s was not run: the script at the far end has ended", work).
		WithHint("Empty lines end it, as when someone else presses Enter on the console.")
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

func (q *request) lastText() string {
	return text.LastSeen(q.shell.o.Mask(q.previous + "\n" + cmp.Or(string(q.output), q.shell.worker.Unfinished())))
}

func (q *request) restarted() error {
	return fmt.Errorf("%w before %s had finished; %s", ErrRestarted, q.command.Shown, q.lastText())
}

func (q *request) closed() error {
	if q.awaitsReboot {
		return io.EOF
	}
	return fmt.Errorf("the connection closed before %s had finished; %s", q.command.Shown, q.lastText())
}

func (q *request) stalled() error {
	limit := q.shell.o.Timeout
	if q.awaitsReboot {
		return NotBack(q.command.Shown, "it has not restarted; "+q.lastText())
	}
	if q.shell.worker.ShellPID == 0 {
		return report.Errorf(report.TimedOut, "timed out: %s did not start within %v; %s", q.command.Shown, limit, q.lastText()).
			WithHint("--shell needs a POSIX shell, such as bash, dash, zsh or BusyBox ash.")
	}
	return report.Errorf(report.TimedOut, "timed out: no output for %v after %s; %s", limit, q.command.Shown, q.lastText()).
		WithHint("For a slow command, raise --expect-timeout. For a question, see --answer.")
}
