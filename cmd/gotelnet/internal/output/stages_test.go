package output

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/term"
)

// collector is a Sink that keeps what it is given.
type collector struct{ strings.Builder }

func (*collector) End() {}

func write(to Sink, pieces ...string) {
	for _, piece := range pieces {
		_, _ = to.Write([]byte(piece))
	}
}

func TestAMutedSinkMissesWhatTheOthersGet(t *testing.T) {
	var log, screen collector
	mute := &Mute{To: &screen}
	all := Fanout{&log, mute}
	write(all, "a")
	mute.Set(true)
	write(all, "b")
	rig.Equal(t, "log and screen", log.String()+" "+screen.String(), "ab a")
}

func TestOnlyTheEchoOfAPasswordIsRemoved(t *testing.T) {
	for data, want := range map[string]string{
		"ses|ame\r\n": "\r\n",
		" |sesame":    "",
		"ses|sion":    "session",
		"\r\n|sesame": "\r\nsesame",
	} {
		var out collector
		filter := &PasswordFilter{To: &out}
		filter.Hide("sesame")
		write(filter, strings.Split(data, "|")...)
		rig.Equal(t, data, out.String(), want)
	}
}

func TestDeltaStampsShowTheTimeSinceTheLineBefore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out collector
		stamps := &Timestamps{
			To:      &out,
			Layout:  func() term.Layout { return term.Layout{Width: 80} },
			Columns: func() int { return 0 },
		}
		stamps.SetStyle(DeltaStamps)
		write(stamps, "one\r\n")
		time.Sleep(1500 * time.Millisecond)
		write(stamps, "two\r\nthree\r\n\x1b[?1049hvim\r\n~\x1b[?1049l$ ")
		rig.Equal(t, "output", out.String(),
			"[+0.000] one\r\n[+1.500] two\r\n[+0.000] three\r\n\x1b[?1049hvim\r\n~\x1b[?1049l[+0.000] $ ")
	})
}

func TestLogLinesDoNotLetAPasswordsEchoThrough(t *testing.T) {
	const kernel, syslog = "[  812.440211] usb 1-1: new device\r\n", "%LINK-3-UPDOWN: Gi0/1 is up\r\n"
	for data, want := range map[string]string{
		kernel + "sesame\r\n$ ":           kernel + "\r\n$ ",
		kernel + kernel + "sesame\r\n":    kernel + kernel + "\r\n",
		"\r\n" + syslog + "sesame\r\n":    "\r\n" + syslog + "\r\n",
		"ses" + kernel + "ame\r\n":        kernel + "\r\n",
		kernel + "sesame" + kernel + "$ ": kernel + kernel + "$ ",
		kernel + "sesame@box$ ":           kernel + "sesame@box$ ",
		kernel + "\r\nses":                kernel + "\r\nses",
		"ses[~]$ ":                        "ses[~]$ ",
		"Welcome\r\nsesame\r\n":           "Welcome\r\nsesame\r\n",
	} {
		for cut := range len(data) {
			var out collector
			filter := &PasswordFilter{To: &out, IsLog: func(line string) bool { return line != "Welcome" }}
			filter.Hide("sesame")
			write(filter, data[:cut], data[cut:])
			rig.Equal(t, data, out.String(), want)
		}
	}
}
