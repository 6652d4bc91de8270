package device

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// console is a Port whose far end is a function in the test. The tests run under synctest, so
// that waits take no real time.
type console struct {
	keys chan []byte
	done chan struct{}
	rest []byte

	firstByteDelay atomic.Int64
}

func (c *console) Send(text []byte, enter bool) error {
	if enter {
		text = append(text, '\r')
	}
	c.keys <- text
	return nil
}

func (c *console) AwaitPacing(context.Context) error { return nil }
func (c *console) Drop() int                         { return 0 }
func (c *console) FirstByteDelay() time.Duration     { return time.Duration(c.firstByteDelay.Load()) }
func (c *console) Done() <-chan struct{}             { return c.done }

func (c *console) Read(p []byte) (int, error) {
	for len(c.rest) == 0 {
		var open bool
		if c.rest, open = <-c.keys; !open {
			return 0, io.EOF
		}
	}
	n := copy(p, c.rest)
	c.rest = c.rest[n:]
	return n, nil
}

// connect returns a Device for the user ann, on a new console.
func connect(o Options) (*Device, *Options, *console) {
	c := &console{keys: make(chan []byte, 1000), done: make(chan struct{})}
	d := &Device{
		Output:         new(expect.Buffer),
		Filter:         new(output.PasswordFilter),
		Pauses:         new(output.Pauses),
		Narrator:       &output.Gate{Told: io.Discard},
		Password:       Secret{"sesame", true},
		EnablePassword: Secret{"magic", true},
	}
	d.ShareCode = "watchword"
	o.Port, o.User, o.Timeout, o.Stderr = c, "ann", 10*time.Second, io.Discard
	o.Layout = func() term.Layout { return term.Layout{Width: 511} }
	o.ToOwner = func(negotiation.Variable) {}
	if o.ServerEchoes == nil {
		o.ServerEchoes = func() bool { return true }
	}
	if o.MayBeShared == nil {
		o.MayBeShared = func() bool { return true }
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	d.Output.Keep(true)
	return d, &o, c
}

// visit logs in to what serve plays, and runs commands until one fails.
func visit(t *testing.T, options Options, serve func(keys io.Reader, screen io.Writer), commands ...string) (printed string, err error) {
	d, o, c := connect(options)
	go func() {
		defer close(c.done)
		serve(c, d.Output)
	}()
	var out bytes.Buffer
	err = d.Login(o)(t.Context())
	for i := 0; err == nil && i < len(commands); i++ {
		if commands[i] != "" {
			last := strings.Join(commands[i+1:], "") == ""
			err = d.Run(o, Command{
				Text:   commands[i],
				Shown:  commands[i],
				Source: commands[i:],
				Out:    &out,
				Last:   last,
			})(t.Context())
		}
	}
	d.Leave()
	close(c.keys)
	<-c.done
	return out.String(), err
}

// exchange is one dialogue, and what should come of it.
type exchange struct {
	// script is what the device prints. Keys that it waits for stand between « and », and it pauses
	// for 300 ms at ~. At its last prompt it answers an empty line with that prompt.
	script   string
	commands string // with | between them
	options  Options
	printed  string
	failure  string // a part of the error, if one is due
}

// play follows a script, and returns any keys that the script did not allow.
func play(script string, keys io.Reader, screen io.Writer, bytewise bool) (unexpected string) {
	var prompt string
	say := func(text string) {
		prompt = strings.ReplaceAll(text[strings.LastIndexByte(text, '\n')+1:], "~", "")
		for i, part := range strings.Split(strings.ReplaceAll(text, "\n", "\r\n"), "~") {
			time.Sleep(time.Duration(min(i, 1)) * 300 * time.Millisecond)
			for ; bytewise && len(part) > 1; part = part[1:] {
				_, _ = io.WriteString(screen, part[:1])
				time.Sleep(time.Millisecond)
			}
			_, _ = io.WriteString(screen, part)
		}
	}
	for {
		text, rest, more := strings.Cut(script, "«")
		say(text)
		want, rest, _ := strings.Cut(rest, "»")
		got := ""
		for key := []byte{0}; !more || got != want; {
			if _, err := keys.Read(key); err != nil {
				return got + strings.Repeat(" and not "+want, min(len(want), 1))
			}
			if key[0] == '\x1e' && !strings.Contains(want, "\x1e") { // It follows a Ctrl-C that the script has ignored.
				continue
			}
			if got += string(key); got == " \r" && want == "\r" {
				got = want
			} else if (got == "\r" || got == " \r") && !strings.HasPrefix(want, got) &&
				strings.ContainsAny(prompt, ">#$)]") && !strings.Contains(prompt, "?") {
				got = ""
				say("\n" + prompt)
			}
		}
		script = rest
	}
}

// check plays each exchange whole, and a byte at a time.
func check(t *testing.T, exchanges map[string]exchange) {
	for name, e := range exchanges {
		for _, bytewise := range []bool{false, true} {
			t.Run(fmt.Sprint(name, "/bytewise=", bytewise), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					var unexpected string
					printed, err := visit(t, e.options, func(keys io.Reader, screen io.Writer) {
						unexpected = play(e.script, keys, screen, bytewise)
					}, strings.Split(e.commands, "|")...)
					if unexpected != "" {
						t.Errorf("it typed %q", unexpected)
					}
					if printed != e.printed {
						t.Errorf("it printed %q, want %q", printed, e.printed)
					}
					if (err == nil) != (e.failure == "") || err != nil && !strings.Contains(err.Error(), e.failure) {
						t.Errorf("the error is %v, want %q", err, e.failure)
					}
				})
			})
		}
	}
}

// typed is a command that the device waits for, and its echo.
func typed(command string) string { return "«" + command + "\r»" + command + "\n" }
