package app

import (
	"cmp"

	"gotelnet/cmd/gotelnet/internal/commands"
)

// env returns what every command may use.
func (a *app) env() commands.Env {
	env := commands.Env{Settings: a.settings, Sessions: a.sessions, Terminal: a.terminal, Print: a.print, Failures: a.failures}
	if d := a.wanted; d != nil && a.sessions.Connection() == nil {
		env.Waiting = d.name() + ": " + cmp.Or(d.cause, "no answer yet")
	}
	return env
}

// families returns what each family of commands uses besides.
func (a *app) families() *commands.Families {
	s := a.stages
	return &commands.Families{
		Settings: commands.SettingParts{Apply: a.applySettings, OpenFiles: a.openFiles, Location: a.location.Resolve},
		Status: commands.StatusParts{
			Files: s.files, Sharing: s.sharing, Location: a.location.Resolve, EscapeKey: a.keyboard.EscapeKey,
		},
		Device: commands.DeviceParts{
			Device: a.device, Files: s.files, CommandOutput: a.commandOutput(), Muted: s.mute.On(), Ask: a.askUser,
		},
		Expect:   commands.ExpectParts{Buffer: s.expect, Pauses: s.pauses},
		Transfer: commands.TransferParts{Output: s.passwordFilter, Expect: s.expect, Hold: s.hold, Tail: s.tail},
		Rules:    commands.RuleParts{Rules: s.rules, Keyboard: a.keyboard, Transferring: a.guests.transferring.Load},
		Guests:   commands.GuestParts{Sharing: s.sharing, Refresh: a.openFiles},
		Relay:    commands.RelayParts{Relay: a.relay.open, Obstacle: a.relay.obstacle, HideCookie: s.cookie.Hide},
		Shell:    commands.ShellParts{Intercept: a.keyboard.Intercept},
	}
}
