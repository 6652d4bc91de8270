package app

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestAReplyAfterTheEndOfInputIsShown(t *testing.T) {
	r := fakeRun{flags: "-q", script: "writeln stats", serve: saying(900*time.Millisecond, "END")}.play(t)
	r.check(t, report.OK, 1900*time.Millisecond)
	rig.Equal(t, "stdout and stderr", r.stdout+r.stderr, "END")
}

func TestAServerThatNeverFallsQuietIsLeft(t *testing.T) {
	r := fakeRun{flags: "-q", serve: saying(700*time.Millisecond, slices.Repeat([]string{"."}, 100)...)}.play(t)
	r.check(t, report.TimedOut, lingerLimit)
	rig.Contains(t, r.stderr, "30s", "--linger")
}

func TestSilenceEndsTheRunAtItsLimit(t *testing.T) {
	for flags, want := range map[string]time.Duration{
		"--idle-timeout 5": 13 * time.Second,
		"--timeout 7":      7 * time.Second,
	} {
		r := fakeRun{flags: flags, script: "sleep 1h", serve: saying(4*time.Second, "one", "two")}.play(t)
		r.check(t, report.TimedOut, want)
		rig.Contains(t, r.stderr, strings.Fields(flags)[0])
	}
}

func TestAReaderOfStdoutThatPausesStartsNoLimit(t *testing.T) {
	for name, f := range map[string]fakeRun{
		"lingering": {},
		"idling":    {flags: "--idle-timeout 2"},
		"expect":    {script: "expect two"},
	} {
		t.Run(name, func(t *testing.T) {
			f.flags, f.readerPause, f.serve = f.flags+" -q", time.Minute, saying(0, "one", "two")
			r := f.play(t)
			r.check(t, report.OK, time.Minute+time.Second)
			rig.Equal(t, "stdout and stderr", r.stdout+r.stderr, "onetwo")
		})
	}
}

func TestOnlyTheWholeTimeLimitCountsAPauseOfStdout(t *testing.T) {
	r := fakeRun{flags: "-q --timeout 9", readerPause: time.Hour, serve: saying(0, "one")}.play(t)
	rig.Equal(t, "the status", r.status, report.TimedOut)
	rig.Equal(t, "the time", r.took.Truncate(time.Second), 9*time.Second)
}

func TestACommandOutlastsAPauseOfStdout(t *testing.T) {
	const line = "0123456789\r\n"
	device := func(server net.Conn) {
		_, _ = io.WriteString(server, "r1#")
		_, _ = bufio.NewReader(server).ReadString('\n')
		_, _ = io.WriteString(server, "show\r\n"+strings.Repeat(line, 100))
		saying(time.Minute+time.Second, line+"r1#")(server)
	}
	f := fakeRun{
		flags:       "--prompt r1# --idle-timeout 20",
		script:      "run show\nquit",
		readerPause: time.Minute,
		serve:       device,
	}
	r := f.play(t)
	rig.Equal(t, "the status, after "+r.stderr, r.status, report.OK)
	rig.Equal(t, "lines", strings.Count(r.stdout, "\n"), 101)
}

func TestThePauseBetweenAttemptsDoubles(t *testing.T) {
	r := fakeRun{flags: "--reconnect", script: "expect up", refusals: 6, serve: saying(0, "up")}.play(t)
	rig.Equal(t, "attempts", fmt.Sprint(r.attempts), "[0s 250ms 750ms 1.75s 3.75s 7.75s 11.75s]")
	rig.Equal(t, "notices", strings.Count(r.stderr, "waiting for"), 1)
}

func TestPacingSpreadsInputOut(t *testing.T) {
	for flags, want := range map[string]string{
		"--char-delay 1s": `0s "a", 1s "b", 2s "\r\n", 3s "c"`,
		"--line-delay 5s": `0s "ab\r\n", 5s "c"`,
	} {
		var notes []string
		fakeRun{flags: flags, script: "writeln ab\nwrite c", serve: arrivals(&notes)}.play(t)
		rig.Equal(t, flags, strings.Join(notes, ", "), want)
	}
}

func TestPacingIsNotTheDevicesSilence(t *testing.T) {
	f := fakeRun{
		flags:  "--char-delay 1m --expect-timeout 2",
		script: "write abc\nexpect done",
		serve:  saying(121*time.Second, "done"),
	}
	f.play(t).check(t, report.OK, 122*time.Second)
}

func TestASignalEndsTheWaitForAPort(t *testing.T) {
	r := fakeRun{flags: "--reconnect", script: "expect up", refusals: 99, terminateAfter: time.Minute}.play(t)
	r.check(t, 143, time.Minute)
}

func TestTimeoutReplacesTheLimitOnTheLastOutput(t *testing.T) {
	r := fakeRun{
		flags: "-q --timeout 60",
		serve: saying(500*time.Millisecond, slices.Repeat([]string{"."}, 70)...),
	}.play(t)
	r.check(t, report.OK, 36*time.Second)
	rig.Equal(t, "the bytes shown", len(r.stdout), 70)
}
