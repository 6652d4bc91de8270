package commands

import (
	"cmp"
	"context"
	"regexp"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

// devicePort is a connection as the dialogues use it.
type devicePort struct {
	*session.Connection
	enterIsGiven bool
}

// GuessesEnter reports whether neither the user nor a Telnet server has said what Enter is.
func (p devicePort) GuessesEnter() (guesses bool) {
	p.Negotiate(func(e *negotiation.Engine) { guesses = !p.enterIsGiven && !e.ServerSpoke() })
	return guesses
}

func (env deviceEnv) deviceOptions() *device.Options {
	s, c := env.Settings, env.connection
	o := &device.Options{
		Port:         devicePort{c, settings.Enter.Given(s)},
		Layout:       env.Sessions.Layout,
		ServerEchoes: func() bool { return c.Mode().Hidden },
		MayBeShared: func() (is bool) {
			c.Negotiate(func(e *negotiation.Engine) { is = job.IsSharedConsole(e) })
			return is
		},
		DoubleEnter: !settings.Enter.Given(s),
		Charset:     client.NewConverter(c.Encoding()),
		Warn:        func(line string) { env.Print.Warn("%s", line) },
		User:        settings.User.In(s),
		Timeout:     settings.ExpectTimeout.In(s),
		Prompt:      settings.Prompt.In(s),
		Pager:       settings.Pager.In(s),
		Answers:     settings.Answer.In(s),
		Shell:       settings.Shell.In(s),
		Rejections: text.Rejections{
			OnlyOwn: settings.FailOn.Given(s),
			Own:     []*regexp.Regexp{settings.FailOn.In(s), settings.FailAlso.In(s)},
			Strict:  settings.Strict.In(s),
			Allow:   settings.Allow.In(s),
		},
	}
	o.TurnTimeout, o.RebootTimeout, o.Stderr = turnTimeout(s), device.DefaultRebootTimeout, env.Print.ChildStderr()
	if settings.ExpectTimeout.Given(s) {
		o.RebootTimeout = cmp.Or(o.Timeout, settings.Forever)
	}
	o.ToOwner = func(v negotiation.Variable) { c.Negotiate(func(e *negotiation.Engine) { e.SendVariable(v) }) }
	o.ProbeLink = func() {
		c.Negotiate(func(e *negotiation.Engine) {
			// This asks for no answer. QEMU would take the byte after a NOP for part of it.
			if e.ServerSpoke() {
				e.Request(negotiation.Remote, negotiation.TimingMark, false)
			}
		})
	}
	o.LoginFollows = env.LoginFollows
	if env.Muted || !env.Terminal.Displays() {
		o.Window = env.Sessions.Size
	}
	if settings.Wake.Given(s) {
		text, _ := words.Expand(settings.Wake.In(s), words.CEscapes, words.AsIs) // It has been checked.
		o.Wake = &text
	}
	if settings.TraceFile.In(s) != "" {
		o.Trace = env.Files.Trace.Line
	}
	if o.User == "" && settings.AutoLogin.In(s) {
		o.User = location.OwnName()
	}
	if env.Terminal.Interactive() {
		o.Ask = func(ctx context.Context, question string, echo bool) (string, error) {
			if !env.Muted && env.Terminal.Displays() {
				question = "" // the device's own is on the screen
			}
			return env.Ask(ctx, question, echo)
		}
	}
	return o
}

// turnTimeout returns how long a job waits for a shared console. --timeout, if given, ends that wait by itself.
func turnTimeout(s *settings.Store) time.Duration {
	if settings.ExpectTimeout.Given(s) && !settings.Timeout.Given(s) {
		return cmp.Or(settings.ExpectTimeout.In(s), settings.Forever)
	}
	return settings.Forever
}
