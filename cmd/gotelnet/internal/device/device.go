// Package device logs in to a command line and runs commands on it. It knows no
// maker: it learns the prompt, and knows what pagers and complaints look like.
package device

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/expect"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term"
)

// How long a device must be quiet before its last line is believed. A prompt that
// is known, and has come in one piece, needs no wait at all.
const (
	inPieces  = 30 * time.Millisecond
	atLogin   = 50 * time.Millisecond
	atTheEnd  = 100 * time.Millisecond
	unknown   = 250 * time.Millisecond
	silence   = time.Second
	suspicion = 2 * time.Second
)

// maxPrompt is the length of the longest line that is taken for a prompt of any kind.
const maxPrompt = 256

// Options is the connection, and what the user has said about the device.
type Options struct {
	Session *client.Session
	User    string
	Timeout time.Duration // since the last output; 0 is none
	// Prompt overrules what is learnt, and Pager adds to those that are known.
	Prompt, Pager *regexp.Regexp
	// FailOn is what a failure looks like; with Usual set, it is the usual complaints.
	FailOn *regexp.Regexp
	Usual  bool
	// Ask puts a question to the user. It is nil if there is no terminal.
	Ask func(ctx context.Context, question string, echo bool) (string, error)
}

// Secret is a password, which may be empty. The user is asked for one that is not Known.
type Secret struct {
	Text  string
	Known bool
}

// Device is the command line at the far end. One goroutine at a time may use it.
type Device struct {
	Output                   *expect.Buffer
	Filter                   *output.PasswordFilter
	Password, EnablePassword Secret

	prompt     prompt
	atPrompt   bool
	echoes     bool
	echoesOnce bool // it is known not to show the prompt and the command a second time

	screen   term.PlainText // since we last sent something
	previous string         // the last finished line that is not blank
	heard    time.Time
	whole    bool          // the unfinished line has come in one read
	gap      time.Duration // the longest recent pause within a line
}

// Forget starts afresh, for a new connection.
func (d *Device) Forget() {
	*d = Device{Output: d.Output, Filter: d.Filter, Password: d.Password, EnablePassword: d.EnablePassword}
}

// Disturb tells the Device that something else has been sent.
func (d *Device) Disturb() {
	d.Output.Used()
	d.atPrompt, d.screen, d.previous = false, term.PlainText{}, ""
}

// Line returns the unfinished line, which as a rule is the prompt.
func (d *Device) Line() string { return string(d.screen.Line()) }

// dialogue is one exchange with the device.
type dialogue interface {
	take(ctx context.Context, output []byte) error
	// react says what to do if nothing more comes after the unfinished line.
	react(line string) reaction
	closed() error
}

type reaction struct {
	after time.Duration
	do    func(context.Context) error // nil is to go on waiting
	ends  bool
}

// converse can be run again after ctx has ended it.
func (d *Device) converse(ctx context.Context, o *Options, talk dialogue, about string) error {
	reader := d.Output.Open()
	defer reader.Close()
	for d.heard = time.Now(); ; {
		line := d.Line()
		r, midLine := talk.react(line), line != ""
		if limit := cmp.Or(o.Timeout, math.MaxInt64); r.do == nil || r.after > limit && !r.ends {
			r = reaction{after: limit, do: func(context.Context) error { return d.timedOut(limit, about) }}
		}
		p, err := reader.Take(ctx, r.after-time.Since(d.heard), o.Session.Done())
		switch {
		case errors.Is(err, io.EOF) && !r.ends:
			return talk.closed()
		case err != nil && !errors.Is(err, io.EOF):
		case len(p) == 0:
			err = r.do(ctx)
		default:
			if pause := time.Since(d.heard); midLine && pause < unknown {
				d.gap = max(pause, d.gap*63/64)
			}
			d.whole = len(p) > 1 && (!midLine || bytes.IndexByte(p, '\n') >= 0)
			r.ends, err = false, talk.take(ctx, p)
			d.heard = time.Now()
		}
		if err != nil || r.ends {
			return err
		}
	}
}

// quiet returns least, or more for a line that trickles in as from a serial port.
func (d *Device) quiet(least time.Duration) time.Duration {
	if d.whole {
		return least
	}
	return max(least, inPieces, 4*d.gap)
}

// lastSeen is for messages.
func (d *Device) lastSeen() string {
	text := strings.Trim(d.previous+"\n"+d.Line(), "\n")
	for _, secret := range []string{d.Password.Text, d.EnablePassword.Text} {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "...")
		}
	}
	return fmt.Sprintf("last text seen: %q", text[max(len(text)-160, 0):])
}

func (d *Device) timedOut(limit time.Duration, about string) error {
	return report.Errorf(report.TimedOut, "timed out: no output for %v %s; %s", limit, about, d.lastSeen()).WithHint(
		"If that is a prompt, see --prompt; a pager, --pager; a question, the 'on' command.\nFor a slow device, raise --expect-timeout.")
}

// send starts a new screen, so that what is answered is not seen again, and its erasure erases nothing.
func (d *Device) send(o *Options, text string, enter bool) error {
	d.screen, d.previous, d.atPrompt = term.PlainText{}, "", false
	if err := o.Session.Send([]byte(text), enter); !errors.Is(err, client.ErrClosed) {
		return err
	}
	return nil // the end is met by reading, after the device's last words
}

func (o *Options) isPager(line string) bool {
	return line != "" && (pagers().In([]byte(line)) || o.Pager != nil && o.Pager.MatchString(line))
}

func (o *Options) failOn() (pattern expect.Pattern) {
	switch {
	case o.Usual:
		pattern = failures()
	case o.FailOn != nil:
		pattern, _ = expect.Regexp(o.FailOn.String()) // it has been compiled once
	}
	return pattern
}

// namedPrompt reports whether --prompt matches up to the end of line.
func (o *Options) namedPrompt(line string) bool {
	all := o.Prompt.FindAllStringIndex(line, -1)
	return line != "" && len(all) > 0 && strings.TrimSpace(line[all[len(all)-1][1]:]) == ""
}

func (d *Device) sendName(ctx context.Context, o *Options) (err error) {
	if o.User == "" && o.Ask != nil {
		o.User, err = o.Ask(ctx, "User name: ", true)
		d.heard = time.Now()
	}
	if o.User == "" {
		return cmp.Or(err, errors.New("the device asks for a user name; give it with -l"))
	}
	return d.send(o, o.User, true)
}

// sendSecret asks for a secret that is not known, and keeps it for a reconnection.
func (d *Device) sendSecret(ctx context.Context, o *Options, secret *Secret, what, sources string) (err error) {
	switch {
	case secret.Known:
	case o.Ask == nil:
		return fmt.Errorf("the device asks for the %s, and stdin is no terminal; set %s", strings.ToLower(what), sources)
	default:
		if secret.Text, err = o.Ask(ctx, what+": ", false); err != nil {
			return err
		}
		secret.Known, d.heard = true, time.Now()
	}
	d.Filter.Hide(secret.Text)
	return d.send(o, secret.Text, true)
}
