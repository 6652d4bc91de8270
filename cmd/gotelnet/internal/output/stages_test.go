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
	for data, want := range map[string]string{"ses|ame\r\n": "\r\n", " |sesame": "", "ses|sion": "session", "\r\n|sesame": "\r\nsesame"} {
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
		stamps := &Timestamps{To: &out, Layout: func() term.Layout { return term.Layout{Width: 80} }, Columns: func() int { return 0 }}
		stamps.SetStyle(DeltaStamps)
		write(stamps, "one\r\n")
		time.Sleep(1500 * time.Millisecond)
		write(stamps, "two\r\nthree\r\n\x1b[?1049hvim\r\n~\x1b[?1049l$ ")
		rig.Equal(t, "output", out.String(), "[+0.000] one\r\n[+1.500] two\r\n[+0.000] three\r\n\x1b[?1049hvim\r\n~\x1b[?1049l[+0.000] $ ")
	})
}
