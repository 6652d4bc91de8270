package device

import (
	"io"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/term"
)

// paster pastes lines at a device, and notes what Paste decides.
type paster struct {
	Paste
	proceeded, asked atomic.Int32
}

func pasteAt(t *testing.T, prompt string, options Options, test func(*paster)) {
	synctest.Test(t, func(t *testing.T) {
		_, o, _ := connect(options)
		o.Timeout = 0
		p := new(paster)
		p.Pauses = new(output.Pauses)
		p.Options = func() *Options { return o }
		p.OnPanic = func(err error) { t.Error(err) }
		p.OnHold = func(asks bool) {
			if asks {
				p.asked.Add(1)
			}
		}
		defer p.End()
		p.hears(prompt)
		test(p)
	})
}

func (p *paster) hears(output string) {
	_, _ = io.WriteString(p, strings.ReplaceAll(output, "\n", "\r\n"))
	synctest.Wait()
}

// goesOn reports whether the next line may follow within a time of the device's output.
func (p *paster) goesOn(line, output string, within time.Duration) bool {
	before := p.proceeded.Load()
	p.Watch(line, func() { p.proceeded.Add(1) })
	synctest.Wait()
	p.hears(output)
	time.Sleep(within)
	synctest.Wait()
	return p.proceeded.Load() > before
}

func TestWhenAPastedLineIsDone(t *testing.T) {
	own := Options{Prompt: regexp.MustCompile("ready:")}
	for _, c := range []struct {
		prompt, line, output string
		options              Options
		within               time.Duration
		done, asks           bool
	}{
		{prompt: "r1#", line: "go", output: "go\nr1#", options: Options{}, within: 0, done: true},
		{prompt: "ready: ", line: "go", output: "go\nready: ", options: own, within: 0, done: true},
		{line: "go", output: "go\n", options: Options{}, within: time.Minute},
		{prompt: "words", line: "go", output: "go\nwords", options: Options{}, within: time.Minute},
		{prompt: "r1#", line: "go", output: "\nr1(config)#", options: Options{}, within: time.Second},
		{prompt: "r1#", line: "go", output: "\nSure? ", options: Options{}, within: 2 * time.Second, asks: true},
		{prompt: "r1#", line: "show", output: "show\n--More--", options: Options{}, within: time.Minute, asks: true},
		{prompt: "user> ", line: "go", output: "go\nuser> ", options: Options{}, within: 0, done: true},
		{prompt: "r1#", line: term.PasteStart + "go", options: Options{}, within: 0, done: true},
	} {
		pasteAt(t, c.prompt, c.options, func(p *paster) {
			rig.Equal(t, c.output+" is done", p.goesOn(c.line, c.output, c.within), c.done)
			rig.Equal(t, c.output+" asks", p.asked.Load() > 0, c.asks)
		})
	}
}

func TestAPasteTakesNoBlocksPromptForTheDevices(t *testing.T) {
	pasteAt(t, "box$ ", Options{}, func(p *paster) {
		rig.Equal(t, "the first line", p.goesOn("cat <<E", "cat <<E\n> ", time.Second), true)
		rig.Equal(t, "the body", p.goesOn("a", "a\n> ", 0), true)
		rig.Equal(t, "the prompt", p.device.prompt.Latest(), "box$ ")
	})
}

func TestANewPasteEndsTheWaitForTheLast(t *testing.T) {
	pasteAt(t, "r1#", Options{}, func(p *paster) {
		p.goesOn("slow", "slow\nr1", 0)
		p.goesOn("go", "#go\nr1#", time.Minute)
		rig.Equal(t, "lines that have gone on", p.proceeded.Load(), 1)
	})
}

func TestNothingWaitsOncePasteWaitIsOff(t *testing.T) {
	pasteAt(t, "r1#", Options{}, func(p *paster) {
		p.Options = func() *Options { return nil }
		rig.Equal(t, "it goes on", p.goesOn("go", "", 0), true)
	})
}

func TestAPasteLearnsTheUsersPromptButNoLineOfAText(t *testing.T) {
	pasteAt(t, "ready: ", Options{Prompt: regexp.MustCompile("ready:")}, func(p *paster) {
		p.goesOn("go", "go\n", 0)
		rig.Equal(t, "the prompt", p.device.prompt.Latest(), "ready: ")
	})
	pasteAt(t, "r1#", Options{}, func(p *paster) {
		p.goesOn("banner motd %", "banner motd %\n", time.Minute)
		p.hears("text#")
		p.goesOn("more", "more\n", time.Minute)
		rig.Equal(t, "the prompt", p.device.prompt.Latest(), "r1#")
	})
}
