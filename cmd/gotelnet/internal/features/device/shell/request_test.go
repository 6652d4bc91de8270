package shell

import (
	"bytes"
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

// farWorker plays worker.sh to a request.
type farWorker struct {
	*request
	tag, mark string
	pieces    int
	noise     []string
}

type mutedConsole struct{ Console }

func (mutedConsole) Prompt() string  { return "$ " }
func (mutedConsole) Tell([]byte)     {}
func (mutedConsole) ShowBoot(string) {}

func TestNothingIsTypedAfterASignOfARestartUntilTheNextFrame(t *testing.T) {
	for _, output := range []string{
		"{ABcdeU-Boot 2023.01 (Jan 1)\r\nHit any key to stop autoboot:  2 ",
		"\r\nboard login: ", "\r\n=> ", "[    0.000000] CPU0\n/ # ",
	} {
		f := busyWorker(t, false)
		f.read(f.framed("up"))
		f.internal = true
		f.read([]byte(output))
		rig.Equal(t, output, needOf(f), toGiveUp)
		f.read(append([]byte("\r\n"), f.framed("still up")...))
		rig.Equal(t, "after a frame", needOf(f), toPoll)
	}
}

func TestOneLineOfABootIsNoRestart(t *testing.T) {
	for _, output := range []string{
		"Linux version 6.1.0 (gcc)\r\n", "[    0.000000] Linux version 6.1\n[    0.000000] CPU0\n",
		"U-Boot 2023.01 (Jan 1)\r\n",
		"[  812.000000] autoboot: 3 left\n[  812.100000] found U-Boot 2023.01\n",
	} {
		f := busyWorker(t, false)
		f.read(f.framed("up"))
		f.read([]byte(output))
		rig.Equal(t, output, needOf(f), toWait)
	}
}

func TestAtMostTwoLinesGoUnanswered(t *testing.T) {
	f := busyWorker(t, false)
	f.read(f.framed("up"))
	f.internal = true
	for _, want := range []need{toPoll, toPoll, toWait} {
		rig.Equal(t, "the need", needOf(f), want)
		f.shell.worker.Poll()
	}
}

func loadingWorker() *farWorker {
	f := &farWorker{request: &request{shell: new(Shell)}}
	f.shell.o.Mask = func(text string) string { return text }
	f.shell.o.Warn = func(line string) { f.noise = append(f.noise, line) }
	f.shell.worker, f.shell.console = worker.New(), mutedConsole{}
	f.mark = regexp.MustCompile(`@\w{10}`).FindString(f.shell.worker.Loader())
	return f
}

// busyWorker returns a worker that has been sent a command.
func busyWorker(t *testing.T, mayAsk bool) *farWorker {
	f := loadingWorker()
	f.read([]byte(f.mark + ".\n"))
	script, err := f.shell.worker.Next()
	rig.Check(t, err)
	f.tag = regexp.MustCompile(`printf "(\{\w\w)`).FindStringSubmatch(script)[1]
	f.shell.worker.Begin(worker.Command("go", worker.Empty))
	_, err = f.shell.worker.Next()
	rig.Check(t, err)
	f.mayAsk = mayAsk
	return f
}

func (f *farWorker) framed(output string) (wire []byte) {
	f.pieces++
	text := base64.StdEncoding.EncodeToString([]byte(output))
	rows := slices.Collect(slices.Chunk([]byte(text), 76))
	check := fmt.Appendf(nil, "#%d %d b m %x", f.pieces, len(rows), md5.Sum(fmt.Append(nil, f.pieces, text)))
	for _, row := range append(rows, check) {
		wire = fmt.Appendf(wire, "%s%-76s}\r\n", f.tag, row)
	}
	return wire
}

func TestOnlyTheWorkerOrAQuestionShowsThatAShellCommandIsAlive(t *testing.T) {
	loading := loadingWorker()
	rig.Equal(t, "noise while it loads", loading.read([]byte(kernelLine)), false)
	rig.Equal(t, "the loader's answer", loading.read([]byte(loading.mark+".\n")), true)
	f := busyWorker(t, false)
	rig.Equal(t, "a frame", f.read(f.framed("up")), true)
	rig.Equal(t, "noise", f.read([]byte("[   12.")), false)
	for output, want := range map[string]bool{"Password: ": true, "\r\n": false, kernelLine + "[   1": false} {
		rig.Equal(t, output, busyWorker(t, true).read([]byte(output)), want)
	}
}

func TestAWorkerIsPolledOnlyIfNoProgramCouldReadThePoll(t *testing.T) {
	inDoubt := func(f *farWorker) *farWorker {
		line, _, _ := bytes.Cut(f.framed("up"), []byte("\n"))
		f.read(append(line, '\n'))
		return f
	}
	internal := func(f *farWorker) *farWorker {
		f.read(f.framed("up"))
		f.internal = true
		return f
	}
	rig.Equal(t, "while it loads", needOf(internal(loadingWorker())), toWait)
	rig.Equal(t, "for our own request", needOf(internal(busyWorker(t, false))), toPoll)
	rig.Equal(t, "for a command", needOf(busyWorker(t, false)), toWait)
	rig.Equal(t, "after half a piece", needOf(inDoubt(busyWorker(t, false))), toPoll)
	rig.Equal(t, "if the command may read", needOf(inDoubt(busyWorker(t, true))), toWait)
}

func TestAShellCommandsQuestionIsAnsweredIfItIsShortAndNotEndless(t *testing.T) {
	for _, c := range []struct {
		output  string
		answers int
		want    need
	}{{"Sure? ", 0, toAnswer}, {"Other? ", 0, toWait}, {overlong +
		"Sure? ", 0, toWait}, {"Sure? ", text.MaxAnswers, toWait}} {
		f := busyWorker(t, true)
		f.shell.o.Answers = []string{"Sure?=yes"}
		f.answers = c.answers
		f.read(f.framed(c.output))
		rig.Equal(t, c.output, needOf(f), c.want)
	}
}

func TestOnlyAnAnsweredQuestionAndItsLineEndAreHidden(t *testing.T) {
	f := busyWorker(t, true)
	f.read(f.framed("\n"))
	f.read([]byte("Password: "))
	f.hideQuestion()
	f.skipsEcho = true
	f.read([]byte("\r\n"))
	f.answered = "Again: "
	f.read([]byte(kernelLine))
	f.read(f.framed("\nup\n"))
	rig.Equal(t, "the output", string(f.output), "\nup\n")
	rig.Equal(t, "the noise", strings.Join(f.noise, "|")+"\n", "console: "+kernelLine)
}

func needOf(f *farWorker) need {
	next, _ := f.next()
	return next
}

const kernelLine = "[   12.345678] eth0: link up\n"

var overlong = strings.Repeat("x", text.MaxLine)
