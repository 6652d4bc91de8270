package commands

import (
	"context"
	"io"

	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/features/rules"
	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/features/transfer"
	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/keyboard"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// Env is what every command may use. A family of commands that needs more has a type of its own below.
type Env struct {
	Settings *settings.Store
	Sessions *session.Manager
	Terminal *term.Terminal
	Print    *report.Printer
	Failures *report.Failures
	// Waiting describes the connection that is being waited for, or is "".
	Waiting string

	// Step.Run fills in the rest.
	families   *Families
	source     Source
	position   string
	isLast     bool                // Nothing after this step sends data.
	prints     bool                // The step's output goes to stdout or to --output.
	connection *session.Connection // as it was when the step began
}

// Families holds the parts of the program that each family of commands acts on.
type Families struct {
	Settings SettingParts
	Status   StatusParts
	Device   DeviceParts
	Expect   ExpectParts
	Transfer TransferParts
	Rules    RuleParts
	Guests   GuestParts
	Relay    RelayParts
	Shell    ShellParts
}

// SettingParts is for set, unset, toggle, revert, display, environ and mode.
type SettingParts struct {
	// Apply puts changed settings into effect. OpenFiles also opens the files and ports that they name.
	Apply     func()
	OpenFiles func() error
	// Location returns what the server may be told now.
	Location func() *location.Result
}

// StatusParts is for status, which also asks the rules and the relay for their own lines.
type StatusParts struct {
	Files     *record.Files
	Sharing   *share.Service
	Location  func() *location.Result
	EscapeKey func() settings.Key
}

// DeviceParts is for login, run, reboot, put and get.
type DeviceParts struct {
	Device *device.Device
	Files  *record.Files
	// CommandOutput receives what run prints. Muted is set if the session does not reach the screen.
	CommandOutput io.Writer
	Muted         bool
	// Ask puts a question to the user at the terminal.
	Ask func(ctx context.Context, question string, echo bool) (string, error)
	// LoginFollows is set for a login whose script logs in again before it types anything.
	LoginFollows bool
}

// ExpectParts is for expect.
type ExpectParts struct {
	Buffer *expect.Buffer
	// Pauses has the time that the reader of stdout has taken.
	Pauses *output.Pauses
}

// TransferParts is for pipe, upload and download.
type TransferParts struct {
	// Output takes data as if the server had sent it. Expect takes it for scripts alone.
	Output, Expect io.Writer
	// Hold has the output that came while the prompt was up.
	Hold *output.Hold
	// Tail tells whether a ZMODEM sender is waiting.
	Tail *transfer.Tail
}

// RuleParts is for on and off.
type RuleParts struct {
	Rules    *rules.Set
	Keyboard *keyboard.Keyboard
	// Transferring reports whether a transfer has the connection. Any goroutine may call it.
	Transferring func() bool
}

// GuestParts is for who, grant, revoke and kick.
type GuestParts struct {
	Sharing *share.Service
	// Refresh gives the guests the owner's location and the places file as they are now.
	Refresh func() error
}

// RelayParts is for xauth.
type RelayParts struct {
	// Relay is the X relay. If it was asked for and is nil, Obstacle says why.
	Relay    *xrelay.Relay
	Obstacle string
	// HideCookie masks the relay's cookie in the server's output.
	HideCookie func(label, secret string)
}

// ShellParts is for the command !.
type ShellParts struct {
	// Intercept keeps Ctrl-C from ending the program, as Keyboard.Intercept does.
	Intercept func(func()) (release func())
}

// These types join an Env to the parts of one family.
type (
	settingEnv struct {
		*Env
		SettingParts
	}
	statusEnv struct {
		*Env
		StatusParts
	}
	deviceEnv struct {
		*Env
		DeviceParts
	}
	ruleEnv struct {
		*Env
		RuleParts
	}
	guestEnv struct {
		*Env
		GuestParts
	}
	relayEnv struct {
		*Env
		RelayParts
	}
)

func (env *Env) forSettings() settingEnv { return settingEnv{env, env.families.Settings} }
func (env *Env) forStatus() statusEnv    { return statusEnv{env, env.families.Status} }
func (env *Env) forDevice() deviceEnv    { return deviceEnv{env, env.families.Device} }
func (env *Env) forRules() ruleEnv       { return ruleEnv{env, env.families.Rules} }
func (env *Env) forGuests() guestEnv     { return guestEnv{env, env.families.Guests} }
func (env *Env) forRelay() relayEnv      { return relayEnv{env, env.families.Relay} }

// live returns the open connection as an interface, which is nil if there is none.
func (env *Env) live() settings.Connection {
	if c := env.Sessions.Connection(); c != nil {
		return c
	}
	return nil
}

// confirm tells a person at the prompt what a command did. Files run silently.
func (env *Env) confirm(format string, args ...any) {
	if env.source == Prompt {
		env.Print.Say(format, args...)
	}
}
