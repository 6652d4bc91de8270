package client

import (
	"strings"
	"testing"
	"time"
)

// paste notes the lines that OnPastedLine is told of.
type paste struct {
	lines   []string
	proceed func()
}

func (w *paste) config() Config {
	return Config{OnPastedLine: func(line string, proceed func()) {
		w.lines = append(w.lines, line)
		w.proceed = proceed
	}}
}

func TestAPasteGoesLineByLineAndKeysPassIt(t *testing.T) {
	var w paste
	withServer(t, w.config(), func(t *testing.T, p *pair) {
		p.types("on")
		p.types("e\rtwo\r")
		same(t, p.sent.take(), "one\r\n")
		time.Sleep(2 * newPasteAfter)
		p.types("k")
		p.types("three\r")
		same(t, p.sent.take(), "k")
		w.proceed()
		same(t, p.sent.take(), "two\r\n")
		same(t, strings.Join(w.lines, "|"), "one|two")
	})
}

func TestOneLineGoesAheadOfAPasteOnlyToAnswerAQuestion(t *testing.T) {
	var w paste
	withServer(t, w.config(), func(t *testing.T, p *pair) {
		later := func(keys string) string {
			time.Sleep(2 * pasteGap)
			p.types(keys)
			return p.sent.take()
		}
		same(t, later("enable\rtwo\r"), "enable\r\n")
		p.ExpectAnswer()
		p.types("three\r")
		same(t, later("four\rfive\r"), "")
		same(t, later("secret\r"), "secret\r\n")
		w.proceed()
		same(t, p.sent.take(), "two\r\n")
		same(t, later("six\r"), "")
	})
}

func TestOnlyAPasteThatFollowsSoonWaitsForTheLastLine(t *testing.T) {
	for gap, want := range map[time.Duration]string{
		pasteGap / 2:      "",
		newPasteAfter / 2: "",
		2 * newPasteAfter: "b\r\n",
	} {
		withServer(t, new(paste).config(), func(t *testing.T, p *pair) {
			p.types("a\r")
			p.sent.take()
			time.Sleep(gap)
			p.types("b\r")
			same(t, p.sent.take(), want)
		})
	}
}

func TestKeysKeepTheirDelayAfterAPaste(t *testing.T) {
	cfg := new(paste).config()
	cfg.CharDelay = time.Hour
	withServer(t, cfg, func(t *testing.T, p *pair) {
		p.types("ab")
		time.Sleep(90 * time.Minute)
		for _, key := range []string{"c", "d"} {
			p.types(key)
		}
		same(t, p.sent.take(), "ab")
	})
}

func TestALineDelayFollowsEachLineEnd(t *testing.T) {
	withServer(t, Config{LineDelay: time.Second}, func(t *testing.T, p *pair) {
		must(t, p.SendBytes([]byte("a\n\nb\r\nc")))
		for _, want := range []string{"a\n", "\n", "b\r\n", "c"} {
			same(t, p.sent.take(), want)
			time.Sleep(time.Second)
		}
	})
}

func TestInputStaysBehindWhatIsQueued(t *testing.T) {
	withServer(t, Config{CharDelay: time.Second}, func(t *testing.T, p *pair) {
		p.types("ab")
		p.Configure(Config{})
		p.types("c")
		time.Sleep(time.Minute)
		same(t, p.sent.take(), "abc")
	})
}

func TestQueuedTextCountsAsLost(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		p.types("\r\r")
		p.sent.take()
		p.Configure(Config{CharDelay: time.Second})
		p.Hold(true)
		p.types("ab")
		must(t, p.Close())
		p.Hold(false)
		ending := p.Ending()
		same(t, ending.Cause, CallerClosed)
		same(t, ending.Queued, 2)
		same(t, ending.Lost(), 2)
	})
}
