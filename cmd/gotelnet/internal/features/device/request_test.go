package device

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
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
)

// farWorker plays worker.sh to a request.
type farWorker struct {
	*request
	tag, mark string
	pieces    int
	noise     []string
}

func loadingWorker() *farWorker {
	f := &farWorker{request: &request{Device: newDevice()}}
	f.o.Warn = func(line string) { f.noise = append(f.noise, line) }
	f.shell.worker = worker.New()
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
	f.shell.worker.Begin(worker.Command("go", mayAsk))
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
	rig.Equal(t, "noise while it loads", loading.read([]byte(kernelLine)), consoleLog)
	rig.Equal(t, "the loader's answer", loading.read([]byte(loading.mark+".\n")), newText)
	f := busyWorker(t, false)
	rig.Equal(t, "a frame", f.read(f.framed("up")), newText)
	rig.Equal(t, "noise", f.read([]byte("[   12.")), consoleLog)
	for output, want := range map[string]news{"Password: ": newText, "\r\n": consoleLog, kernelLine + "[   1": consoleLog} {
		rig.Equal(t, output, busyWorker(t, true).read([]byte(output)), want)
	}
}

func TestAWorkerIsPolledOnlyIfNoProgramCouldReadThePoll(t *testing.T) {
	classOf := func(f *farWorker) class { return f.classify(replying, false).class }
	inDoubt := func(f *farWorker) *farWorker {
		line, _, _ := bytes.Cut(f.framed("up"), []byte("\n"))
		f.read(append(line, '\n'))
		return f
	}
	internal := func(f *farWorker) *farWorker {
		f.internal = true
		return f
	}
	rig.Equal(t, "while it loads", classOf(internal(loadingWorker())), working)
	rig.Equal(t, "for our own request", classOf(internal(busyWorker(t, false))), silence)
	rig.Equal(t, "for a command", classOf(busyWorker(t, false)), working)
	rig.Equal(t, "after half a piece", classOf(inDoubt(busyWorker(t, false))), silence)
	rig.Equal(t, "if the command may read", classOf(inDoubt(busyWorker(t, true))), working)
}

func TestAShellCommandsQuestionIsAnsweredIfItIsShortAndNotEndless(t *testing.T) {
	for _, c := range []struct {
		output  string
		answers int
		want    class
	}{{"Sure? ", 0, allowedLine}, {"Other? ", 0, working}, {overlong + "Sure? ", 0, working}, {"Sure? ", maxAnswers, working}} {
		f := busyWorker(t, true)
		f.o.Answers = []string{"Sure?=yes"}
		f.answers = c.answers
		f.read(f.framed(c.output))
		rig.Equal(t, c.output, f.classify(replying, false).class, c.want)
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
