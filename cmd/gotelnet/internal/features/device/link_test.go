package device

import (
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestTimeSpentAtTheEscapePromptDoesNotCount(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, o, c := connect(Options{Prompt: regexp.MustCompile("#")})
		var out bytes.Buffer
		_, _ = io.WriteString(d.Output, "r1#")
		run := d.Run(o, Command{Text: "go", Out: &out})
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		rig.Equal(t, "the pause", run(ctx), context.DeadlineExceeded)
		time.Sleep(time.Hour)
		time.AfterFunc(time.Second, func() { _, _ = io.WriteString(d.Output, "go\r\nup\r\nr1#") })
		rig.Check(t, run(t.Context()))
		rig.Equal(t, "the output", out.String(), "up\n")
		rig.Equal(t, "commands typed", len(c.keys), 1)
	})
}

// stuckWriter takes its time over each write.
type stuckWriter struct{ bytes.Buffer }

func (w *stuckWriter) Write(p []byte) (int, error) {
	time.Sleep(time.Minute)
	return w.Buffer.Write(p)
}

func TestAWriteOfOutputSurvivesAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, o, _ := connect(Options{Prompt: regexp.MustCompile("#")})
		var out stuckWriter
		_, _ = io.WriteString(d.Output, "r1#")
		time.AfterFunc(time.Second, func() { _, _ = io.WriteString(d.Output, "go\r\nup\r\nr1#") })
		run := d.Run(o, Command{Text: "go", Out: &out})
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		rig.Equal(t, "the pause", run(ctx), context.DeadlineExceeded)
		rig.Check(t, run(t.Context()))
		rig.Equal(t, "the output", out.String(), "up\n")
	})
}

// brokenPort fails every Send.
type brokenPort struct {
	*console
	err error
}

func (p brokenPort) Send([]byte, bool) error { return p.err }

func TestAFailureToTypeStopsTheRunButACloseIsReportedWithTheLastText(t *testing.T) {
	for cause, want := range map[error]string{errors.New("no such key"): "no such key", client.ErrClosed: "Bye"} {
		synctest.Test(t, func(t *testing.T) {
			d, o, c := connect(Options{Prompt: regexp.MustCompile("#")})
			o.Port = brokenPort{c, cause}
			_, _ = io.WriteString(d.Output, "r1#")
			rig.Check(t, d.Login(o)(t.Context()))
			_, _ = io.WriteString(d.Output, "\r\nBye")
			close(c.done)
			rig.Contains(t, d.Run(o, Command{Text: "go", Out: io.Discard})(t.Context()).Error(), want)
		})
	}
}

func TestATraceKeepsPausesAndTheFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var trace strings.Builder
		o := Options{Trace: func(line string) { trace.WriteString(line + "\n") }}
		script := "r1#" + typed("go") + "~% Invalid input\nr1#"
		_, _ = visit(t, o, func(keys io.Reader, screen io.Writer) { play(script, keys, screen, false) }, "go")
		rig.Contains(t, trace.String(), "pause: 300ms", `fails: "go failed`)
		rig.Lacks(t, trace.String(), `device: ""`)
		rig.Equal(t, "cases", strings.Count(trace.String(), "== "), 1)
	})
}

func TestWaitsFollowTheLink(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScene(t, "go", "go\n")
		s.device.o.Timeout = 3 * time.Second
		hearAfter := func(pause time.Duration, output string) {
			s.device.clock.text = time.Now()
			time.Sleep(pause)
			s.device.hear(s.command, plainText, []byte(output))
		}
		hearAfter(200*time.Millisecond, "a line\r\n")
		rig.Equal(t, "the round trip with no key", s.device.link.roundTrip, 0)
		rig.Equal(t, "at text in one read", s.device.duration(atOnce, plainText), 0)
		rig.Equal(t, "at a prompt", s.device.duration(unlikelyWait, likePrompt), unlikelyWait.min)
		rig.Equal(t, "at silence", s.device.duration(unlikelyWait, silence), time.Second)
		hearAfter(200*time.Millisecond, "r")
		hearAfter(time.Second, "1")
		hearAfter(20*time.Millisecond, "#")
		rig.Equal(t, "on a slow port", s.device.duration(atOnce, knownPrompt), 80*time.Millisecond)
	})
}

func TestTheRoundTripIsTheTimeFromAKeyToItsAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := link{sentAt: time.Now()}
		time.Sleep(time.Second)
		l.noteAnswer()
		rig.Equal(t, "the round trip", l.roundTrip, time.Second)
	})
}

func TestWithNoTimeLimitAConsoleIsNotWokenEarly(t *testing.T) {
	rig.Equal(t, "the wait", newDevice().duration(uncertainWait, silence), uncertainWait.min)
}

// timeToFail returns how long a run of "go" lasts against a device that fails it.
func timeToFail(t *testing.T, device func(screen io.Writer)) (took time.Duration) {
	synctest.Test(t, func(t *testing.T) {
		d, o, _ := connect(Options{Prompt: regexp.MustCompile("#")})
		start, ended := time.Now(), make(chan struct{})
		go func() {
			defer close(ended)
			device(d.Output)
		}()
		rig.Contains(t, d.Run(o, Command{Text: "go", Out: io.Discard})(t.Context()).Error(), "timed out")
		took = time.Since(start).Round(time.Second)
		<-ended
	})
	return took
}

func TestNeitherWakingNorLogLinesAtAQuestionPutTheLimitOff(t *testing.T) {
	rig.Equal(t, "at a silent console", timeToFail(t, func(io.Writer) {}), 10*time.Second)
	rig.Equal(t, "at a question", timeToFail(t, func(screen io.Writer) {
		_, _ = io.WriteString(screen, "r1#")
		time.Sleep(time.Millisecond)
		_, _ = io.WriteString(screen, "go\r\nSure?\r\n")
		for range 30 {
			time.Sleep(2 * time.Second)
			_, _ = io.WriteString(screen, "12:00:01 tick\r\n")
		}
	}), 10*time.Second)
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestOutputThatCannotBeWrittenStopsTheCommandAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, o, _ := connect(Options{Prompt: regexp.MustCompile("#")})
		_, _ = io.WriteString(d.Output, "r1#")
		time.AfterFunc(time.Second, func() { _, _ = io.WriteString(d.Output, "go\r\nup\r\n") })
		rig.Equal(t, "the error", d.Run(o, Command{Text: "go", Out: failingWriter{}})(t.Context()), io.ErrClosedPipe)
	})
}
